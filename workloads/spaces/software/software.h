/*
 * What the collectors with software barriers share: a coordinator that stops and resumes the world, allocation's slow
 * path, logs, large objects and one budget for the whole heap. Collector code reaches the heap through plain pointers.
 */
#ifndef WORKLOADS_SPACES_SOFTWARE_SOFTWARE_H
#define WORKLOADS_SPACES_SOFTWARE_SOFTWARE_H

#include "workloads/runtime/collector.h"
#include "workloads/spaces/cycles.h"
#include "workloads/spaces/gang.h"
#include "workloads/spaces/large_space.h"
#include "workloads/spaces/plain_zeroing.h"

enum {
    /* Buffers start and end on these, so that none shares a line, a card or a word of a bitmap with another. */
    BUFFER_UNIT_BYTES = 512,
    MAX_PLAB_BYTES = 4096,
    MAX_REMEDIES = 4,
};

/* A collection that a thread asks for when it is refused memory. */
enum remedy {
    NO_REMEDY,
    YOUNG_CYCLE,
    OLD_CYCLE,
    THOROUGH_CYCLE,
};

/* Each collector defines `collector`. Hooks that it does not need are null. */
struct software_collector {
    /* Makes the spaces, and fills in the rest of `heap`. */
    void (*init)(void);
    /* The coordinator's next piece of work. Returns false if there is none until somebody makes a request. */
    bool (*step)(void);
    /* With colours: puts what the barrier needs of the calling thread's state in its strand's registers. */
    void (*restore)(void);
    /* A buffer of at least the first size and at most the second, or an empty one. */
    struct buffer (*take_tlab)(uint64_t least_bytes, uint64_t most_bytes);
    /* After the slow path has put an object in a TLAB. Returns the limit that the fast path should have. */
    uint64_t (*placed_in_tlab)(uint64_t object, uint64_t header);
    /* What a large allocation must leave in the budget. */
    uint64_t (*spare_bytes)(void);
    /* Before a large object is used. */
    void (*placed_large)(uint64_t start, uint64_t bytes, uint64_t object);
    /* Tried in turn for a TLAB; a large object skips those that cannot help it. The last is thorough. */
    enum remedy remedies[MAX_REMEDIES];
    /* So a thread that waits in collect_garbage is blocked, and not stopped. */
    bool never_stops_the_world;
};

extern const struct software_collector collector;

struct heap {
    uint64_t mutators, workers, strands;
    uint64_t tlab_bytes, plab_bytes;
    uint64_t small_limit_bytes; /* an object over this is large; at least INLINE_OBJECT_BYTES */
    uint64_t card_register, card_bytes;
    bool has_young_cycles;
    bool young_shares_budget; /* so a young cycle can make room for a large object */
    enum activity activity;   /* of the workers, at present */
} OWN_LINE;

extern struct heap heap;
extern struct budget heap_budget;
extern struct large_space large_objects;

ALWAYS_INLINE volatile uint64_t *word_at(uint64_t address)
{
    return (volatile uint64_t *)address;
}

ALWAYS_INLINE uint64_t header_of(uint64_t object)
{
    return *word_at(object);
}

/* start.c */

/* What is left of heap.size for the collector to divide, after a margin for logs and work lists. */
uint64_t heap_usable_bytes(void);
/* Sizes TLABs and PLABs for a space of these bytes. Neither is over `most_bytes`. */
void size_buffers(uint64_t space_bytes, uint64_t most_bytes);
/* Makes a zeroed card table for the addresses reserved so far. */
void cards_init(void);
uint64_t card_size_bytes(void);
/* The coordinator sleeps until a request is made, or for `timeout_cycles` if that is not 0. */
void rest(uint64_t requests_seen, uint64_t timeout_cycles);

/* allocation.c */

/* What one allocation has tried. It starts as zeroes. */
struct refusals {
    unsigned remedies_tried;
    bool has_despaired;
    uint64_t grants_seen;
    enum collection kind;
    uint64_t ticket;
};

/* It changes whenever any thread is given memory. */
extern volatile uint64_t memory_grants;

/* Safepoint. `progress_seen` is collector_progress from before the attempt that was refused. */
void stall_for_memory(struct refusals *state, uint64_t progress_seen, bool is_large);
void retire_tlab(struct thread *thread);
/* Whether a mutator is waiting for the old cycle under way. */
bool allocation_has_outrun_marking(void);
/* Whether a thorough cycle has left a mutator without memory, and no old cycle has ended since. */
bool memory_is_desperately_short(void);
void old_cycle_ends(void);

/* pause.c */

/* Stops the world, with every TLAB retired and every log handed in. */
void pause_begin(void);
void pause_end(void);
/* While the world is stopped. */
void set_barrier_mode(enum barrier_mode mode);
/* What the coordinator and the workers are doing from now on, for the results. */
void work_on(enum collection kind);

static inline void run_job(gang_job *job)
{
    gang_run(job, heap.activity);
}

/* Calls `task` on each number below `count`, on all the workers. */
void run_tasks(void (*task)(uint64_t number), uint64_t count);

/* logs.c */

extern struct chunk_list snapshot_chunks, card_chunks;
extern volatile uint64_t card_buffers; /* complete ones in card_chunks */

bool refinement_is_due(void);
void hand_in_logs(struct thread *thread);
void drop_chunks(struct chunk_list *list);

#endif
