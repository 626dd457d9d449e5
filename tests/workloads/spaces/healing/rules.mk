TEST_INPUTS += $(patsubst %,$(BUILD)/guest/%/tests/workloads/spaces/healing/guest/healing.c.o,pauseless zgc)
