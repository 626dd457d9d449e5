# One guest image for each folder in workloads/collectors, as $(BUILD)/guest/NAME.elf. They are built into mxsim.

COLLECTORS := $(notdir $(patsubst %/,%,$(wildcard workloads/collectors/*/)))
comma := ,
GUEST_CC := sparc64-linux-gnu-gcc
GUEST_COMMON_FLAGS := -std=gnu11 -I. $(WARNINGS) -ffreestanding
GUEST_FLAGS := $(GUEST_COMMON_FLAGS) -O2 -mcpu=v9 -mtune=niagara2 -mcmodel=medlow -mmemory-model=tso -fno-pic \
	-fno-stack-protector -fno-asynchronous-unwind-tables -ffunction-sections -fdata-sections
GUEST_LINK_FLAGS := -static -nostdlib -no-pie -Wl,--gc-sections,--build-id=none,-z,noexecstack

# The order of linking decides addresses, and so cycle counts. It is that of the paths, but for the table of workloads,
# which lies beside the code that reads it.
WORKLOAD_TABLE := workloads/programs/workloads.c
GUEST_SHARED_SOURCES := $(filter-out $(WORKLOAD_TABLE),$(call sources_in,workloads/runtime workloads/programs,*.c))
GUEST_SHARED_SOURCES := $(subst runtime/start.c,runtime/start.c $(WORKLOAD_TABLE),$(GUEST_SHARED_SOURCES)) \
	$(sort $(wildcard workloads/spaces/*.c))

# PARTS_OF_NAME: the folders in workloads/spaces that it is built from, by the line "parts: [...]" of its collector.yaml.
DESCRIPTIONS := $(COLLECTORS:%=workloads/collectors/%/collector.yaml)
$(foreach pair,$(shell grep -H '^parts:' $(DESCRIPTIONS) | tr -d ' ' | sed -E 's|.*/(.*)/collector.yaml:parts:\[(.*)\].*|\1,\2|'),\
	$(eval PARTS_OF_$(firstword $(subst $(comma), ,$(pair))) := $(wordlist 2,99,$(subst $(comma), ,$(pair)))))

folders_of = workloads/collectors/$(1) $(addprefix workloads/spaces/,$(PARTS_OF_$(1)))
# The thread header is the first thread_state.h in those folders. If none has one, the macro is left undefined.
collector_flags = -DCOLLECTOR_HEADER='"workloads/collectors/$(1)/barriers.h"' \
	$(patsubst %,-DCOLLECTOR_THREAD_HEADER='"%"',$(firstword $(wildcard $(addsuffix /thread_state.h,$(call folders_of,$(1))))))
guest_objects = $(foreach file,$(GUEST_SHARED_SOURCES) $(call sources_in,$(call folders_of,$(1)),*.c),\
	$(BUILD)/guest/$(if $(filter $(file),$(COMPILED_ONCE)),,$(call compiler_of,$(1),$(file))/)$(file).o)

# Shared code comes out the same for two collectors whose barriers.h only includes the same shared headers, if they have
# the same thread header too. So the first of them compiles it for both.
first_with = $(firstword $(foreach other,$(COLLECTORS),$(if $(filter $(1),$(BARRIERS_OF_$(other))),$(other))))
compiler_of = $(or $(if $(filter workloads/collectors/%,$(2)),,$(call first_with,$(BARRIERS_OF_$(1)))),$(1))
$(foreach collector,$(COLLECTORS),$(eval BARRIERS_OF_$(collector) := $(shell header=workloads/collectors/$(collector)/barriers.h; \
	grep -qvE '^(/\* .* \*/|.(ifndef|define) \w+_H|.endif|.include "workloads/spaces/.*"|)$$' $$header || \
	{ grep '^.include' $$header; echo $(filter -DCOLLECTOR_THREAD%,$(call collector_flags,$(collector))); } | cksum | tr -d ' ')))

# These include nothing of a collector's, so all images share their objects. One that came to would fail to compile.
COMPILED_ONCE := $(WORKLOAD_TABLE) $(patsubst %,workloads/%.c,$(addprefix runtime/,addresses string trap) \
	$(addprefix spaces/,chunks hole_space large_space number_set plain_zeroing))

$(COMPILED_ONCE:%=$(BUILD)/guest/%.o): $(BUILD)/guest/%.o: %
	$(announce)
	$(GUEST_CC) $(GUEST_FLAGS) -mno-fpu -MMD -MP -c $< -o $@

# Only programs may use floating point: trap handlers do not save those registers.
define guest_image
$(BUILD)/guest/$(1)/%.c.o: %.c
	$$(announce)
	$$(GUEST_CC) $$(GUEST_FLAGS) $(call collector_flags,$(1)) $$(if $$(findstring /programs/,$$<),,-mno-fpu) -MMD -MP -c $$< -o $$@

$(BUILD)/guest/$(1).elf: $(call guest_objects,$(1))
	$$(announce)
	$$(GUEST_CC) $$(GUEST_LINK_FLAGS) $$^ -lgcc -o $$@
endef
$(foreach collector,$(COLLECTORS),$(eval $(call guest_image,$(collector))))

# A second build of the host program may name the first one's images.
IMAGE_FOLDER ?= $(BUILD)/guest
$(eval $(call embed,image_files,$(COLLECTORS:%=$(IMAGE_FOLDER)/%.elf),workloads/collectors))
$(eval $(call embed,collector_files,$(DESCRIPTIONS),workloads/collectors))
$(eval $(call embed,part_files,$(sort $(wildcard workloads/spaces/*/part.yaml)),workloads/spaces))
$(eval $(call embed,shared_key_files,workloads/spaces/keys.yaml))
