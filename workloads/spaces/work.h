/*
 * Work stealing. Every thread has a deque of non-zero words (Chase and Lev, 2005), at whose bottom it pushes and pops
 * without a lock; workers steal from the top of any, a mutator's too. A full deque spills to a shared list.
 */
#ifndef WORKLOADS_SPACES_WORK_H
#define WORKLOADS_SPACES_WORK_H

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

/* The calling thread's own deque. A push wakes an idle worker only if there is more than its owner will do next. */
void work_push(struct work_pool *pool, uint64_t item);
/* Pushes an item that is meant for another worker. */
void work_offer(struct work_pool *pool, uint64_t item);
/* Each returns 0 if it finds nothing. */
uint64_t work_pop(struct work_pool *pool);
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
