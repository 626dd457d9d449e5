TEST_INPUTS += $(patsubst %,$(BUILD)/guest/maxwell/%.o,$(wildcard tests/workloads/collectors/maxwell/guest/*.c))
