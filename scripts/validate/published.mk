# The published figures. HPROF=FILE marks that dump in place of one of SearchIndex.

PUBLISHED := $(BUILD)/validate/published
HPROF ?= $(PUBLISHED)/search-index.hprof

VALIDATE_published = scripts/validate/published/run $(BUILD)/mxsim $(PUBLISHED) $(HPROF)

validate-published: $(HPROF) $(foreach kernel,plain block-init,$(PUBLISHED)/$(kernel)/1.elf $(PUBLISHED)/$(kernel)/32.elf)

$(PUBLISHED)/%.elf: workloads/stream/copy.c $(wildcard workloads/runtime/*.h models/isa/*.h) workloads/yardsticks/linux.h
	$(announce)
	$(BARE_CC) -O2 $(BARE_V9_FLAGS) -DTHREADS=$(*F) -DBLOCK_INIT=$(if $(filter block-init,$(*D)),1,0) $< -o $@

# One worker and a serial collector keep the dumps nearly alike. Without sharing, the JVM's own objects are all in them.
$(PUBLISHED)/search-index.hprof: traces/samples/DumpedIndex.java traces/samples/SearchIndex.java
	$(announce)
	@rm -f $@
	$(JAVAC) -d $(PUBLISHED)/classes $^
	$(JDK)/bin/java -XX:+UseSerialGC -Xshare:off -cp $(PUBLISHED)/classes DumpedIndex $@ 1 6000 3000 >/dev/null
