/* Lines that nobody has asked for yet. A prefetch fills only the L2, never faults, and keeps nobody waiting. */
#ifndef MODELS_CACHE_PREFETCHING_H
#define MODELS_CACHE_PREFETCHING_H

#include "models/cache/caches.h"

void prefetching_init(struct caches *caches);
void prefetching_release(struct caches *caches);

/* Shows the core's prefetcher a request that the L2 looked up at `cycle`, and whose line is at `index` and stays there.
 */
void prefetch_after_request(struct caches *caches, unsigned core, uint64_t index, bool missed, uint64_t cycle);

/*
 * A PREFETCH instruction's request, for any encoded address. If the data TLB does not have the page, a strong one
 * starts a walk if a walker is free. Any other is dropped.
 */
void prefetch_for_software(struct caches *caches, unsigned core, uint64_t address, bool is_strong, uint64_t cycle);

/* From here on, the use of a line that has already been prefetched is not counted, so that a region's counts add up. */
static inline void prefetching_restart_counts(struct caches *caches)
{
    caches->prefetch_epoch++;
}

#endif
