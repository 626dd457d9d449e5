/*
 * Large objects, which never move. Each takes whole units, so it shares no line with another, and starts with a link in
 * the list of them all. Only the link is written here; the collector fills in the object.
 */
#ifndef WORKLOADS_SPACES_LARGE_SPACE_H
#define WORKLOADS_SPACES_LARGE_SPACE_H

#include "models/isa/object_table.h"
#include "workloads/spaces/budget.h"

struct large_link {
    struct large_link *next;
    uint64_t object;
    uint64_t bytes; /* of all its units */
};

struct large_space {
    struct mutex mutex;
    struct budget *budget;
    uint64_t base, units;
    uint64_t unit_cost_bytes;
    uint64_t *used_units;
    uint64_t rover, units_ever_used;
    /* New links go in front, so one thread may walk and unlink the rest while others allocate. */
    struct large_link *volatile first;
} OWN_LINE;

/* A unit costs the budget `side_bytes` more than its size, for the collector's tables. */
void large_space_init(struct large_space *space, struct budget *budget, uint64_t side_bytes);

static inline uint64_t large_bytes_for(uint64_t header)
{
    return round_up(sizeof(struct large_link) + header_object_bytes(header), LARGE_UNIT_BYTES);
}

static inline uint64_t large_cost(const struct large_space *space, uint64_t bytes)
{
    return bytes / LARGE_UNIT_BYTES * space->unit_cost_bytes;
}

/* The reference to an object with this header in units from `start` on. */
static inline uint64_t large_object_at(uint64_t start, uint64_t header)
{
    return start + sizeof(struct large_link) + header_references(header) * WORD_BYTES;
}

/* Returns the start of the units, or 0 if they would not leave `spare_bytes` in the budget. */
uint64_t large_reserve(struct large_space *space, uint64_t bytes, uint64_t spare_bytes);
/* Adds a finished object to the list. */
void large_publish(struct large_space *space, uint64_t start, uint64_t bytes, uint64_t object);

/* Frees every object that is not live, and returns their bytes. One thread at a time. */
uint64_t large_sweep(struct large_space *space, bool (*is_live)(uint64_t object));

#endif
