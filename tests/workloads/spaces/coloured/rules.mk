COLOURED_GUEST := tests/workloads/spaces/coloured/guest/barriers.c

$(foreach collector,pauseless accelerator,$(eval \
	$(call barrier_scenarios,$(collector),$(COLOURED_GUEST),READ_BARRIER STALE_COMPARISON HEALING_CAS)))
$(eval $(call barrier_scenarios,zgc,$(COLOURED_GUEST),READ_BARRIER HEALING_CAS))
