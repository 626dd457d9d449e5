CORE_TESTS := $(BUILD)/tests/models/core

$(CORE_TESTS)/test_random: $(patsubst %,$(BUILD)/host/%.o,$(wildcard tests/models/core/random/*.c))
$(CORE_TESTS)/test_exec $(CORE_TESTS)/test_timing: $(BUILD)/host/tests/models/core/bare.c.o

# The program in programs/, as compiled/TARGET/LEVEL.elf.
COMPILED_FLAGS_default :=
COMPILED_FLAGS_v9 := $(BARE_V9_FLAGS)
COMPILED_FLAGS_pic := -fPIC -mcmodel=medany -mpopc
COMPILED_LEVELS := O0 O1 O2 O3 Os
COMPILED_PROGRAMS := $(foreach target,default v9 pic,$(COMPILED_LEVELS:%=$(CORE_TESTS)/compiled/$(target)/%.elf))

$(CORE_TESTS)/compiled/%.elf: $(wildcard tests/models/core/programs/*) workloads/yardsticks/linux.h
	$(announce)
	$(BARE_CC) -$(*F) $(COMPILED_FLAGS_$(*D)) -fno-math-errno $(filter %.c,$^) -lgcc -o $@

$(CORE_TESTS)/test_compiled: | $(COMPILED_PROGRAMS) $(call yardsticks_at_scale,1)
