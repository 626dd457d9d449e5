# $(BUILD)/api: what mxsim needs to compile a workload.source. For each collector, NAME.flags has the compiler's
# options, and NAME.o is its guest image less the default workload, whose place goes to workload_main.

API_HEADERS := $(call sources_in,models/isa $(addprefix workloads/,runtime spaces collectors programs),*.h)
API_FILES := $(addprefix $(BUILD)/api/,$(COLLECTORS:%=%.o) $(COLLECTORS:%=%.flags) include/mxsim.h)

# Warnings do not stop a user's program, except those that mean wrong code or a result that cannot be repeated.
SOURCE_FLAGS := $(filter-out -I. $(WARNINGS),$(GUEST_FLAGS)) $(GUEST_LINK_FLAGS) -g -Wall \
	$(addprefix -Werror=,implicit-function-declaration int-conversion incompatible-pointer-types return-type date-time)

all: $(API_FILES)

$(BUILD)/api/include/mxsim.h: $(API_HEADERS)
	$(announce)
	@rm -rf $(@D)
	@mkdir -p $(@D)
	@cp --parents $^ $(@D)
	cp workloads/runtime/mxsim.h $@

# The compiler reads quotes in such a file as a shell does.
$(BUILD)/api/%.flags: workloads/api.mk workloads/guest.mk $(wildcard workloads/collectors/*/parts.mk)
	$(announce)
	@printf "'%s'\n" $(SOURCE_FLAGS) $(call collector_flags,$*) >$@

define api_object
$(BUILD)/api/$(1).o: $(filter-out %/binary_trees.c.o,$(call guest_objects,$(1)))
	$$(announce)
	@$(GUEST_CC:gcc=ld) -r --unique='.text.*' $$^ -o $$@
	$(GUEST_CC:gcc=objcopy) --redefine-sym run_binary_trees=workload_main $$@
endef
$(foreach collector,$(COLLECTORS),$(eval $(call api_object,$(collector))))
