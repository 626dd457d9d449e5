RANDOM_TRACE := $(BUILD)/tests/traces/random_trace

$(RANDOM_TRACE): $(patsubst %,$(BUILD)/host/%.c.o,tests/traces/random_trace sim/stress/random_trace models/support/message)
	$(announce)
	$(CC) $(HOST_FLAGS) $^ -o $@

TEST_INPUTS += $(RANDOM_TRACE)

STREAMING_CHAINS ?= 100000

.PHONY: bench-streaming

bench-streaming: all
	scripts/bench-streaming $(BUILD)/mxsim $(STREAMING_CHAINS)
