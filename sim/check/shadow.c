#include "sim/check/shadow.h"

#include <stdlib.h>
#include <sys/mman.h>

#include "models/memory/memory.h"

static const size_t table_bytes = (NO_PLACE / SHADOW_CHUNK_PLACES + 1) * sizeof(struct shadow_chunk *);

void shadow_init(struct shadow *shadow)
{
    *shadow = (struct shadow){.chunks = map_zeroes(table_bytes)};
}

void shadow_release(struct shadow *shadow)
{
    while (shadow->all_chunks) {
        struct shadow_chunk *chunk = shadow->all_chunks;
        shadow->all_chunks = chunk->next;
        free(chunk->copies);
        free(chunk);
    }
    munmap(shadow->chunks, table_bytes);
}

void shadow_clear_reached(struct shadow *shadow)
{
    for (struct shadow_chunk *chunk = shadow->all_chunks; chunk; chunk = chunk->next) {
        if (!chunk->has_reached)
            continue;
        for (unsigned i = 0; i < SHADOW_CHUNK_GROUPS; i++)
            chunk->groups[i].reached = 0;
        chunk->has_reached = false;
    }
}

struct shadow_group *shadow_create(struct shadow *shadow, uint64_t place)
{
    struct shadow_chunk **chunk = &shadow->chunks[place / SHADOW_CHUNK_PLACES];
    if (!*chunk) {
        *chunk = must_allocate(1, sizeof **chunk);
        (*chunk)->next = shadow->all_chunks;
        shadow->all_chunks = *chunk;
    }
    return &(*chunk)->groups[place / GROUP_PLACES % SHADOW_CHUNK_GROUPS];
}

void shadow_set_copy(struct shadow *shadow, uint64_t place, uint64_t copy)
{
    struct shadow_chunk *chunk = shadow->chunks[place / SHADOW_CHUNK_PLACES];
    if (!chunk->copies)
        chunk->copies = must_allocate(SHADOW_CHUNK_PLACES, sizeof *chunk->copies);
    chunk->copies[place % SHADOW_CHUNK_PLACES] = copy;
}
