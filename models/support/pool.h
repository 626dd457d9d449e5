/* Numbers that are free to be used again. The one that was given the lowest rank comes out first. Zero is empty. */
#ifndef MODELS_SUPPORT_POOL_H
#define MODELS_SUPPORT_POOL_H

#include <stddef.h>
#include <stdint.h>

struct pool {
    struct pool_entry *heap;
    size_t count, capacity;
};

void pool_give(struct pool *pool, uint64_t number, uint64_t rank);
/* The pool must not be empty. */
uint64_t pool_take(struct pool *pool);
void pool_release(struct pool *pool);

#endif
