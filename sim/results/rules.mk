# docs/results.md is written by hand down to its one comment, and from the tables of fields below that.

.PHONY: docs docs-results

docs: docs-results

docs-results: $(BUILD)/docs/results.md
	cp $< docs/results.md

$(BUILD)/docs/results.md: docs/results.md $(BUILD)/docs/result_fields
	sed '/^<!--/q' $< >$@
	$(BUILD)/docs/result_fields >>$@

$(BUILD)/docs/result_fields: $(BUILD)/host/scripts/result_fields.c.o
	@mkdir -p $(@D)
	$(CC) $(HOST_FLAGS) $^ -o $@

TEST_INPUTS += $(BUILD)/docs/results.md
