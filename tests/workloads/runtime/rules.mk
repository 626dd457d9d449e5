TEST_INPUTS += $(COLLECTORS:%=$(BUILD)/guest/%/tests/workloads/runtime/guest/waiting.c.o)
TEST_INPUTS += $(BUILD)/guest/none/tests/workloads/runtime/guest/fences.c.o
TEST_INPUTS += $(patsubst %,$(BUILD)/guest/%/tests/workloads/runtime/guest/prefetching.c.o,maxwell pauseless)
