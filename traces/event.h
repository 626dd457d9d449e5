/* What every trace format is read into. A trace is one sequence of events, with all its threads interleaved. */
#ifndef TRACES_EVENT_H
#define TRACES_EVENT_H

#include <stdint.h>

/* Each with the fields that it uses, beside `line`, `thread`, `order`, `bytecodes` and `surcharge`. The other fields
 * are 0. */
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
    /*
     * No fields, and at most once. All before it builds the starting heap, outside the measured region, and is only
     * allocations, stores and added roots. No thread has an object in hand afterwards unless it is that thread's root.
     */
    EVENT_START,
    EVENT_COLLECT, /* no fields. The thread asks for a collection of the whole heap, and waits for it. */

    /*
     * object, index: a byte offset among its scalars, size_bytes: of one field or of a range. The scalars are what is
     * left of the object without its first 8 bytes and its reference slots.
     */
    EVENT_READ_BYTES,
    EVENT_WRITE_BYTES,
    /* object, index: the first slot written, value: the object read, source_index, count: of slots. Ranges may overlap.
     */
    EVENT_COPY,
    EVENT_LOCK,   /* object. The thread has entered its monitor, which it did not hold. */
    EVENT_UNLOCK, /* object. The thread has left its monitor for good, or in order to wait. */
    EVENT_UNPARK, /* index: another thread, which this one starts or wakes */
    /*
     * No fields. The thread has just begun, or has come back from parking, waiting, sleeping or a blocking call. It
     * goes on after the last EVENT_UNPARK of it that it has not yet answered, or failing that after the event before.
     */
    EVENT_PARK,
    EVENT_JOIN,    /* index: another thread. This one has waited for all the earlier events of that one. */
    EVENT_STACK,   /* count: frames on the thread's stack, index: the slots in them that a collector must scan */
    EVENT_COMPUTE, /* nothing but its `bytecodes` */
};

enum {
    EVENT_KINDS = EVENT_COMPUTE + 1
};

/* What an access means for the order of threads. Other events have ORDER_UNKNOWN. */
enum access_order {
    ORDER_UNKNOWN, /* the trace does not say, so it may be how two threads synchronise */
    ORDER_PLAIN,
    ORDER_VOLATILE,
    ORDER_ATOMIC, /* of a store or a write: it is a compare-and-swap, or the like, that succeeded */
};

enum {
    MAX_OBJECT_BYTES = INT32_MAX - 7 /* the largest that can be replayed */
};

/* Threads and objects have the trace's own numbers, which need not be dense. Object 0 is null. */
struct trace_event {
    enum trace_event_kind kind;
    enum access_order order;
    uint32_t bytecodes; /* that the thread has run since its last event */
    int32_t surcharge;  /* what they weigh beyond 1 each. It may be negative, but their weight is not. */
    uint64_t line;      /* the place in the file, in the unit that the log has */
    uint64_t thread;
    uint64_t object;
    uint64_t value;
    uint64_t index;
    uint64_t size_bytes;
    uint64_t class_id;
    uint64_t source_index, count;
};

/* A replay bills this, since compiled code takes nothing for some bytecodes and many cycles for others. */
static inline uint64_t event_weight(const struct trace_event *event)
{
    return (uint64_t)((int64_t)event->bytecodes + event->surcharge);
}

struct event_sink {
    void (*accept)(void *context, const struct trace_event *event);
    void *context;
};

#endif
