# What tests/support/scenario.c links a scenario with: a collector's image, less the default workload.
define scenario_link_line
$(BUILD)/guest/$(1).link: $(filter-out %/binary_trees.c.o,$(call guest_objects,$(1)))
	$$(announce)
	echo $$^ $$$$($(GUEST_CC) -print-libgcc-file-name) >$$@

TEST_INPUTS += $(BUILD)/guest/$(1).link
endef
$(foreach collector,$(COLLECTORS),$(eval $(call scenario_link_line,$(collector))))
