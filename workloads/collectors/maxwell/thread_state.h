#ifndef WORKLOADS_COLLECTORS_MAXWELL_THREAD_STATE_H
#define WORKLOADS_COLLECTORS_MAXWELL_THREAD_STATE_H

#include "workloads/spaces/chunks.h"
#include "workloads/spaces/hole_space.h"

enum {
    MARKING_LOG_ENTRIES = 32
};

/* Free OIDs that a thread has taken for itself: `first` plus the index of each bit. */
struct oid_batch {
    uint64_t first, bits;
};

/* A buffer in to-space for copies. Its lines are block-initialised as they are needed. */
struct plab {
    struct buffer free;
    uint64_t initialised; /* up to here */
    uint64_t handed_on;   /* the copies below here are in some work item, or have been cleaned */
};

struct collector_thread {
    struct buffer tlab;
    uint64_t tlab_start;

    struct plab plab;

    struct oid_batch oids;
    struct hole_allocator storage;
    struct chunk *remembered; /* a worker's part of the remembered set that is being built */

    /* While the thread runs, the strand's registers have the newest of the three marked "saved". */
    uint64_t strand_bits; /* saved, but only ever changed here */
    struct chunk *remembered_log;
    uint64_t remembered_pointer; /* saved */
    uint64_t marking_pointer;    /* saved */
    uint64_t marking_log[MARKING_LOG_ENTRIES];
};

#endif
