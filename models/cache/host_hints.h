/*
 * Only for the host's speed, which would otherwise spend most of a miss waiting for its own memory. These start to load
 * what the model is about to read. None changes anything that is simulated.
 */
#ifndef MODELS_CACHE_HOST_HINTS_H
#define MODELS_CACHE_HOST_HINTS_H

#include "models/cache/l2.h"

/* GCC takes a function that only prefetches for one that does nothing, and drops the calls that it has not inlined. */
#define PREFETCHING static inline __attribute__((always_inline))

PREFETCHING void expect_in_memory(const struct caches *caches, uint64_t line)
{
    const struct memory_chunk *chunk = line < ADDRESS_LIMIT ? caches->memory->chunks[line / CHUNK_BYTES] : NULL;
    if (chunk) {
        __builtin_prefetch(chunk->data + line % CHUNK_BYTES);
        __builtin_prefetch(&chunk->gc_bits[line % CHUNK_BYTES / LINE_BYTES]);
    }
}

PREFETCHING void expect_set(const struct caches *caches, uint64_t line)
{
    uint64_t first = l2_set_of(caches, line) * caches->l2_ways;
    uint64_t last = first + caches->l2_ways - 1;
    __builtin_prefetch(&caches->l2_tags[first]);
    __builtin_prefetch(&caches->l2_tags[last]);
    __builtin_prefetch(&caches->l2_policy_words[first]);
    __builtin_prefetch(&caches->l2_policy_words[last]);
}

PREFETCHING void expect_place(const struct caches *caches, uint64_t index)
{
    __builtin_prefetch(&caches->l2_lines[index]);
    __builtin_prefetch(caches->l2_data[index]);
}

static inline uint64_t likely_victim(const struct caches *caches, uint64_t line)
{
    uint64_t set = l2_set_of(caches, line);
    return set * caches->l2_ways + caches->l2_sets[set].likely_victim;
}

/* For a line that is likely to miss a little later. It loads what only the L2 could tell. */
PREFETCHING void expect_later(const struct caches *caches, uint64_t line)
{
    expect_set(caches, line + 2 * LINE_BYTES);
    int64_t index = l2_find(caches, line);
    if (index < 0) {
        index = (int64_t)likely_victim(caches, line);
        expect_in_memory(caches, line);
        expect_in_memory(caches, caches->l2_tags[index]);
    }
    expect_place(caches, (uint64_t)index);
}

/* Allocation and copying go line by line, so a miss just after the line before foretells more. */
PREFETCHING void expect_l1_miss(const struct caches *caches, struct l1 *l1, uint64_t line)
{
    expect_in_memory(caches, line);
    expect_set(caches, line);
    expect_place(caches, likely_victim(caches, line));
    expect_place(caches, l1_victim(l1, line)->l2_index);
    if ((*l1_hint(l1, line - LINE_BYTES))->tag == line - LINE_BYTES)
        expect_later(caches, line + 2 * LINE_BYTES);
}

PREFETCHING void expect_eviction(const struct caches *caches, uint64_t index)
{
    expect_place(caches, index);
    expect_in_memory(caches, caches->l2_tags[index]);
}

#endif
