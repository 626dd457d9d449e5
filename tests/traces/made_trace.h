/* Traces that a test writes event by event. */
#ifndef TESTS_TRACES_MADE_TRACE_H
#define TESTS_TRACES_MADE_TRACE_H

#include "tests/support/test.h"
#include "traces/formats/mxt/writer.h"

#define ALLOCATE(t, o, bytes, slots)                                                          \
    {                                                                                         \
        EVENT_ALLOCATE, .thread = (t), .object = (o), .size_bytes = (bytes), .index = (slots) \
    }
#define STORE(t, o, slot, v)                                                     \
    {                                                                            \
        EVENT_STORE, .thread = (t), .object = (o), .index = (slot), .value = (v) \
    }
#define ON(kind, t, o)                       \
    {                                        \
        (kind), .thread = (t), .object = (o) \
    }
#define START               \
    {                       \
        .kind = EVENT_START \
    }

static inline char *write_trace(const struct trace_event *events, size_t count)
{
    char *path = scratch_path("t.mxt");
    FILE *file = fopen(path, "wb");
    struct mxt_writer *writer = mxt_writer_create(file, "");
    for (size_t i = 0; i < count; i++)
        mxt_writer_accept(writer, &events[i]);
    ck_assert(mxt_writer_finish(writer, ""));
    ck_assert_int_eq(fclose(file), 0);
    return path;
}

#endif
