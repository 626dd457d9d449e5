# Each tests/.../test_NAME.c is one program. Any other C file directly in tests/support is linked into all of them.

TEST_PROGRAMS := $(patsubst %.c,$(BUILD)/%,$(call sources_in,tests,test_*.c))
RECORDER_TESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/traces/recorder/check_*.c))
SLURM_TESTS := $(BUILD)/tests/sim/sweep/check_slurm
LIMIT_TESTS := $(BUILD)/tests/sim/cli/check_limits
DEBUG_TESTS := $(patsubst %.c,$(BUILD)/%,$(wildcard tests/sim/debug/check_*.c))
INSTALL_TESTS := $(BUILD)/tests/stress/check_outside $(BUILD)/tests/packaging/check_install \
	$(patsubst %.c,$(BUILD)/%,$(wildcard tests/sim/source/check_*.c))
TEST_SUPPORT := $(patsubst %,$(BUILD)/host/%.o,$(wildcard tests/support/*.c))

# Most tests take longer to optimise, and to link with debugging information, than to run. `TEST_FLAGS=` does both.
comma := ,
TEST_FLAGS ?= -O0 $(if $(SANITISE),,-g0 -Wl$(comma)--strip-debug)

# pkg-config is asked once, and only if a test is linked.
CHECK_LIBRARIES = $(eval CHECK_LIBRARIES := $(shell pkg-config --libs check))$(CHECK_LIBRARIES)

$(BUILD)/host/tests/%.o: FILE_FLAGS = $(filter -O% -g%,$(TEST_FLAGS)) -DTEST_BUILD_FOLDER='"$(BUILD)"'

$(TEST_PROGRAMS) $(RECORDER_TESTS) $(SLURM_TESTS) $(DEBUG_TESTS) $(LIMIT_TESTS) $(INSTALL_TESTS): $(BUILD)/%: $(BUILD)/host/%.c.o $(TEST_SUPPORT) $(BUILD)/libmxsim.a
	$(announce)
	$(CXX) $(HOST_FLAGS) $(TEST_FLAGS) $(filter-out %.a,$^) $(filter %.a,$^) \
		-Wl,--as-needed $(HOST_LIBRARIES) $(CHECK_LIBRARIES) -o $@

# A folder's own rules, for the programs and files that its tests need. They add those to TEST_INPUTS.
include $(call sources_in,tests,rules.mk)

# TESTS narrows a run to the programs whose paths start with one of its words.
TESTS ?= tests
CHOSEN_TESTS := $(filter $(foreach start,$(TESTS),$(BUILD)/$(start)%),$(TEST_PROGRAMS))

.PHONY: test test-sanitised

# Page faults are nearly half of a short run of mxsim, and part of a compiler's. With huge pages, malloc avoids most.
test: export GLIBC_TUNABLES ?= glibc.malloc.hugetlb=1:glibc.malloc.top_pad=6291456:glibc.malloc.mmap_threshold=33554432
test: all $(TEST_INPUTS) $(CHOSEN_TESTS)
	scripts/run-tests $(JOBS) $(CHOSEN_TESTS)

# A report ends the program with a status that mxsim never gives, so that no test takes it for an expected failure.
test-sanitised:
	ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99:print_stacktrace=1 $(MAKE) test BUILD=$(BUILD)/sanitised \
		OPTIMISE='-O1 -g' SANITISE='-fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer'

.PHONY: test-fresh

test-fresh:
	scripts/check-fresh-debian $(BUILD)/fresh demo test
