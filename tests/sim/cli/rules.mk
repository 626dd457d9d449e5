$(BUILD)/tests/sim/cli/greet-%.elf: tests/sim/cli/greet.s
	$(announce)
	$(BARE_CC) $(BARE_V9_FLAGS) -Wa,--defsym,STATUS=$* $< -o $@

TEST_INPUTS += $(BUILD)/tests/sim/cli/greet-0.elf $(BUILD)/tests/sim/cli/greet-3.elf

.PHONY: test-limits

test-limits: all $(LIMIT_TESTS) $(BUILD)/tests/sim/cli/greet-0.elf
	scripts/run-tests 1 $(LIMIT_TESTS)
