# The yardsticks, as $(BUILD)/yardsticks/SCALE/NAME.elf.

YARDSTICKS := trees table sort

# Any program without a C library.
BARE_CC := sparc64-linux-gnu-gcc -std=gnu11 -I. $(WARNINGS) -static -nostdlib -ffreestanding
BARE_V9_FLAGS := -mcpu=v9 -mcmodel=medlow -fno-pic -no-pie -fno-stack-protector

yardsticks_at_scale = $(YARDSTICKS:%=$(BUILD)/yardsticks/$(1)/%.elf)

$(BUILD)/yardsticks/%.elf: $(wildcard workloads/yardsticks/*)
	$(announce)
	$(BARE_CC) -O2 $(BARE_V9_FLAGS) -DSCALE=$(*D) workloads/yardsticks/$(*F).c -o $@
