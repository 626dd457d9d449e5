TEST_INPUTS += $(COLLECTORS:%=$(BUILD)/guest/%/tests/sim/check/guest/mistakes.c.o)
