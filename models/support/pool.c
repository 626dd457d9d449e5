#include "models/support/pool.h"

#include "models/support/allocation.h"

struct pool_entry {
    uint64_t number, rank;
};

void pool_give(struct pool *pool, uint64_t number, uint64_t rank)
{
    if (pool->count == pool->capacity) {
        pool->capacity = pool->capacity * 2 + 16;
        pool->heap = required(reallocarray(pool->heap, pool->capacity, sizeof *pool->heap));
    }
    size_t hole = pool->count++;
    for (; hole && pool->heap[(hole - 1) / 2].rank > rank; hole = (hole - 1) / 2)
        pool->heap[hole] = pool->heap[(hole - 1) / 2];
    pool->heap[hole] = (struct pool_entry){number, rank};
}

uint64_t pool_take(struct pool *pool)
{
    uint64_t lowest = pool->heap[0].number;
    struct pool_entry last = pool->heap[--pool->count];
    size_t hole = 0;
    for (size_t child = 1; child < pool->count; child = hole * 2 + 1) {
        if (child + 1 < pool->count && pool->heap[child + 1].rank < pool->heap[child].rank)
            child++;
        if (pool->heap[child].rank >= last.rank)
            break;
        pool->heap[hole] = pool->heap[child];
        hole = child;
    }
    pool->heap[hole] = last;
    return lowest;
}

void pool_release(struct pool *pool)
{
    free(pool->heap);
    *pool = (struct pool){0};
}
