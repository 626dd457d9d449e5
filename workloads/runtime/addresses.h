/* Hands out zeroed address ranges for good, at start-up. An address costs nothing until it is touched. */
#ifndef WORKLOADS_RUNTIME_ADDRESSES_H
#define WORKLOADS_RUNTIME_ADDRESSES_H

#include <stdint.h>

#include "models/isa/platform.h"

/* The start of metadata is kept for a table with a bit for each word of heap addresses, which code can then inline. */
#define WORD_MAP_BASE METADATA_BASE
#define WORD_MAP_BYTES ((ADDRESS_LIMIT - HEAP_BASE) / 64)

void *reserve_metadata(uint64_t bytes);
/* Ranges reserved one after another are adjacent if their sizes are multiples of 512. */
uint64_t reserve_heap(uint64_t bytes);

static inline uint64_t round_up(uint64_t value, uint64_t unit)
{
    return (value + unit - 1) / unit * unit;
}

static inline uint64_t round_down(uint64_t value, uint64_t unit)
{
    return value / unit * unit;
}

static inline uint64_t least(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static inline uint64_t most(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

/* a - b, or 0. */
static inline uint64_t excess(uint64_t a, uint64_t b)
{
    return a > b ? a - b : 0;
}

#endif
