STEELE_GUEST := tests/workloads/collectors/steele/guest

TEST_INPUTS += $(call scenario_objects,steele,$(STEELE_GUEST)/spaces.c)
$(eval $(call barrier_scenarios,steele,$(STEELE_GUEST)/primitives.c,$(addprefix STEELE_,SELECT CLOBBER NORMALIZE MUNCH IDENTITY)))
