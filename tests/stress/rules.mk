# `make stress`. docs/evidence.md describes it.

STRESS := $(BUILD)/tests/stress/stress
STRESS_SOURCES := $(filter-out tests/stress/test_%,$(wildcard tests/stress/*.c))

$(STRESS): $(STRESS_SOURCES:%=$(BUILD)/host/%.o) $(BUILD)/libmxsim.a
	@mkdir -p $(@D)
	$(CXX) $(HOST_FLAGS) $^ -Wl,--as-needed $(HOST_LIBRARIES) -o $@

TEST_INPUTS += $(STRESS)

STRESS_RUNS ?= 2000
STRESS_SEED ?= 1

.PHONY: stress
stress: $(STRESS) $(BUILD)/mxsim $(BUILD)/tests/workloads/host/checksum $(BUILD)/tests/traces/random_trace
	@$(STRESS) -n '$(STRESS_RUNS)' -s '$(STRESS_SEED)' -j '$(JOBS)' -c '$(STRESS_COLLECTORS)' -p '$(STRESS_PROGRAMS)' \
		$(STRESS_SET)
