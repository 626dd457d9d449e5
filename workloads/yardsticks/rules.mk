# The yardsticks, as $(BUILD)/yardsticks/SCALE/NAME.elf, and `make bench`, which times them.

YARDSTICKS := trees table sort
BENCH_SCALE ?= 20
BENCH_REPEATS ?= 3

# Any program without a C library.
BARE_CC := sparc64-linux-gnu-gcc -std=gnu11 -I. $(WARNINGS) -static -nostdlib -ffreestanding
BARE_V9_FLAGS := -mcpu=v9 -mcmodel=medlow -fno-pic -no-pie -fno-stack-protector

yardsticks_at_scale = $(YARDSTICKS:%=$(BUILD)/yardsticks/$(1)/%.elf)

$(BUILD)/yardsticks/%.elf: $(wildcard workloads/yardsticks/*)
	@mkdir -p $(@D)
	$(BARE_CC) -O2 $(BARE_V9_FLAGS) -DSCALE=$(*D) workloads/yardsticks/$(*F).c -o $@

.PHONY: bench
bench: $(BUILD)/mxsim $(call yardsticks_at_scale,$(BENCH_SCALE))
	@scripts/bench $(BENCH_REPEATS) $^
