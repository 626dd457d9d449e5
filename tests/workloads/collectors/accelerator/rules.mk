TEST_INPUTS += $(BUILD)/guest/accelerator/tests/workloads/collectors/accelerator/guest/driver.c.o \
	$(patsubst %,$(BUILD)/guest/%/tests/workloads/collectors/accelerator/guest/comparison.c.o,accelerator pauseless)
