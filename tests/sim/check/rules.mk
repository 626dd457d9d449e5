TEST_INPUTS += $(patsubst %,$(BUILD)/guest/%/tests/sim/check/guest/mistakes.c.o,none maxwell)
TEST_INPUTS += $(BUILD)/guest/g1/tests/workloads/spaces/regions/guest/damage.c.o
