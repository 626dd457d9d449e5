# The tests that run on the rig. It is linked after the library, so the library is named again for its sake.

RIG_TESTS := $(patsubst %.c,$(BUILD)/%,$(shell grep -rlE --include='test_*.c' 'tests/models/(rig|operations|cache/requests)\.h' tests))

$(RIG_TESTS): $(BUILD)/host/tests/models/rig.c.o
$(RIG_TESTS): private HOST_LIBRARIES := $(BUILD)/libmxsim.a $(HOST_LIBRARIES)
