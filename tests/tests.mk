# Each tests/.../test_NAME.c is one program. Any other C file directly in tests/support is linked into all of them.

TEST_PROGRAMS := $(patsubst %.c,$(BUILD)/%,$(call sources_in,tests,test_*.c))
TEST_SUPPORT := $(patsubst %,$(BUILD)/host/%.o,$(wildcard tests/support/*.c))

$(BUILD)/host/tests/%.o: FILE_FLAGS = -DTEST_BUILD_FOLDER='"$(BUILD)"'

$(TEST_PROGRAMS): $(BUILD)/%: $(BUILD)/host/%.c.o $(TEST_SUPPORT) $(BUILD)/libmxsim.a
	@mkdir -p $(@D)
	$(CXX) $(HOST_FLAGS) $^ -Wl,--as-needed $(HOST_LIBRARIES) $(shell pkg-config --libs check) -o $@

# A folder's own rules, for the programs and files that its tests need. They add those to TEST_INPUTS.
include $(call sources_in,tests,rules.mk)
