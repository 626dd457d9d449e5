/*
 * The Maxwell collector: concurrent copying in new space, concurrent marking by GC units in old space, and no pause
 * that stops all threads. docs/protocol.md has both cycles step by step, and the race behind each ordering.
 *
 * This header joins the collector's files. References are handled as numbers, with raw accesses, and none of these
 * functions has a safepoint unless it says so.
 */
#ifndef WORKLOADS_COLLECTORS_MAXWELL_MAXWELL_H
#define WORKLOADS_COLLECTORS_MAXWELL_MAXWELL_H

#include "workloads/runtime/collector.h"
#include "workloads/runtime/gc_instructions.h"
#include "workloads/runtime/trap.h"
#include "workloads/spaces/cycles.h"
#include "workloads/spaces/gang.h"
#include "workloads/spaces/large_space.h"
#include "workloads/spaces/work.h"

enum {
    /* Tenuring can triple an object: a table entry of 16 bytes for a header of 8. */
    TENURING_EXPANSION = 3,
    /* The share of a semi-space that is kept for the tails of PLABs. */
    WASTE_DIVISOR = 8,
};

/* What is fixed at start-up, or changes only between new-space cycles. */
struct layout {
    uint64_t new_base, semi_bytes;
    uint64_t plab_bytes, shared_plab_bytes;
    uint64_t tenure_age; /* in this cycle */
    bool is_marking;     /* copiers shade what they copy */

    bool marks_in_software, has_none_state, zeroes_by_stores;
} OWN_LINE;

extern struct layout layout;
extern struct budget old_budget;
extern struct large_space large_objects;
extern struct hole_space old_storage;
extern struct work_pool cleaning_work;

ALWAYS_INLINE bool in_new_space(uint64_t reference)
{
    return reference - layout.new_base < 2 * layout.semi_bytes;
}

/* Each thread names the semi-spaces by its own phase, so it can flip without the others. */
ALWAYS_INLINE uint64_t from_space_index(void)
{
    return current_thread->gc.strand_bits & STRAND_NGC_PHASE;
}

ALWAYS_INLINE uint64_t from_space_base(void)
{
    return layout.new_base + (from_space_index() ? layout.semi_bytes : 0);
}

ALWAYS_INLINE bool in_from_space(uint64_t reference)
{
    return reference - from_space_base() < layout.semi_bytes;
}

void shade_in_software(uint64_t reference);

/* Hands the marker a reference that is not null, and not into new space. */
ALWAYS_INLINE void shade_old(uint64_t reference)
{
    if (layout.marks_in_software)
        shade_in_software(reference);
    else
        gcu_shade(reference);
}

ALWAYS_INLINE void shade(uint64_t reference)
{
    if (reference && !in_new_space(reference))
        shade_old(reference);
}

/* The offset of an OID object's lowest line. Its references are in the lines from there up to offset 0. */
ALWAYS_INLINE int64_t first_line_offset(uint64_t references)
{
    return -(int64_t)round_up(references * WORD_BYTES, LINE_BYTES);
}

/* For an OID object that holds no new-space reference, and that no other thread can reach yet. */
ALWAYS_INLINE void set_lines_none(uint64_t object, uint64_t references)
{
    for (int64_t offset = first_line_offset(references); layout.has_none_state && offset < 0; offset += LINE_BYTES) {
        set_ngc_state(object, offset, LINE_NONE);
        host_count(GUEST_COUNTER_LINES_SET_NONE, 1);
    }
}

/* A work item is an OID to clean and perhaps remember, or a run of lines to clean. */
enum {
    RUN_LINES_SHIFT = 48,
    RUN_MAX_LINES = (1 << 15) - 1,
};

ALWAYS_INLINE uint64_t run_of_lines(uint64_t start, uint64_t end)
{
    uint64_t first = round_down(start, LINE_BYTES);
    return (round_up(end, LINE_BYTES) - first) / LINE_BYTES << RUN_LINES_SHIFT | first;
}

ALWAYS_INLINE uint64_t run_start(uint64_t run)
{
    return run & ((UINT64_C(1) << RUN_LINES_SHIFT) - 1);
}

ALWAYS_INLINE uint64_t run_end(uint64_t run)
{
    return run_start(run) + (run >> RUN_LINES_SHIFT) * LINE_BYTES;
}

/* Pushes every line of a large object that holds references. */
static inline void push_reference_lines(struct work_pool *pool, uint64_t first_slot, uint64_t object)
{
    uint64_t piece_bytes = (RUN_MAX_LINES - 1) * LINE_BYTES;
    for (uint64_t start = first_slot; start < object; start += piece_bytes)
        work_push(pool, run_of_lines(start, least(start + piece_bytes, object)));
}

/* zeroing.c: each of these gives lines both of the calling thread's states, whatever they had. */

/* The range is whole units of the reference map, which is cleared for it. */
void zero_units(uint64_t start, uint64_t end);
/* Without block-init, for a line that need not be zero. */
void colour_line(uint64_t line);

/* coordinator.c: when cycles run. */

void coordinate(ref *unused, uint64_t argument);
/* Whether old-space work should stop for a new-space cycle. */
bool old_space_must_yield(void);

/* new_space.c: the semi-spaces, and the buffers cut from them. */

void new_space_init(uint64_t mutators, uint64_t threads);
/* Safepoint. Gives the thread a TLAB with room for the bytes. */
void refill_tlab(uint64_t bytes);
void retire_tlab(struct thread *thread);
/* Returns the start of a buffer in to-space, or 0. */
uint64_t take_plab(uint64_t bytes);
void open_to_space(void);
/* From-space is dead. The calling thread has not yet flipped. */
void close_from_space(void);
bool new_space_is_crowded(void);
/* What mutators must leave free in old space for the copies of the present cycle. */
extern volatile uint64_t old_bytes_held_for_copies;

/* allocation.c: the slow path, and what a thread does when it is refused memory. */

struct stall {
    uint64_t attempts, grants_seen;
    enum collection kind;
    uint64_t ticket;
};

/*
 * Safepoint. Waits until it is worth trying again, asking for ever more thorough collections, and ends the run when
 * those do not help. `progress_seen` was read before the attempt, and `grants` counts such requests that succeeded.
 * A refusal is not `final` if it was only to keep a reserve for the cycle under way.
 */
void stall(struct stall *state, uint64_t progress_seen, uint64_t grants, bool is_final, bool is_large);

/* forward.c */

/* The to-space or tenured copy of a from-space object, which this makes if there is none. */
uint64_t forward(uint64_t object);
/* Takes the lines of the calling thread's copies that nobody has been given yet, as a work item, or 0. */
uint64_t take_own_copies(void);
/* Leaves those to the workers. Whoever is not a worker does this after forwarding, before its next safepoint. */
void hand_on_copies(void);
/* Once the cycle has made its last copy. */
void drop_shared_plab(void);

/* clean.c */

void clean_init(void);
/*
 * Leaves a line free of from-space references. It is named by its address and 0, or by an OID and its first offset.
 * Returns false if a Dirty thread or a copier wrote to it meanwhile.
 */
bool try_clean_line(uint64_t base, int64_t offset);
/* The old-space collector's cleaning of a line, named in the same way. */
void shade_line(uint64_t base, int64_t offset);
/* For a mutator that would rather not clean. Returns when the line is Clean, or the collector will not make it so. */
void await_cleaning(uint64_t base, int64_t offset);
/* Set from the start of a new-space cycle until the workers first run out of work. */
extern volatile uint64_t cleaning_is_coming;

/* Only Dirty and BeingCleaned lines need anything. */
ALWAYS_INLINE bool needs_cleaning(enum line_state state)
{
    return state < LINE_CLEAN;
}

ALWAYS_INLINE void clean_line(uint64_t base, int64_t offset)
{
    while (needs_cleaning(ngc_state(base, offset)) && !try_clean_line(base, offset))
        continue;
}

/* remembered_set.c: the OID objects that may point into new space. */

void remembered_set_init(uint64_t oid_capacity);
void hand_in_remembered_log(struct thread *thread);
void replace_full_remembered_log(void);
/* Whether so many logs wait that mutators should wait too. */
bool remembered_logs_are_excessive(void);

enum remembered_part {
    REMEMBERED_MEMBERS = 1,
    REMEMBERED_LOGS = 2,
    REMEMBERED_ALL = REMEMBERED_MEMBERS | REMEMBERED_LOGS,
};

/* The coordinator calls this before the workers call any of the three after it. */
void remembered_set_begin_pass(enum remembered_part part);
/* Does one chunk of the pass, cleaning each object and keeping those that still point into new space. */
bool remembered_set_clean_chunk(void);
void remembered_set_dirty_logged(uint64_t member);
void remembered_set_drop_unmarked(uint64_t member);
/* The same as for a logged object, for one that has just been tenured. */
void clean_and_remember(uint64_t object);
/* Each worker calls this after the last of the two that clean. */
void remembered_set_end_job(void);

/* old_space.c: OIDs, their storage, and large objects. */

void old_space_init(void);
/* An OID object of the calling thread's colour, all zero and in its cache if block-init is used; or 0 if old space is
 * full. */
uint64_t allocate_oid(uint64_t header);
uint64_t oid_limit(void);
void old_space_retire_allocators(void);
/* Frees the objects in one or more records of a GC unit's sweep. */
void free_dead_objects(const uint64_t *records, uint64_t count);
/* Safepoint. */
uint64_t allocate_large(uint64_t header);
uint64_t large_mark_address(uint64_t object);

/* rings.c: the records in which GC units list table entries. */

void rings_init(void);

/* Each record is two words: a reference and its entry. They are in order of OID, and there is at least one. */
typedef void record_user(const uint64_t *records, uint64_t count);

/* Shares some of the records out among the workers. Returns false if there were none. */
bool use_some_records(record_user *user);

/* gcu_marking.c and software_marking.c: the two ways to mark old space. Only the coordinator calls these. */

struct marker {
    /* Each returns false if it had nothing to do. The first is called until then, before any thread is Clean. */
    bool (*prepare_step)(void);
    void (*begin)(void);
    bool (*step)(void);
    bool (*is_quiescent)(void);
    void (*end)(void);
};

extern const struct marker gcu_marker, software_marker;
void software_marking_init(uint64_t strands, uint64_t workers);

/* compaction.c */

/* Makes the next old-space cycle to sweep compact, whatever the trigger. */
void request_compaction(void);
/* Returns false if compaction is off, or not worth it. */
bool compaction_begin(void);
/* The first is called until it returns false, the second on the records of a listing, and the third after those. */
bool choose_some_pages(void);
void relocate_listed(const uint64_t *records, uint64_t count);
void compaction_end(void);

/* young_cycle.c and old_cycle.c, which only the coordinator runs. */

void young_cycle(void);

enum step {
    STEP_IDLE,
    STEP_WAITING, /* for the GC units */
    STEP_MADE,
};

void old_cycle_init(void);
/* Takes the old-space cycle one short step further, beginning one if `is_wanted`. */
enum step old_cycle_step(bool is_wanted);
/* Any thread may call this after old space has grown. */
void request_old_cycle_if_due(void);
void shade_marking_log(struct thread *thread);

#endif
