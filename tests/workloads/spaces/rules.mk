TEST_INPUTS += $(patsubst %,$(BUILD)/guest/none/%.o,$(wildcard tests/workloads/spaces/guest/*.c))
