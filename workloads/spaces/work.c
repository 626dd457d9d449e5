#include "workloads/spaces/work.h"

void work_pool_init(struct work_pool *pool, uint64_t strands, uint64_t workers)
{
    pool->deques = reserve_metadata(strands * sizeof *pool->deques);
    pool->workers = workers;
}

/* Negative while the owner is finding out that it is empty. */
static int64_t length(const struct work_deque *deque)
{
    uint64_t top = deque->top;
    return (int64_t)(deque->bottom - top);
}

/* The last item goes to whoever moves the top. */
uint64_t work_pop_last(struct work_deque *deque, uint64_t bottom, uint64_t top)
{
    bool is_won = bottom == top && word_cas(&deque->top, top, top + 1) == top;
    deque->bottom = bottom + 1;
    return is_won ? deque->items[bottom % DEQUE_ITEMS] : 0;
}

void work_spill(struct work_pool *pool)
{
    struct chunk *chunk = chunk_new();
    for (uint64_t item; chunk->count < DEQUE_ITEMS / 2 && (item = work_pop(pool));)
        chunk->items[chunk->count++] = item;
    chunk_list_push(&pool->spilled, chunk);
}

void work_wake_a_worker(struct work_pool *pool)
{
    word_add(&pool->signal, 1);
    word_wake_one(&pool->signal);
}

bool work_is_wanted(const struct work_pool *pool)
{
    return pool->idle_workers && length(own_deque(pool)) <= 0;
}

static uint64_t steal_from(struct work_deque *deque)
{
    for (;;) {
        uint64_t top = deque->top;
        if ((int64_t)(deque->bottom - top) <= 0)
            return 0;
        uint64_t item = deque->items[top % DEQUE_ITEMS];
        if (word_cas(&deque->top, top, top + 1) == top)
            return item;
    }
}

uint64_t work_steal(struct work_pool *pool)
{
    for (struct chunk *chunk; (chunk = chunk_list_pop(&pool->spilled));) {
        for (uint64_t i = 0; i < chunk->count; i++)
            work_push(pool, chunk->items[i]);
        chunk_free(chunk);
        uint64_t item = work_pop(pool);
        if (item)
            return item;
    }
    /* Each thief starts after itself, so that they do not all queue at one victim. */
    uint64_t limit = thread_limit;
    for (uint64_t i = 1, victim = current_thread->strand; i < limit; i++) {
        victim = victim + 1 == limit ? 0 : victim + 1;
        uint64_t item = steal_from(&pool->deques[victim]);
        if (item)
            return item;
    }
    return 0;
}

bool work_remains(const struct work_pool *pool)
{
    for (uint64_t i = 0; i < thread_limit; i++)
        if (length(&pool->deques[i]) > 0)
            return true;
    return pool->spilled.first != NULL;
}

/* A push that comes just before the count goes up wakes nobody. Its owner does the item, so only help is lost. */
bool work_await(struct work_pool *pool)
{
    mutex_lock(&pool->mutex);
    uint64_t seen = pool->signal;
    bool is_last = ++pool->idle_workers == pool->workers;
    pool->is_drained = is_last;
    mutex_unlock(&pool->mutex);
    if (is_last) {
        word_signal(&pool->signal);
        return false;
    }

    activity_enter(ACTIVITY_IDLE);
    word_wait(&pool->signal, seen, 0);
    activity_leave();
    mutex_lock(&pool->mutex);
    bool goes_on = !pool->is_drained;
    pool->idle_workers -= goes_on;
    mutex_unlock(&pool->mutex);
    return goes_on;
}

void work_reset(struct work_pool *pool)
{
    pool->idle_workers = 0;
    pool->is_drained = false;
}
