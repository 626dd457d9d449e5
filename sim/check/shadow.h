/* The checker's own record of the heap: four bits for each word of heap addresses, and for each OID. It is sparse. */
#ifndef SIM_CHECK_SHADOW_H
#define SIM_CHECK_SHADOW_H

#include <stddef.h>

#include "models/isa/encoding.h"
#include "models/isa/platform.h"

/* Words and OIDs are numbered together, as places. */
#define FIRST_OID_PLACE (ADDRESS_LIMIT / WORD_BYTES)
#define NO_PLACE (FIRST_OID_PLACE + OID_MASK + 1)

enum {
    GROUP_PLACES = 64,
    SHADOW_CHUNK_GROUPS = 4096,
    SHADOW_CHUNK_PLACES = GROUP_PLACES * SHADOW_CHUNK_GROUPS,
};

/* Bit n of each member is about the group's nth place. */
struct shadow_group {
    uint64_t allocated;
    uint64_t header; /* an object's reference names this place; the other two are kept only here */
    uint64_t evacuated;
    uint64_t reached; /* by the last walk, or allocated since */
};

struct shadow_chunk {
    struct shadow_group groups[SHADOW_CHUNK_GROUPS];
    struct shadow_chunk *next;
    uint64_t *copies; /* by place, of relocated objects; null until there is one */
    bool has_reached; /* may have such bits. A heap that is never collected is mostly chunks without */
};

struct shadow {
    struct shadow_chunk **chunks;
    struct shadow_chunk *all_chunks;
};

void shadow_init(struct shadow *shadow);
void shadow_release(struct shadow *shadow);
void shadow_clear_reached(struct shadow *shadow);
struct shadow_group *shadow_create(struct shadow *shadow, uint64_t place);
/* The place has a group. */
void shadow_set_copy(struct shadow *shadow, uint64_t place, uint64_t copy);

/* NO_PLACE, where nothing is ever allocated, if the value could not be a reference. */
static inline uint64_t place_of(uint64_t reference)
{
    uint64_t address = without_colour(reference);
    if (address - HEAP_BASE < ADDRESS_LIMIT - HEAP_BASE && address % WORD_BYTES == 0)
        return address / WORD_BYTES;
    return is_well_formed_oid(reference) ? FIRST_OID_PLACE + reference_oid(reference) : NO_PLACE;
}

static inline uint64_t place_bit(uint64_t place)
{
    return UINT64_C(1) << place % GROUP_PLACES;
}

/* Null if nothing was ever allocated near the place. */
static inline struct shadow_group *shadow_find(const struct shadow *shadow, uint64_t place)
{
    struct shadow_chunk *chunk = shadow->chunks[place / SHADOW_CHUNK_PLACES];
    return chunk ? &chunk->groups[place / GROUP_PLACES % SHADOW_CHUNK_GROUPS] : NULL;
}

/* Where the object at a place that has a group was relocated to, or 0. */
static inline uint64_t shadow_copy(const struct shadow *shadow, uint64_t place)
{
    const struct shadow_chunk *chunk = shadow->chunks[place / SHADOW_CHUNK_PLACES];
    bool is_relocated = chunk->copies && shadow_find(shadow, place)->evacuated & place_bit(place);
    return is_relocated ? chunk->copies[place % SHADOW_CHUNK_PLACES] : 0;
}

/* `group` is the place's. */
static inline void shadow_set_reached(const struct shadow *shadow, struct shadow_group *group, uint64_t place)
{
    group->reached |= place_bit(place);
    shadow->chunks[place / SHADOW_CHUNK_PLACES]->has_reached = true;
}

/* The bits, in the group of `*place`, of the places from there up to `end`. Moves `*place` past them. */
static inline uint64_t take_places(uint64_t *place, uint64_t end)
{
    uint64_t first = *place % GROUP_PLACES;
    uint64_t count = end - *place < GROUP_PLACES - first ? end - *place : GROUP_PLACES - first;
    *place += count;
    return UINT64_MAX >> (GROUP_PLACES - count) << first;
}

#endif
