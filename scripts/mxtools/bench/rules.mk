# `make bench`, and `make bench-NAME` for one part. With WRITE=1 they also rewrite the figures in docs/speed.md.

BENCH_PARTS := speed strands work memory
BENCH_SCALE ?= 20
BENCH_REPEATS ?= 3
BENCH_LIVE_MIB ?= 2048
BENCH_YARDSTICKS := $(call yardsticks_at_scale,$(BENCH_SCALE))

# One command runs the parts in turn, so that they never compete for the host.
run_bench = $(RUN_PYTHON) -m mxtools.bench $(BUILD)/mxsim $(1) --repeats='$(BENCH_REPEATS)' --live-mib='$(BENCH_LIVE_MIB)' \
	--yardsticks $(BENCH_YARDSTICKS) $(if $(filter 1,$(WRITE)),--write docs/speed.md)

.PHONY: bench $(BENCH_PARTS:%=bench-%)

bench bench-speed: $(BENCH_YARDSTICKS)

bench: $(BUILD)/mxsim
	$(call run_bench,$(BENCH_PARTS))

$(BENCH_PARTS:%=bench-%): bench-%: $(BUILD)/mxsim
	$(call run_bench,$*)
