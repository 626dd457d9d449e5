# A cached plan is named by a digest of the code that made it: the sources in traces/ and models/support, and every
# header that the compiler found them to include. The parts that only use a trace are left out, so that their changes
# keep the cache.

PLANNER_SOURCES := $(filter-out traces/stats/% %/writer.c traces/formats/garcosim/copies.c,$(TRACE_SOURCES))

$(BUILD)/host/planner_digest.c: $(PLANNER_SOURCES:%=$(BUILD)/host/%.o) sim/disk_cache/rules.mk
	$(announce)
	files=$$(grep -ohE '[^ :]+\.[ch]\b( |$$)' $(PLANNER_SOURCES:%=$(BUILD)/host/%.d)) && \
		sums=$$(sha256sum $$(printf '%s\n' $$files | LC_ALL=C sort -u)) && \
		echo "$$sums" | sha256sum | sed 's/^\([0-9a-f]*\).*/const char planner_digest[] = "\1";/' >$@

$(BUILD)/host/planner_digest.o: $(BUILD)/host/planner_digest.c
	$(announce)
	$(CC) $(HOST_FLAGS) -c $< -o $@

$(BUILD)/libmxsim.a: $(BUILD)/host/planner_digest.o
