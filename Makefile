# `make` builds build/mxsim. `make demo` and `make test` first install the Debian packages that they lack.
# docs/building.md describes every target.

BUILD ?= build
OPTIMISE ?= -O2 -g1
SANITISE ?=
JOBS ?= $(shell getconf _NPROCESSORS_ONLN)

# Such as -ns. They are read before this file adds long ones.
SHORT_OPTIONS := $(firstword -$(MAKEFLAGS))

# A -j on the command line wins. `make clean all` must take its goals in turn.
ifeq ($(MAKELEVEL)$(filter clean,$(MAKECMDGOALS)),0)
MAKEFLAGS += -j$(JOBS)
endif
MAKEFLAGS += --no-builtin-rules --no-print-directory

# Packages are installed while this file is read, so that no job of a parallel build can start without them.
PACKAGES_FOR_demo := build
$(foreach goal,bench bench-speed bench-strands bench-work bench-memory,$(eval PACKAGES_FOR_$(goal) := build test bench))
PACKAGES_FOR_stress := build
PACKAGES_FOR_validate := build validate $(if $(filter validate validate-published validate-twins validate-calibration,$(MAKECMDGOALS)),java)
PACKAGES_FOR_test := build test
PACKAGES_FOR_record-results := build test
PACKAGES_FOR_test-keys := build test
PACKAGES_FOR_test-docs := build test models docs
PACKAGES_FOR_test-clang := build test clang
PACKAGES_FOR_test-sanitised := build test
PACKAGES_FOR_test-limits := build test
PACKAGES_FOR_test-slurm := build test slurm
PACKAGES_FOR_test-gdb := build test gdb
PACKAGES_FOR_deb := build deb
PACKAGES_FOR_test-install := build test deb manual
PACKAGES_FOR_test-fresh := fresh
PACKAGES_FOR_models := models
PACKAGES_FOR_recorder := build java
PACKAGES_FOR_test-recorder := build test java
PACKAGES_FOR_test-browser := build browser
PACKAGES_FOR_samples := build java
PACKAGES_FOR_suite := build java suite
PACKAGES_FOR_test-suite := build java suite python
PACKAGES_FOR_lint := build test lint java
PACKAGES_FOR_lint-layers := python
PACKAGES_FOR_fuzz := build fuzz
PACKAGES_FOR_bench-streaming := build bench
PACKAGES_FOR_study := build study
PACKAGES_FOR_test-study := build study
PACKAGES_FOR_test-scripts := build study
PACKAGES_FOR_seeds := python
PACKAGES_FOR_pause-scaling := python
PACKAGE_GROUPS := $(sort $(foreach goal,$(MAKECMDGOALS),$(PACKAGES_FOR_$(patsubst validate-%,validate,$(goal:fuzz-%=fuzz)))))
IS_DRY_RUN := $(findstring n,$(SHORT_OPTIONS))
ifneq ($(if $(IS_DRY_RUN),,$(PACKAGE_GROUPS)),)
ifneq ($(shell scripts/install-packages $(PACKAGE_GROUPS) >&2 && echo done),done)
$(error packages are missing)
endif
endif

.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all clean demo docs

all: $(BUILD)/mxsim

demo: all
	echo $(BUILD)/mxsim run configs/maxwell.yaml
	$(BUILD)/mxsim run configs/maxwell.yaml

clean:
	rm -rf $(BUILD)

# Commands are shown only under V=1, so no recipe needs an @. One that makes a file starts with $(announce), which
# prints the file's name and makes its folder if need be: starting mkdir for each would take a twentieth of the build.
ifneq ($(V),1)
.SILENT:
SHOWS_NAMES := $(if $(IS_DRY_RUN)$(findstring s,$(SHORT_OPTIONS)),,yes)
endif
make_folder = $(if $(wildcard $(@D)),,mkdir -p $(@D))
announce = $(if $(SHOWS_NAMES),$(info $()  $(@:$(BUILD)/%=%)))$(make_folder)

sources_in = $(sort $(shell find $(1) -name '$(2)' 2>/dev/null))
WARNINGS := -Wall -Wextra -Wshadow -Werror

# The host program.

HOST_FLAGS := -I. -D_GNU_SOURCE $(WARNINGS) $(OPTIMISE) $(SANITISE) -ffp-contract=off
HOST_LIBRARIES := -lsystemc -lyaml -ljansson -lelf -lz -lzstd -lbz2 -lnettle -lm
HOST_SOURCES := $(filter-out traces/recorder/%,$(call sources_in,models sim traces,*.c)) $(call sources_in,sim,*.cpp)
TRACE_SOURCES := $(filter traces/% models/support/%,$(HOST_SOURCES))
HOST_OBJECTS := $(HOST_SOURCES:%=$(BUILD)/host/%.o)

$(BUILD)/host/%.c.o: %.c
	$(announce)
	$(CC) -std=gnu11 $(HOST_FLAGS) $(FILE_FLAGS) -MMD -MP -c $< -o $@

$(BUILD)/host/%.cpp.o: %.cpp
	$(announce)
	$(CXX) -std=c++17 $(HOST_FLAGS) -MMD -MP -c $< -o $@

$(BUILD)/libmxsim.a: $(filter-out %/sim/cli/main.c.o,$(HOST_OBJECTS))
	$(announce)
	rm -f $@
	$(AR) rcs $@ $^

# Assembles the files $(2) into mxsim, as the list $(1) of sim/support/embedded.h. $(3) is a folder whose
# changes remake the list, so that a file which is removed leaves it.
define embed
$(BUILD)/host/$(1).c: $(2) $(3)
	$$(make_folder)
	{ echo '#include "sim/support/embedded.h"'; \
	  n=0; for file in $(2); do echo "EMBED($(1)$$$$((n += 1)), \"$$$$file\");"; done; \
	  echo 'const struct embedded_file $(1)[] = {'; \
	  n=0; for file in $(2); do echo "{\"$$$$file\", $(1)$$$$((n += 1))_start, $(1)$$$${n}_end},"; done; \
	  echo '{0}};'; } >$$@

$(BUILD)/host/$(1).o: $(BUILD)/host/$(1).c sim/support/embedded.h
	$$(announce)
	$$(CC) $$(HOST_FLAGS) -c $$< -o $$@

$(BUILD)/libmxsim.a: $(BUILD)/host/$(1).o
endef

$(BUILD)/mxsim: $(BUILD)/host/sim/cli/main.c.o $(BUILD)/libmxsim.a
	$(announce)
	$(CXX) $(HOST_FLAGS) $^ $(HOST_LIBRARIES) -o $@

# A generated page is kept as it stands down to its one comment. The rest comes from $(BUILD)/docs/PAGE.tables.

GENERATED_PAGES := $(BUILD)/docs/config.md $(BUILD)/docs/results.md
TEST_INPUTS += $(GENERATED_PAGES)

docs: $(GENERATED_PAGES)
	cp $^ docs

$(BUILD)/docs/%.md: docs/%.md $(BUILD)/docs/%.tables
	$(announce)
	sed '/^<!--/q' $< | cat - $(lastword $^) >$@

$(BUILD)/docs/config.tables: $(BUILD)/mxsim
	$(announce)
	$< config --reference >$@

$(BUILD)/docs/results.tables: $(BUILD)/docs/result_fields
	$(announce)
	$< >$@

$(BUILD)/docs/result_fields: $(BUILD)/host/scripts/result_fields.c.o
	$(announce)
	$(CC) $(HOST_FLAGS) $^ -o $@

-include workloads/guest.mk
include workloads/api.mk
include sim/disk_cache/rules.mk
include sim/report/rules.mk
include workloads/yardsticks/rules.mk
include traces/recorder/rules.mk
include packaging/rules.mk
include traces/samples/rules.mk
include traces/suite/rules.mk
include tests/tests.mk
include scripts/lint.mk
include scripts/mxtools/rules.mk

-include $(call sources_in,$(BUILD)/host $(BUILD)/guest,*.d)
