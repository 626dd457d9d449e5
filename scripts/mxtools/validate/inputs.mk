# What the parts of `make validate` run on.

validate-gem5: $(call yardsticks_at_scale,1)

validate-dram: $(BUILD)/validate/dram_driver

$(BUILD)/validate/dram_driver: $(BUILD)/host/scripts/mxtools/validate/dram/driver.c.o $(BUILD)/libmxsim.a
	$(announce)
	$(CXX) $(HOST_FLAGS) $^ $(HOST_LIBRARIES) -o $@

# The microbenchmarks, as $(BUILD)/microbenchmarks/NAME.elf.

MICROBENCHMARKS := $(filter-out harness,$(basename $(notdir $(wildcard workloads/microbenchmarks/*.c))))

validate-machine: $(MICROBENCHMARKS:%=$(BUILD)/microbenchmarks/%.elf)

$(BUILD)/microbenchmarks/%.c.o: workloads/microbenchmarks/%.c
	$(announce)
	$(GUEST_CC) $(GUEST_FLAGS) -MMD -MP -c $< -o $@

$(BUILD)/microbenchmarks/%.elf: $(BUILD)/microbenchmarks/%.c.o $(BUILD)/microbenchmarks/harness.c.o
	$(announce)
	$(GUEST_CC) $(GUEST_LINK_FLAGS) $^ -o $@

-include $(wildcard $(BUILD)/microbenchmarks/*.d)

# Programs written in both Java and C. The Java ones are recorded as $(TWINS)/NAME.mxt, for twins and calibration.

twin_recordings = $(patsubst workloads/twins/$(1)/%.java,$(TWINS)/%.mxt,$(wildcard workloads/twins/$(1)/*.java))

validate-twins: $(call twin_recordings,proof)
validate-calibration: $(call twin_recordings,calibration)

$(TWINS)/classes/Twin.class: $(call sources_in,workloads/twins,*.java)
	$(announce)
	rm -rf $(@D)
	mkdir -p $(@D)
	$(JAVAC) -d $(@D) $^

$(TWINS)/%.mxt: $(TWINS)/classes/Twin.class $(RECORDER) scripts/record-steady-state | $(BUILD)/mxsim
	$(announce)
	scripts/record-steady-state $(BUILD)/mxsim $@ Twin $(JDK)/bin/java -cp $(<D) Twin $*

# The STREAM programs and the heap dump of the published figures.

validate-published: $(HPROF) $(foreach kernel,plain block-init,$(PUBLISHED)/$(kernel)/1.elf $(PUBLISHED)/$(kernel)/32.elf)

$(PUBLISHED)/%.elf: workloads/stream/copy.c $(wildcard workloads/runtime/*.h models/isa/*.h) workloads/yardsticks/linux.h
	$(announce)
	$(BARE_CC) -O2 $(BARE_V9_FLAGS) -DTHREADS=$(*F) -DBLOCK_INIT=$(if $(filter block-init,$(*D)),1,0) $< -o $@

# One worker and a serial collector keep the dumps nearly alike. Without sharing, the JVM's own objects are all in them.
$(PUBLISHED)/search-index.hprof: traces/samples/DumpedIndex.java traces/samples/SearchIndex.java
	$(announce)
	rm -f $@
	$(JAVAC) -d $(PUBLISHED)/classes $^
	$(JDK)/bin/java -XX:+UseSerialGC -Xshare:off -cp $(PUBLISHED)/classes DumpedIndex $@ 1 6000 3000 >/dev/null
