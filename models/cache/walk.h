/*
 * What a TLB miss costs. A walker reads one entry from each level of the page table, in turn, through the L2.
 *
 * Each table fills one page with 8-byte entries, so the number of levels follows from the page size. Translation is the
 * identity, so the entries have no contents: only their lines' addresses matter.
 */
#ifndef MODELS_CACHE_WALK_H
#define MODELS_CACHE_WALK_H

#include "models/cache/caches.h"

/* Above every address that guest code or a device can name, and below every encoded object address. */
#define PAGE_TABLE_BASE (UINT64_C(1) << 46)

static inline bool is_page_table_address(uint64_t address)
{
    return address >= PAGE_TABLE_BASE && !is_object_address(address);
}

/* Serves a miss that was found at `cycle`. With no walkers, it takes machine.tlb.miss_latency and reads nothing. */
struct flight walk_page_table(struct caches *caches, struct servers *walkers, uint64_t address, uint64_t cycle);

#endif
