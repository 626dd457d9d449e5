#include "traces/recorder/stacks.h"

#include "models/support/allocation.h"
#include "models/support/map.h"
#include "traces/recorder/hooks.h"

static struct map sizes; /* from a method to the size of its frame */
static jvmtiFrameInfo *frames;
static jint capacity;

static struct stack_size frame_size(jmethodID method)
{
    bool is_new;
    struct stack_size *size = map_insert(&sizes, (uintptr_t)method, 0, &is_new);
    if (is_new && !hooks_include(method)) {
        jboolean is_native;
        jint locals = 0;
        JVMTI(IsMethodNative, method, &is_native);
        if (!is_native)
            JVMTI(GetMaxLocals, method, &locals);
        *size = (struct stack_size){.frames = 1, .slots = (uint64_t)locals};
    }
    return *size;
}

struct stack_size stack_measure(void)
{
    if (!frames)
        sizes = map_create(sizeof(struct stack_size));
    jint count = 0;
    do {
        if (count == capacity) {
            capacity = 2 * capacity + 256;
            frames = required(reallocarray(frames, (size_t)capacity, sizeof *frames));
        }
        /* It fails for a thread that is still being attached, and when the JVM is ending. */
        if ((*jvmti)->GetStackTrace(jvmti, NULL, 0, capacity, frames, &count) != JVMTI_ERROR_NONE)
            count = 0;
    } while (count == capacity);
    struct stack_size total = {0};
    for (jint i = 0; i < count; i++) {
        struct stack_size size = frame_size(frames[i].method);
        total.frames += size.frames;
        total.slots += size.slots;
    }
    return total;
}
