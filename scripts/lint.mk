# `make lint`. clang-tidy checks each file as a job of its own, and again only when the file or some header changes.

SOURCE_FOLDERS := models packaging scripts sim tests traces workloads
C_FILES := $(call sources_in,$(SOURCE_FOLDERS),*.c)
CPP_FILES := $(call sources_in,$(SOURCE_FOLDERS),*.cpp)
HEADERS := $(call sources_in,$(SOURCE_FOLDERS),*.h)
SHELL_SCRIPTS = $(shell grep -rlE '^.!/.*\b(ba)?sh$$' .ci packaging scripts tests)

tidied = $(patsubst %,$(BUILD)/lint/%.tidied,$(1))

.PHONY: lint lint-format lint-tidy lint-shell lint-layers

lint: lint-format lint-layers lint-shell lint-tidy

lint-format:
	echo clang-format
	clang-format --dry-run --Werror $(C_FILES) $(CPP_FILES) $(HEADERS)

lint-layers:
	echo layers
	$(call test_python,test_layers.py) --quiet
	$(RUN_PYTHON) -m mxtools.checks.layers scripts/layers.txt models sim traces workloads

lint-shell:
	echo shellcheck
	shellcheck $(SHELL_SCRIPTS)

lint-tidy: $(call tidied,$(C_FILES) $(CPP_FILES))

TIDY_FLAGS = -std=gnu11 $(HOST_FLAGS) -DTEST_BUILD_FOLDER='"$(BUILD)"'
$(call tidied,$(CPP_FILES)): TIDY_FLAGS = -std=c++17 $(HOST_FLAGS)
$(BUILD)/lint/tests/workloads/host/%: TIDY_FLAGS += $(NATIVE_FLAGS)

# Guest code is workloads/ and, in tests/, any folder named programs or guest, less the tests themselves. A file that
# several images share is checked with the flags of the first of them, and one that all share with maxwell's.
TEST_GUEST_FILES := $(shell find tests '(' -path '*/programs/*' -o -path '*/guest/*' ')' -name '*.c' ! -name 'test_*')
users_of = $(foreach collector,$(sort $(COLLECTORS)),\
	$(if $(filter $(addsuffix /%,$(call folders_of,$(collector))),$(1:tests/%=%)),$(collector)))
collector_of = $(firstword $(filter $(COLLECTORS),$(subst /, ,$(1))) $(call users_of,$(1)) maxwell)
$(call tidied,$(filter workloads/%,$(C_FILES)) $(TEST_GUEST_FILES)): TIDY_FLAGS = \
	--target=sparc64-linux-gnu $(GUEST_COMMON_FLAGS) $(call collector_flags,$(call collector_of,$<)) -DSCALE=1

# Check's assertions give a test so many paths that the analyser would always run to its own limit, ten times this.
$(BUILD)/lint/tests/%: ANALYSER_FLAGS := -Xclang -analyzer-config -Xclang max-nodes=22500

$(BUILD)/lint/%.tidied: % $(HEADERS) .clang-tidy
	$(announce)
	clang-tidy --quiet $< -- $(TIDY_FLAGS) $(ANALYSER_FLAGS) -fno-caret-diagnostics
	touch $@
