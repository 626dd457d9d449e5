TEST_INPUTS += $(patsubst %,$(BUILD)/guest/%/tests/sim/check/guest/mistakes.c.o,none maxwell)
