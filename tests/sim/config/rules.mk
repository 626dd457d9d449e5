KEYS_TEST := $(BUILD)/tests/sim/config/test_keys

$(KEYS_TEST): $(BUILD)/host/tests/sim/config/key_cases.c.o

.PHONY: test-keys
test-keys: all $(KEYS_TEST) $(BUILD)/tests/sim/cli/greet-0.elf
	RUN_KEY_CASES=1 scripts/run-tests 1 $(KEYS_TEST)
