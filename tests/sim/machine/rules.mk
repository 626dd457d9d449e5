TEST_INPUTS += $(COLLECTORS:%=$(BUILD)/guest/%/tests/sim/machine/guest/endings.c.o)

.PHONY: record-results
record-results: all $(BUILD)/tests/sim/machine/test_recorded
	RECORD_RESULTS=1 $(lastword $^)

# Only the host program is built again: the guest images are gcc's in both.
CLANG_OPTIMISE ?= -O2

$(BUILD)/locales/comma/LC_NUMERIC:
	$(announce)
	localedef -i de_DE -f ISO-8859-1 $(@D)

.PHONY: test-clang
test-clang: all $(BUILD)/tests/sim/machine/test_recorded $(BUILD)/locales/comma/LC_NUMERIC
	$(MAKE) BUILD=$(BUILD)/clang IMAGE_FOLDER=$(BUILD)/guest CC=clang CXX=clang++ OPTIMISE='$(CLANG_OPTIMISE)' $(BUILD)/clang/mxsim
	OTHER_MXSIM='$(abspath $(BUILD))/clang/mxsim' OTHER_LOCPATH='$(abspath $(BUILD))/locales' \
		scripts/run-tests 1 $(BUILD)/tests/sim/machine/test_recorded
