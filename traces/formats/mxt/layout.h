/* What the writer and the reader of the native format agree on. docs/mxt.md is the specification. */
#ifndef TRACES_FORMATS_MXT_LAYOUT_H
#define TRACES_FORMATS_MXT_LAYOUT_H

#include <stddef.h>

#include "traces/event.h"

/* As in PNG, its odd bytes show up a transfer that changed line ends or cleared the top bit. */
#define MXT_MAGIC "\x89MXT\r\n\x1a\n"

enum {
    MXT_MAGIC_BYTES = sizeof MXT_MAGIC - 1,
    MXT_VERSION = 2, /* the one that is written */
    MXT_CODES_OF_VERSION_1 = 13,
    MXT_MAX_BLOCK_BYTES = 1 << 20, /* before compression */
    MXT_MAX_STORED_BYTES = 2 << 20,
};

enum mxt_block {
    MXT_ORIGIN = 1,
    MXT_EVENTS = 2,
    MXT_END = 3,
};

/* An event's first byte. */
enum {
    MXT_CODE_MASK = 0x0f,
    MXT_NEW_THREAD = 0x10,
    MXT_HAS_VALUE = 0x20,
    MXT_HIGH_CODE = 0x40, /* adds 16 to the code */
    MXT_HAS_WEIGHT = 0x80,
    MXT_FIRST_HIGH_CODE = MXT_CODE_MASK + 1,
};

/* From version 2, each event's first number is its bytecodes above its order. */
enum {
    MXT_ORDER_BITS = 2
};

enum mxt_field {
    MXT_OBJECT = 1 << 0,
    MXT_CLASS = 1 << 1,
    MXT_INDEX = 1 << 2,
    MXT_SIZE = 1 << 3,
    MXT_VALUE = 1 << 4,
    MXT_SOURCE_INDEX = 1 << 5,
    MXT_COUNT = 1 << 6,
};

/* By code. Files hold these codes, so the order is fixed. */
static const struct mxt_shape {
    enum trace_event_kind kind;
    unsigned fields;
} mxt_shapes[] = {
    {EVENT_ALLOCATE, MXT_OBJECT | MXT_INDEX | MXT_SIZE},
    {EVENT_ADD_ROOT, MXT_OBJECT},
    {EVENT_REMOVE_ROOT, MXT_OBJECT},
    {EVENT_LOAD, MXT_OBJECT | MXT_INDEX},
    {EVENT_STORE, MXT_OBJECT | MXT_INDEX | MXT_VALUE},
    {EVENT_READ, MXT_OBJECT | MXT_INDEX},
    {EVENT_WRITE, MXT_OBJECT | MXT_INDEX},
    {EVENT_LOAD_STATIC, MXT_CLASS | MXT_INDEX},
    {EVENT_STORE_STATIC, MXT_CLASS | MXT_INDEX | MXT_VALUE},
    {EVENT_READ_STATIC, MXT_CLASS | MXT_INDEX},
    {EVENT_WRITE_STATIC, MXT_CLASS | MXT_INDEX},
    {EVENT_START, 0},
    {EVENT_COLLECT, 0},
    {EVENT_READ_BYTES, MXT_OBJECT | MXT_INDEX | MXT_SIZE},
    {EVENT_WRITE_BYTES, MXT_OBJECT | MXT_INDEX | MXT_SIZE},
    {EVENT_COPY, MXT_OBJECT | MXT_INDEX | MXT_VALUE | MXT_SOURCE_INDEX | MXT_COUNT},
    {EVENT_LOCK, MXT_OBJECT},
    {EVENT_UNLOCK, MXT_OBJECT},
    {EVENT_UNPARK, MXT_INDEX},
    {EVENT_PARK, 0},
    {EVENT_JOIN, MXT_INDEX},
    {EVENT_STACK, MXT_INDEX | MXT_COUNT},
    {EVENT_COMPUTE, 0},
};

enum {
    MXT_CODES = sizeof mxt_shapes / sizeof *mxt_shapes
};

/* What an event is coded against. All zero at the start of each block. */
struct mxt_history {
    uint64_t thread;
    uint64_t newest;   /* the object last allocated */
    uint64_t accessed; /* the `object` of the last event that had one */
};

static inline uint64_t mxt_object_base(const struct mxt_history *history, enum trace_event_kind kind)
{
    return kind == EVENT_ALLOCATE ? history->newest : history->accessed;
}

static inline void mxt_note_object(struct mxt_history *history, const struct trace_event *event)
{
    history->accessed = event->object;
    if (event->kind == EVENT_ALLOCATE)
        history->newest = event->object;
}

#endif
