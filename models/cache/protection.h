/*
 * GC protection of pages, which the TLBs enforce. Mutators' loads and stores fault on a protected page, and so does the
 * read barrier on a reference into one. A change holds everywhere at once; the shoot-down that follows bears the cost.
 */
#ifndef MODELS_CACHE_PROTECTION_H
#define MODELS_CACHE_PROTECTION_H

#include "models/cache/caches.h"

enum {
    /* Protection has its own unit, so that a collector's pages can be smaller than the TLB's. */
    PROTECTION_SHIFT = 13
};

static inline bool is_protected(const struct caches *caches, uint64_t address)
{
    return caches->protections && address < ADDRESS_LIMIT && caches->protections[address >> PROTECTION_SHIFT];
}

/* The range is whole units. Every DTLB loses its entries for it. Returns false if it is not such a range. */
bool protection_set(struct caches *caches, uint64_t start, uint64_t bytes, bool is_on);
void protection_release(struct caches *caches);

#endif
