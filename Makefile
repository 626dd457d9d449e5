# `make` builds build/mxsim. `make demo` and `make test` first install the Debian packages that they lack.

BUILD ?= build
OPTIMISE ?= -O2 -g
SANITISE ?=

.DELETE_ON_ERROR:
.SECONDARY:
.PHONY: all clean

all: $(BUILD)/mxsim

clean:
	rm -rf $(BUILD)

sources_in = $(sort $(shell find $(1) -name '$(2)' 2>/dev/null))
WARNINGS := -Wall -Wextra -Wshadow -Werror

# The host program.

HOST_FLAGS := -I. -D_GNU_SOURCE $(WARNINGS) $(OPTIMISE) $(SANITISE) -ffp-contract=off
HOST_LIBRARIES := -lsystemc -lyaml -ljansson -lelf -lz -lm
HOST_SOURCES := $(call sources_in,models sim traces,*.c) $(call sources_in,sim,*.cpp)
HOST_OBJECTS := $(HOST_SOURCES:%=$(BUILD)/host/%.o)

$(BUILD)/host/%.c.o: %.c
	@mkdir -p $(@D)
	$(CC) -std=gnu11 $(HOST_FLAGS) $(FILE_FLAGS) -MMD -MP -c $< -o $@

$(BUILD)/host/%.cpp.o: %.cpp
	@mkdir -p $(@D)
	$(CXX) -std=c++17 $(HOST_FLAGS) -MMD -MP -c $< -o $@

$(BUILD)/libmxsim.a: $(filter-out %/sim/cli/main.c.o,$(HOST_OBJECTS))
	rm -f $@
	$(AR) rcs $@ $^

$(BUILD)/mxsim: $(BUILD)/host/sim/cli/main.c.o $(BUILD)/libmxsim.a
	$(CXX) $(HOST_FLAGS) $^ $(HOST_LIBRARIES) -o $@

-include workloads/guest.mk
include workloads/yardsticks/rules.mk
include sim/results/rules.mk
include tests/tests.mk

-include $(call sources_in,$(BUILD)/host $(BUILD)/guest,*.d)
