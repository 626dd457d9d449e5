/* What the recorder's test programs share. They need a JDK, so `make test-recorder` runs them, and not `make test`. */
#ifndef TESTS_TRACES_RECORDER_RECORDING_H
#define TESTS_TRACES_RECORDER_RECORDING_H

#include "tests/support/test.h"
#include "traces/event.h"

#define CLASSES "$BUILD/tests/traces/recorder/classes"
#define JAVA "$JDK/bin/java -cp " CLASSES

/* The recorder's report, and what the program wrote. */
struct recording {
    uint64_t objects, bytes, live_objects, live_bytes;
    uint64_t slots_differing, slots_compared, objects_missing, late_stores;
    char *out, *err;
};

char *trace_path(void);

/* `command` may begin with the recorder's options. */
struct command try_recording(const char *command);
/* Requires status 0, and that each monitor in the trace is entered and left in turn. */
struct recording record(const char *command);

void assert_exact(const struct recording *recording);

/* Requires the four figures of the report. `heap_size` is not used for the collector `none`. */
json_t *replay(const struct recording *recording, const char *collector, const char *heap_size);

void read_recording(void (*accept)(void *context, const struct trace_event *event), void *context);

#endif
