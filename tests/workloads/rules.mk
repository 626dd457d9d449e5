# The workloads, built for the host over tests/workloads/host.

NATIVE_FLAGS := -pthread -DMUTATOR_INLINE_HEADER='"tests/workloads/host/host.h"'
NATIVE_RUNTIME := $(BUILD)/host/tests/workloads/host/host.c.o $(BUILD)/host/workloads/runtime/object_lock.c.o
NATIVE_PROGRAMS := $(patsubst %,$(BUILD)/host/%.o,$(wildcard workloads/programs/*.c))
HOST_CHECKSUM := $(BUILD)/tests/workloads/host/checksum

$(BUILD)/host/tests/workloads/host/%.o: HOST_FLAGS += $(NATIVE_FLAGS)
$(NATIVE_PROGRAMS) $(filter %/object_lock.c.o,$(NATIVE_RUNTIME)): HOST_FLAGS += $(NATIVE_FLAGS)
$(BUILD)/lint/tests/workloads/host/%: HOST_FLAGS += $(NATIVE_FLAGS)

$(HOST_CHECKSUM): $(BUILD)/host/tests/workloads/host/checksum.c.o $(NATIVE_RUNTIME) $(NATIVE_PROGRAMS)
	$(announce)
	$(CC) $(HOST_FLAGS) -pthread $^ -o $@

$(BUILD)/tests/workloads/host/test_host: $(NATIVE_RUNTIME) $(NATIVE_PROGRAMS)

TEST_INPUTS += $(HOST_CHECKSUM)

# Every workload against its checksum under none, at scale 1 with jitter. It takes some minutes.
SEEDS ?= 20

.PHONY: seeds
seeds: $(BUILD)/mxsim
	scripts/seeds $(SEEDS) $(BUILD)/mxsim

# The longest pause of warehouse as its live data grows 16 times. It takes about a minute.
.PHONY: pause-scaling
pause-scaling: $(BUILD)/mxsim
	scripts/pause-scaling $(BUILD)/mxsim 1MiB 32MiB
