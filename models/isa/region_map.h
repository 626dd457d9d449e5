/*
 * How the host finds a guest's regions, to check their invariants. A guest that has regions puts these words in the
 * section REGION_MAP_SECTION of its image. That section is not loaded, so it moves no address and costs no cycle.
 */
#ifndef MODELS_ISA_REGION_MAP_H
#define MODELS_ISA_REGION_MAP_H

#include <stdint.h>

#define REGION_MAP_SECTION ".region_map"

enum region_kind {
    REGION_FREE,
    REGION_OLD,
    REGION_EDEN,
    REGION_SURVIVOR,
    REGION_RELOCATED, /* it has no memory, but references into it may remain */
    REGION_KINDS
};

/* All that these lead to are words, but for the bytes of `chosen`. workloads/spaces/regions/regions.h explains them. */
struct region_map {
    /* Addresses. */
    uint64_t base, span_bytes, region_bytes, cost_bytes, table, ever_used;
    uint64_t chosen, collection_set, chosen_count;
    uint64_t free_top_level, free_levels, free_mutex; /* of the set of free regions' numbers */
    uint64_t mutators_mutex;                          /* held while a mutator takes a region */
    uint64_t budget_used_bytes;

    /* The size of a row of the table, and offsets in it. */
    uint64_t row_bytes;
    uint64_t bottom, top, tams, last_tams, last_marked_bytes, kind;
};

#endif
