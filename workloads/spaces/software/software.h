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

/*
 * This part defines the functions of runtime/collector.h, and asks for these hooks instead. Give them once, as in
 *
 *     SOFTWARE_COLLECTOR(.init = init, .step = step, .take_tlab = take_tlab);
 *
 * An optional hook may be left out. If another is missing, the compiler says which.
 *
 * access.h has `allocate`. To have one that uses no TLAB, define COLLECTOR_ALLOCATES as 1 before including that header.
 * It can still pass large objects to allocate_slowly.
 */
struct software_collector {
    /* Sets heap.small_limit_bytes and calls size_buffers. For large objects, it sets up heap_budget and their space. */
    void (*init)(void);
    /* The coordinator's next piece of work. Returns false if there is none until somebody makes a request. */
    bool (*step)(void);
    /* Only with colours: puts what the barrier needs of the calling thread's state in its strand's registers. */
    void (*restore)(void);
    /* Unless COLLECTOR_ALLOCATES: a buffer of at least the first size and at most the second, or an empty one. */
    struct buffer (*take_tlab)(uint64_t least_bytes, uint64_t most_bytes);

    /* The rest are optional. */

    /* After the slow path has put an object in a TLAB. Returns the limit that the fast path should have. */
    uint64_t (*placed_in_tlab)(uint64_t object, uint64_t header);
    /* What a large allocation must leave in the budget. By default, nothing. */
    uint64_t (*spare_bytes)(void);
    /* Before a large object is used. */
    void (*placed_large)(uint64_t start, uint64_t bytes, uint64_t object);
    /*
     * Tried in turn for a TLAB; a large object skips those that cannot help it. The last is thorough. By default, an
     * old cycle and then a thorough one.
     */
    enum remedy remedies[MAX_REMEDIES];
    /* So a thread that waits in collect_garbage is blocked, and not stopped. */
    bool never_stops_the_world;
};

extern const struct software_collector collector;

static inline void ignore_large_object(uint64_t start, uint64_t bytes, uint64_t object)
{
    (void)start;
    (void)bytes;
    (void)object;
}

/* Defaults are filled in here, so that no simulated instruction is spent on finding that a hook is there. */
/* clang-format off */
#define SOFTWARE_COLLECTOR(...)                                                                     \
    _Pragma("GCC diagnostic push")                                                                  \
    _Pragma("GCC diagnostic ignored \"-Woverride-init\"")                                           \
    const struct software_collector collector = {                                                   \
        .placed_large = ignore_large_object, .remedies = {OLD_CYCLE, THOROUGH_CYCLE}, __VA_ARGS__}; \
    _Pragma("GCC diagnostic pop")                                                                   \
    extern const struct software_collector collector
/* clang-format on */

/* Where `collector` is defined, the optimiser knows its members, and drops the call unless the fault is real. */
#define REFUSE_HOOKS_IF(name, is_faulty, message)                      \
    do {                                                               \
        extern void hook_##name(void) __attribute__((error(message))); \
        bool is_refused = (is_faulty);                                 \
        if (__builtin_constant_p(is_refused) && is_refused)            \
            hook_##name();                                             \
    } while (0)

/* Nothing calls this, and the linker leaves it out. */
__attribute__((used)) static void check_hooks(void)
{
    /* Read by name, the members would change the order in which GCC lays out the hooks, and so their timing. */
    const struct software_collector *hooks = &collector;
    REFUSE_HOOKS_IF(init, !hooks->init, "give SOFTWARE_COLLECTOR an .init");
    REFUSE_HOOKS_IF(step, !hooks->step, "give SOFTWARE_COLLECTOR a .step");
#if !COLLECTOR_ALLOCATES
    REFUSE_HOOKS_IF(take_tlab, !hooks->take_tlab, "give SOFTWARE_COLLECTOR a .take_tlab");
#endif
    REFUSE_HOOKS_IF(restore, COLLECTOR_HAS_COLOURS && !hooks->restore,
                    "references have colours, so give SOFTWARE_COLLECTOR a .restore");
    REFUSE_HOOKS_IF(restore_unused, !COLLECTOR_HAS_COLOURS && hooks->restore,
                    ".restore is called only if barriers.h defines COLLECTOR_HAS_COLOURS; leave it out");
    REFUSE_HOOKS_IF(placed_large, !hooks->placed_large,
                    "define the hooks with SOFTWARE_COLLECTOR, and leave .placed_large out rather than null");
}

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
