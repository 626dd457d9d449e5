# `make fuzz` runs each tests/fuzz/fuzz_NAME.c under libFuzzer, ASan and UBSan, and `make fuzz-NAME` runs one. The
# corpus grows in the build folder from run to run, and an input that fails is left beside it.

FUZZ_SECONDS ?= 600
FUZZ_FOLDER := $(BUILD)/fuzz
FUZZERS := $(patsubst tests/fuzz/fuzz_%.c,%,$(wildcard tests/fuzz/fuzz_*.c))
FUZZ_FLAGS := -std=gnu11 -I. -D_GNU_SOURCE $(WARNINGS) -O1 -g -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all
fuzzed = $(patsubst %,$(FUZZ_FOLDER)/%.o,$(1))

$(addprefix $(FUZZ_FOLDER)/,$(filter-out config elf,$(FUZZERS))): \
	$(call fuzzed,$(TRACE_SOURCES) tests/fuzz/trace_target.c)
$(FUZZ_FOLDER)/config: $(call fuzzed,$(filter sim/config/% models/support/message.c,$(HOST_SOURCES)) sim/sweep/sweep_file.c sim/sweep/grid.c)
$(FUZZ_FOLDER)/config: FUZZ_LINK_FLAGS := -Wl,--wrap=fopen
$(FUZZ_FOLDER)/elf: $(call fuzzed,sim/machine/program.c models/memory/memory.c models/core/decode.c models/core/load_use.c)

$(FUZZ_FOLDER)/%.c.o: %.c
	$(announce)
	clang $(FUZZ_FLAGS) -MMD -MP -c $< -o $@

# What a target needs but does not fuzz comes from the ordinary build.
$(FUZZERS:%=$(FUZZ_FOLDER)/%): $(FUZZ_FOLDER)/%: $(FUZZ_FOLDER)/tests/fuzz/fuzz_%.c.o $(BUILD)/libmxsim.a
	$(announce)
	clang $(FUZZ_FLAGS) $(FUZZ_LINK_FLAGS) $(filter %.o,$^) $(BUILD)/libmxsim.a -Wl,--as-needed $(HOST_LIBRARIES) -o $@

$(FUZZ_FOLDER)/seeds: tests/fuzz/make-seeds $(wildcard tests/traces/samples/* tests/traces/format-*/*) \
		$(BUILD)/tests/sim/cli/greet-0.elf
	$(announce)
	rm -rf $@
	$< $@ $(lastword $^)

.PHONY: fuzz fuzz-guests $(FUZZERS:%=fuzz-%)

fuzz: $(FUZZERS:%=fuzz-%) fuzz-guests

# A packed input can unpack to megabytes, which would slow the readers' own targets for nothing.
SEEDS_USED := plain
fuzz-detection: SEEDS_USED := plain packed
fuzz-config: SEEDS_USED := config
fuzz-elf: SEEDS_USED := elf
# The loader prints its refusals.
fuzz-elf: FUZZ_OPTIONS := -close_fd_mask=2

# Giving memory back to the system would take most of the time, as each input needs some large buffers.
$(FUZZERS:%=fuzz-%): fuzz-%: $(FUZZ_FOLDER)/% $(FUZZ_FOLDER)/seeds
	mkdir -p $<.corpus
	ASAN_OPTIONS=quarantine_size_mb=16:malloc_context_size=8 $< -seed=1 -max_total_time=$(FUZZ_SECONDS) -max_len=4096 -timeout=10 -purge_allocator_interval=-1 \
		-artifact_prefix=$<. $<.corpus $(FUZZ_OPTIONS) $(SEEDS_USED:%=$(FUZZ_FOLDER)/seeds/%) >$<.log 2>&1 || { tail -n 60 $<.log; exit 1; }
	echo "$*: $$(tail -n 1 $<.log), nothing found"

# SystemC runs once in a process, so guest programs are tried on mxsim itself, some 50 a second.
GUEST_SEED ?= 1
fuzz-guests: $(FUZZ_FOLDER)/random_guests $(BUILD)/mxsim
	ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99 $< $(abspath $(BUILD)/mxsim) $(FUZZ_FOLDER) $(GUEST_SEED) $$((50 * $(FUZZ_SECONDS)))

$(FUZZ_FOLDER)/random_guests: $(BUILD)/host/tests/fuzz/random_guests.c.o
	$(announce)
	$(CC) $(HOST_FLAGS) $^ -o $@

-include $(call sources_in,$(FUZZ_FOLDER),*.d)
