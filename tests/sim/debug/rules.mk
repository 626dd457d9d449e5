# `make test-gdb`. Its program is named check_NAME.c so that `make test`, which needs no gdb, leaves it out.

TEST_INPUTS += $(BUILD)/tests/sim/debug/objects.elf

$(BUILD)/tests/sim/debug/objects.elf: tests/sim/debug/objects.s
	$(announce)
	$(GUEST_CC) -fno-pic $(GUEST_LINK_FLAGS) $< -o $@

.PHONY: test-gdb

test-gdb: all $(BUILD)/tests/sim/debug/objects.elf $(DEBUG_TESTS)
	scripts/run-tests $(JOBS) $(DEBUG_TESTS)
