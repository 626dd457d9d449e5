# `make stress`. docs/evidence.md describes it.

STRESS := $(BUILD)/tests/stress/stress
STRESS_PARTS := $(patsubst %,$(BUILD)/host/tests/stress/%.c.o,collectors machine programs trial verdict)

$(BUILD)/tests/stress/test_stress: $(STRESS_PARTS)

$(STRESS): $(BUILD)/host/tests/stress/stress.c.o $(STRESS_PARTS) $(BUILD)/libmxsim.a
	$(announce)
	$(CXX) $(HOST_FLAGS) $^ -Wl,--as-needed $(HOST_LIBRARIES) -o $@

TEST_INPUTS += $(STRESS)

STRESS_RUNS ?= 2000
STRESS_SEED ?= 1

.PHONY: stress
stress: $(STRESS) $(BUILD)/mxsim $(BUILD)/tests/workloads/host/checksum $(BUILD)/tests/traces/random_trace
	$(STRESS) -n '$(STRESS_RUNS)' -s '$(STRESS_SEED)' -j '$(JOBS)' -c '$(STRESS_COLLECTORS)' -p '$(STRESS_PROGRAMS)' \
		$(STRESS_SET)
