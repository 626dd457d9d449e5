/*
 * The bytes of heap.size that several spaces share. Each has addresses of its own, and pays here for those that it has
 * in use, as an operating system would back them with pages from one pool.
 */
#ifndef WORKLOADS_SPACES_BUDGET_H
#define WORKLOADS_SPACES_BUDGET_H

#include "workloads/runtime/addresses.h"
#include "workloads/spaces/bump.h"

struct budget {
    volatile uint64_t used_bytes;
    uint64_t limit_bytes;
} OWN_LINE;

/* Pays, if that leaves `spare_bytes` free. */
static inline bool budget_take(struct budget *budget, uint64_t bytes, uint64_t spare_bytes)
{
    uint64_t limit = excess(budget->limit_bytes, spare_bytes);
    for (uint64_t used = budget->used_bytes; used + bytes <= limit; used = budget->used_bytes)
        if (word_cas(&budget->used_bytes, used, used + bytes) == used)
            return true;
    return false;
}

/* Pays even beyond the limit, for what cannot be refused. Whoever sets the limit leaves a margin for this. */
static inline void budget_force(struct budget *budget, uint64_t bytes)
{
    word_add(&budget->used_bytes, bytes);
}

static inline void budget_refund(struct budget *budget, uint64_t bytes)
{
    word_add(&budget->used_bytes, -bytes);
}

static inline uint64_t budget_free_bytes(const struct budget *budget)
{
    return excess(budget->limit_bytes, budget->used_bytes);
}

#endif
