/*
 * What a plan tells the replayer to do. Each thread of the trace has a stream of operations, which name holds in place
 * of objects. A hold is a root that the thread has for a while; they are numbered within the stream.
 *
 * A stream has two parts, each up to an OPERATION_END. In the first the thread takes its roots from the starting heap,
 * and the second has its events. One more stream, the builder's, has one part, which builds the starting heap.
 */
#ifndef TRACES_PLAN_OPERATION_H
#define TRACES_PLAN_OPERATION_H

#include "models/isa/replay.h"
#include "traces/event.h"

/* Each with the fields that it uses. Any may have the `weight` of bytecodes that the thread runs before it. */
enum operation_kind {
    OPERATION_END,
    OPERATION_TURN, /* index: rises through the file. Threads that share a lane take their turns in this order. */
    /* hold: another stream, which must have done `index` operations. Ends, turns and waits do not count. */
    OPERATION_WAIT,
    OPERATION_COMPUTE,
    OPERATION_ALLOCATE, /* hold: gets the object, index: its slots, amount: its bytes in the trace, detail: short id */
    OPERATION_LOAD,     /* hold, index, value_hold: gets the value unless it is HOLD_NULL, detail: its short id */
    OPERATION_STORE,    /* hold, index, value_hold */
    OPERATION_READ,     /* hold, index: the first scalar word, amount: of words. With none, the header is read. */
    OPERATION_WRITE,    /* likewise */
    OPERATION_COPY,     /* hold, index, value_hold: the object read, detail: its first slot, amount: of slots */
    OPERATION_STACK,    /* index: the slots of the thread's frames */
    OPERATION_COLLECT,
};

enum operation_flag {
    ENDS_HOLD = 1 << 0, /* afterwards */
    ENDS_VALUE_HOLD = 1 << 1,
    IS_ACCESS = 1 << 2,     /* an allocation, load or store that the trace has, outside its starting heap */
    IS_ATOMIC = 1 << 3,     /* a store or write by compare-and-swap */
    IS_LONG_LIVED = 1 << 4, /* an allocation */
    IS_IDLE = 1 << 5,       /* a wait of a thread that has not begun, or that sleeps by its own choice */
};

struct operation {
    enum operation_kind kind;
    unsigned flags;
    uint64_t weight;
    uint64_t hold, value_hold;
    uint64_t index, amount, detail;
};

enum {
    MAX_STREAMS = 4096, /* beyond this many, threads share them */
    MAX_STARTING_OBJECTS = MAX_OBJECT_BYTES / WORD_BYTES - 3,
};

/* A trace's id in 32 bits. Ids that fit are unchanged, and only null gives 0. */
static inline uint32_t short_id(uint64_t id)
{
    return (uint32_t)(id <= UINT32_MAX ? id : (id - 1) % UINT32_MAX + 1);
}

/* As many as bring an object, with its header and its slots, to the trace's size. */
static inline uint64_t scalar_words_of(uint64_t size_bytes, uint64_t references)
{
    uint64_t words = (size_bytes + WORD_BYTES - 1) / WORD_BYTES;
    return words > references + 1 ? words - references - 1 : 0;
}

#endif
