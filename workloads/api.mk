# $(BUILD)/api: what mxsim needs to compile a workload.source or a collector.source.
#
#     flags       the compiler's options
#     include/    the guest's headers and shared sources, and sha256sums has their digests
#     sources     those of them that every image has, in the order of linking
#     NAME.o      a built-in collector's image less the default workload, whose place goes to workload_main

API_HEADERS := $(call sources_in,models/isa $(addprefix workloads/,runtime spaces collectors programs),*.h)
API_SOURCES := $(sort $(GUEST_SHARED_SOURCES) $(call sources_in,workloads/spaces,*.c))
API_FILES := $(addprefix $(BUILD)/api/,$(COLLECTORS:%=%.o) flags sources sha256sums)

# Warnings do not stop a user's program, except those that mean wrong code or a result that cannot be repeated.
SOURCE_FLAGS := $(filter-out -I. $(WARNINGS),$(GUEST_FLAGS)) $(GUEST_LINK_FLAGS) -g -Wall \
	$(addprefix -Werror=,implicit-function-declaration int-conversion incompatible-pointer-types return-type date-time)

all: $(API_FILES)

$(BUILD)/api/sha256sums: $(API_HEADERS) $(API_SOURCES)
	$(announce)
	rm -rf $(@D)/include
	mkdir -p $(@D)/include
	cp --parents $^ $(@D)/include
	cp workloads/runtime/mxsim.h $(@D)/include
	sha256sum $^ >$@

$(BUILD)/api/sources: workloads/guest.mk $(sort $(dir $(GUEST_SHARED_SOURCES)))
	$(announce)
	printf '%s\n' $(GUEST_SHARED_SOURCES) >$@

# The compiler reads quotes in such a file as a shell does.
$(BUILD)/api/flags: workloads/api.mk workloads/guest.mk
	$(announce)
	printf "'%s'\n" $(SOURCE_FLAGS) >$@

define api_object
$(BUILD)/api/$(1).o: $(filter-out %/binary_trees.c.o,$(call guest_objects,$(1)))
	$$(announce)
	@$(GUEST_CC:gcc=ld) -r --unique='.text.*' $$^ -o $$@
	$(GUEST_CC:gcc=objcopy) --redefine-sym run_binary_trees=workload_main $$@
endef
$(foreach collector,$(COLLECTORS),$(eval $(call api_object,$(collector))))
