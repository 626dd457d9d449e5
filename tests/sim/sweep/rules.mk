# `make test-slurm`. Its program is named check_NAME.c so that `make test`, which needs no Slurm, leaves it out.

.PHONY: test-slurm

test-slurm: all $(BUILD)/tests/traces/random_trace $(SLURM_TESTS)
	scripts/with-slurm scripts/run-tests 1 $(SLURM_TESTS)
