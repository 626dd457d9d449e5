/*
 * Work stealing. Every thread has a deque of non-zero words (Chase and Lev, 2005), at whose bottom it pushes and pops
 * without a lock; workers steal from the top of any, a mutator's too. A full deque spills to a shared list.
 */
#ifndef WORKLOADS_SPACES_WORK_H
#define WORKLOADS_SPACES_WORK_H

#include "workloads/runtime/mutator.h"
#include "workloads/spaces/chunks.h"

enum {
    DEQUE_ITEMS = 256
};

struct work_deque {
    volatile uint64_t top;
    volatile uint64_t bottom;
    volatile uint64_t items[DEQUE_ITEMS];
} OWN_LINE;

struct work_pool {
    struct work_deque *deques; /* by strand */
    uint64_t workers;
    struct chunk_list spilled;

    volatile uint64_t idle_workers OWN_LINE;
    struct mutex mutex OWN_LINE;
    volatile uint64_t signal;
    bool is_drained;
};

void work_pool_init(struct work_pool *pool, uint64_t strands, uint64_t workers);

/* The slow ends of the three below. */
void work_spill(struct work_pool *pool);
void work_wake_a_worker(struct work_pool *pool);
uint64_t work_pop_last(struct work_deque *deque, uint64_t bottom, uint64_t top);

ALWAYS_INLINE struct work_deque *own_deque(const struct work_pool *pool)
{
    return &pool->deques[current_thread->strand];
}

/* To the calling thread's own deque. An idle worker is woken if that then has more than `kept` items. */
ALWAYS_INLINE void work_add(struct work_pool *pool, uint64_t item, uint64_t kept)
{
    struct work_deque *deque = own_deque(pool);
    uint64_t bottom = deque->bottom;
    uint64_t before = bottom - deque->top;
    if (unlikely(before == DEQUE_ITEMS)) {
        work_spill(pool);
        bottom = deque->bottom;
    }
    deque->items[bottom % DEQUE_ITEMS] = item;
    deque->bottom = bottom + 1;
    /* No fence: missing a worker that is just going idle loses only its help. Waking one begins with an atomic. */
    if (unlikely(pool->idle_workers) && before >= kept)
        work_wake_a_worker(pool);
}

/* For an item that its owner may well do next; and for one that is meant for another worker. */
ALWAYS_INLINE void work_push(struct work_pool *pool, uint64_t item)
{
    work_add(pool, item, 1);
}

static inline void work_offer(struct work_pool *pool, uint64_t item)
{
    work_add(pool, item, 0);
}

/* Each returns 0 if it finds nothing. */
ALWAYS_INLINE uint64_t work_pop(struct work_pool *pool)
{
    struct work_deque *deque = own_deque(pool);
    uint64_t bottom = deque->bottom;
    if (bottom == deque->top)
        return 0;
    deque->bottom = --bottom;
    /* Or thieves that still see the old bottom could take every item up to this one, after the top has been read. */
    NAMED_FENCE(POPPING);
    uint64_t top = deque->top;
    return likely(bottom > top) ? deque->items[bottom % DEQUE_ITEMS] : work_pop_last(deque, bottom, top);
}

uint64_t work_steal(struct work_pool *pool);

/* Whether a worker that could split its present item should. */
bool work_is_wanted(const struct work_pool *pool);

/*
 * For a worker with no work of its own. Sleeps until there may be more, or returns false once every worker is here.
 * Threads that are not workers may push after that, which work_remains shows.
 */
bool work_await(struct work_pool *pool);
/* Once all workers have left work_await, makes the pool ready for another drain. */
void work_reset(struct work_pool *pool);
bool work_remains(const struct work_pool *pool);

#endif
