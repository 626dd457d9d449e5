/*
 * What Steele's mutators and collector share (Multiprocessing Compactifying Garbage Collection, 1975): the phase, the
 * mark and flag bits, semaphores, munch registers and the collector's stack. Headers are reached by raw accesses, which
 * the checker lets a mutator make to a cell that has been relocated.
 *
 *   mark  flag
 *   no    no    not traced
 *   no    yes   relocated: the cell's first other word has the new address
 *   yes   no    accessible
 *   yes   yes   on the free list
 */
#ifndef WORKLOADS_COLLECTORS_STEELE_CELLS_H
#define WORKLOADS_COLLECTORS_STEELE_CELLS_H

#include "workloads/runtime/host.h"
#include "workloads/runtime/sync.h"

/* What this collector keeps in each thread's `gc`. */
#define MUNCH_REGISTER own_word /* the cell that the thread has claimed, or 0 */
#define STACK_IS_DONE own_flag  /* this marking has seen the thread's roots */

enum {
    CELL_MARK = 1 << 6,
    CELL_FLAG = 1 << 7,
    CELL_FREE = CELL_MARK | CELL_FLAG,
};

enum phase {
    IDLE,
    MARK,
    RELOCATE,
    UPDATE,
    RECLAIM,
};

/* Binary, with a mutex's states. Whoever comes first may take it, until a waiter has lost too often. */
struct semaphore {
    volatile uint64_t word;
    volatile uint64_t has_heir; /* such a waiter is to have it next */
};

/* The phase changes only under the semaphore. */
struct gcstate {
    struct semaphore semaphore;
    volatile uint64_t phase OWN_LINE;
    uint64_t first_large_address;
    /* No pass resets large objects' marks. Instead this, the bit's value that means marked, flips as marking begins. */
    uint64_t large_mark;
};

extern struct gcstate gcstate;

void semaphore_await(struct semaphore *semaphore);
void semaphore_pass_on(struct semaphore *semaphore);

ALWAYS_INLINE void semaphore_take(struct semaphore *semaphore)
{
    host_tick(GUEST_COUNTER_SEMAPHORE_OPERATIONS);
    if (unlikely(word_cas(&semaphore->word, MUTEX_FREE, MUTEX_HELD) != MUTEX_FREE))
        semaphore_await(semaphore);
}

/*
 * An heir cannot count on saying so in the word: a tight loop may change that under its every compare-and-swap.
 * Passing on by a plain store needs no fence, since whoever sees that store sees all that the holder stored before it.
 */
ALWAYS_INLINE void semaphore_give(struct semaphore *semaphore)
{
    if (unlikely(semaphore->has_heir || word_cas(&semaphore->word, MUTEX_HELD, MUTEX_FREE) != MUTEX_HELD))
        semaphore_pass_on(semaphore);
}

/* The time in P, V, munch and unmunch is the activity `lock`, or `lock_wait` when they must wait. */
ALWAYS_INLINE void semaphore_p(struct semaphore *semaphore)
{
    activity_enter(ACTIVITY_LOCK);
    semaphore_take(semaphore);
    activity_leave();
}

ALWAYS_INLINE void semaphore_v(struct semaphore *semaphore)
{
    activity_enter(ACTIVITY_LOCK);
    semaphore_give(semaphore);
    activity_leave();
}

/* Claims a cell against the collector, or for the collector against every mutator. It replaces any earlier claim. */
void munch(uint64_t object);

ALWAYS_INLINE void unmunch(void)
{
    activity_enter(ACTIVITY_LOCK);
    compiler_barrier();
    current_thread->gc.MUNCH_REGISTER = 0;
    activity_leave();
}

void gcpush(uint64_t object);
/* Or 0. */
uint64_t gcpop(void);

ALWAYS_INLINE bool cells_may_have_moved(void)
{
    return gcstate.phase - RELOCATE <= UPDATE - RELOCATE;
}

ALWAYS_INLINE int64_t forwarding_offset(uint64_t header)
{
    return header_references(header) ? -WORD_BYTES : WORD_BYTES;
}

ALWAYS_INLINE uint64_t normalize(uint64_t object)
{
    uint64_t header = raw_load(object, 0);
    return unlikely(header & CELL_FLAG) ? raw_load(object, forwarding_offset(header)) : object;
}

ALWAYS_INLINE bool is_large_object(uint64_t object)
{
    return object >= gcstate.first_large_address;
}

ALWAYS_INLINE uint64_t marked_value(uint64_t object)
{
    return is_large_object(object) ? gcstate.large_mark : CELL_MARK;
}

ALWAYS_INLINE bool is_marked_cell(uint64_t object)
{
    return (raw_load(object, 0) & CELL_MARK) == marked_value(object);
}

ALWAYS_INLINE void set_mark(uint64_t object, bool is_set)
{
    uint64_t bit = is_set ? marked_value(object) : marked_value(object) ^ CELL_MARK;
    raw_store(object, 0, (raw_load(object, 0) & ~(uint64_t)CELL_MARK) | bit);
}

#endif
