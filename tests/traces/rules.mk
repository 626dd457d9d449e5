RANDOM_TRACE := $(BUILD)/tests/traces/random_trace

$(RANDOM_TRACE): $(BUILD)/host/tests/traces/random_trace.c.o
	@mkdir -p $(@D)
	$(CC) $(HOST_FLAGS) $^ -o $@

TEST_INPUTS += $(RANDOM_TRACE)
