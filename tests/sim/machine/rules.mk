TEST_INPUTS += $(COLLECTORS:%=$(BUILD)/guest/%/tests/sim/machine/guest/endings.c.o)
