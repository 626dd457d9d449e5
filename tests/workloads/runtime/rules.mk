TEST_INPUTS += $(COLLECTORS:%=$(BUILD)/guest/%/tests/workloads/runtime/guest/waiting.c.o)
