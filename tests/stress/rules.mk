# `make stress`. docs/stress.md describes it.

STRESS_RUNS ?= 2000
STRESS_SEED ?= 1

.PHONY: stress
stress: all
	$(BUILD)/mxsim stress --runs '$(STRESS_RUNS)' --seed '$(STRESS_SEED)' -j '$(JOBS)' \
		$(if $(STRESS_PROGRAMS),--programs '$(STRESS_PROGRAMS)') $(addprefix --set ,$(STRESS_SET)) \
		$(subst $(comma), ,$(STRESS_COLLECTORS))
