# The microbenchmarks, as $(BUILD)/microbenchmarks/NAME.elf. They run on the default machine, altered.yaml and these.

VALIDATED_MACHINES ?= $(patsubst %,configs/machines/%.yaml,niagara1 niagara2 ddr4-server rocket)
MICROBENCHMARKS := $(filter-out harness,$(basename $(notdir $(wildcard workloads/microbenchmarks/*.c))))
VALIDATE_machine = python3 -B scripts/validate/machine.py $(BUILD)/mxsim $(BUILD)/microbenchmarks $(VALIDATED_MACHINES)

validate-machine: $(MICROBENCHMARKS:%=$(BUILD)/microbenchmarks/%.elf)

$(BUILD)/microbenchmarks/%.c.o: workloads/microbenchmarks/%.c
	$(announce)
	$(GUEST_CC) $(GUEST_FLAGS) -MMD -MP -c $< -o $@

$(BUILD)/microbenchmarks/%.elf: $(BUILD)/microbenchmarks/%.c.o $(BUILD)/microbenchmarks/harness.c.o
	$(announce)
	$(GUEST_CC) $(GUEST_LINK_FLAGS) $^ -o $@

-include $(wildcard $(BUILD)/microbenchmarks/*.d)
