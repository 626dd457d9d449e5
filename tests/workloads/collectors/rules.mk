RIVAL_GUEST := tests/workloads/spaces/software/guest
BROOKS_GUEST := tests/workloads/collectors/shenandoah/guest/brooks.c

WITH_SNAPSHOT := $(patsubst workloads/collectors/%/collector.yaml,%,\
	$(shell grep -lE '^(traits:.*| +- )snapshot' $(DESCRIPTIONS)))

scenario_objects = $(foreach collector,$(1),$(BUILD)/guest/$(collector)/$(2).o)

TEST_INPUTS += $(call scenario_objects,$(filter-out none,$(COLLECTORS)),tests/workloads/collectors/guest/any.c) \
	$(call scenario_objects,$(WITH_SNAPSHOT),$(RIVAL_GUEST)/outrun.c) \
	$(call scenario_objects,g1,tests/workloads/collectors/g1/guest/pauses.c) \
	$(call scenario_objects,g1,tests/workloads/collectors/g1/guest/refinement.c)

# Builds a collector's FILE whole, and as FILE.without-BARRIER for each of some barriers. The collector is not rebuilt.
define barrier_scenarios
$(BUILD)/guest/$(1)/$(2).without-%.o: $(2) $(BUILD)/guest/$(1)/$(2).o
	$$(announce)
	$$(GUEST_CC) $$(GUEST_FLAGS) $(call collector_flags,$(1)) -mno-fpu -DWITHOUT_BARRIER='"$$*"' -c $$< -o $$@

TEST_INPUTS += $(patsubst %,$(BUILD)/guest/$(1)/$(2)%.o,$(addprefix .without-,$(3))) $(BUILD)/guest/$(1)/$(2).o
endef

$(foreach collector,stw-generational g1,$(eval \
	$(call barrier_scenarios,$(collector),$(RIVAL_GUEST)/cards.c,$(addprefix CARD_ON_,STORE CAS COPY))))
$(foreach collector,region-satb g1,$(eval \
	$(call barrier_scenarios,$(collector),$(RIVAL_GUEST)/snapshot.c,$(addprefix SNAPSHOT_ON_,STORE CAS COPY))))
$(eval $(call barrier_scenarios,shenandoah,$(RIVAL_GUEST)/snapshot.c,$(addprefix SNAPSHOT_ON_,STORE CAS)))
$(eval $(call barrier_scenarios,shenandoah,$(BROOKS_GUEST),$(addprefix BROOKS_,READ WRITE STORED_VALUE COMPARISON CAS)))
