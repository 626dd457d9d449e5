/*
 * What the guest and the host agree on in order to replay a trace.
 *
 * The guest has a routine for each kind of heap operation, compiled against the collector. Each ends with the REPLAY
 * instruction, at which the host takes its result and enters the next routine, in no cycles. So a strand executes the
 * collector's own code for an event, and nothing of the replayer.
 *
 * A lane is one mutator thread of the guest. It hands itself over with a REPLAY whose rs1 is the address of a struct
 * replay_call, in a frame of REPLAY_FRAME_BYTES, and gets control back after that instruction. Routines run in that
 * frame and its register window: if one begins with a SAVE, the host leaves that out, and it undoes a later one.
 */
#ifndef MODELS_ISA_REPLAY_H
#define MODELS_ISA_REPLAY_H

#include "models/isa/object.h"

enum {
    /* Small objects have a routine for each shape, since a compiler would know their size. */
    SHAPE_LIMIT = 8
};

/*
 * Each with its arguments, and its result if it has one. Offsets are in bytes from the header. Those that take an
 * object give it back too, in rs2, since a trap may have found it a newer name.
 */
enum routine {
    ROUTINE_LOAD,        /* object, offset; the reference */
    ROUTINE_STORE,       /* object, offset, reference */
    ROUTINE_SWAP,        /* the same, by compare-and-swap */
    ROUTINE_COPY,        /* object, slot, source, its slot, count */
    ROUTINE_READ,        /* object, offset; the word */
    ROUTINE_WRITE,       /* object, offset */
    ROUTINE_UPDATE,      /* object, offset: a compare-and-swap */
    ROUTINE_READ_RANGE,  /* object, offset, the offset past the last word */
    ROUTINE_WRITE_RANGE, /* likewise */
    ROUTINE_POLL,        /* none; whether a safepoint has work */

    /* From here on they are safepoints. */
    ROUTINE_SAFEPOINT,
    ROUTINE_BLOCK,
    ROUTINE_UNBLOCK,
    ROUTINE_COLLECT,
    ROUTINE_ALLOCATE,            /* references, scalar bytes; the object */
    ROUTINE_ALLOCATE_LONG_LIVED, /* likewise */
    ROUTINE_ALLOCATE_SHAPE,      /* plus references times SHAPE_LIMIT, plus scalar words. None; the object */
    ROUTINES = ROUTINE_ALLOCATE_SHAPE + SHAPE_LIMIT * SHAPE_LIMIT
};

enum replay_part {
    PART_BUILD,  /* lane 0 builds the starting heap */
    PART_ROOTS,  /* every lane takes its threads' roots from it */
    PART_EVENTS, /* the measured region */
    PART_CENSUS, /* lane 0 walks the heap, while no collection runs */
};

struct replay_call {
    uint64_t part, lane;
    uint64_t routines;      /* the address of an array of their addresses */
    uint64_t scalar_offset; /* of an object's first scalar word */
    uint64_t holds;     /* the address of the lane's root for HOLD_NULL. The host owns those above the fixed ones. */
    uint64_t roots_top; /* the address of the word that points past the thread's last root */
};

/* The holds that every thread has. */
enum {
    HOLD_NULL,
    HOLD_STATICS,  /* an object with a slot or scalar word for each static */
    HOLD_TABLE,    /* the fall-back table */
    HOLD_STARTING, /* a slot for each object of the starting heap, until that is complete */
    HOLD_FIRST_FREE,
};

/* What the EVENT_WORD instruction gives for each number. */
enum replay_fact {
    FACT_STATIC_SLOTS,
    FACT_STATIC_WORDS,
    FACT_TABLE_SLOTS,
    FACT_HAS_START,
    FACT_STARTING_OBJECTS,
    FACT_COUNT
};

enum {
    REPLAY_FRAME_BYTES = 512,
    REPLAY_MAX_HOLDS = (1 << 20) - (1 << 16), /* of one lane */
};

#endif
