/* What every trace format is read into. A trace is one sequence of events, with all its threads interleaved. */
#ifndef TRACES_EVENT_H
#define TRACES_EVENT_H

#include <stdint.h>

/* Each with the fields that it uses, beside `line` and `thread`. The other fields are 0. */
enum trace_event_kind {
    EVENT_ALLOCATE,     /* object, size_bytes, index: its number of reference slots. Adds no root. */
    EVENT_ADD_ROOT,     /* object. A thread's roots are a multiset. */
    EVENT_REMOVE_ROOT,  /* object */
    EVENT_LOAD,         /* object, index: a reference slot */
    EVENT_STORE,        /* object, index: a reference slot, value */
    EVENT_READ,         /* object, index: an 8-byte word of its scalar fields */
    EVENT_WRITE,        /* likewise */
    EVENT_LOAD_STATIC,  /* class_id, index: any number that names the field. Statics are roots. */
    EVENT_STORE_STATIC, /* class_id, index, value */
    EVENT_READ_STATIC,  /* class_id, index: a scalar field, never the same static as a reference field */
    EVENT_WRITE_STATIC, /* likewise */
};

/* Threads and objects have the trace's own numbers, which need not be dense. Object 0 is null. */
struct trace_event {
    enum trace_event_kind kind;
    uint64_t line;
    uint64_t thread;
    uint64_t object;
    uint64_t value;
    uint64_t index;
    uint64_t size_bytes;
    uint64_t class_id;
};

struct event_sink {
    void (*accept)(void *context, const struct trace_event *event);
    void *context;
};

#endif
