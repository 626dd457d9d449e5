#include "workloads/spaces/large_space.h"

#include <stddef.h>

#include "workloads/runtime/host.h"
#include "workloads/spaces/bitmap.h"

/* Addresses are plentiful, so there are this many for each that can be paid for, and gaps between objects cost none. */
enum {
    ADDRESS_SURPLUS = 4
};

void large_space_init(struct large_space *space, struct budget *budget, uint64_t side_bytes)
{
    space->budget = budget;
    space->units = budget->limit_bytes / LARGE_UNIT_BYTES * ADDRESS_SURPLUS;
    space->base = reserve_heap(space->units * LARGE_UNIT_BYTES);
    space->unit_cost_bytes = LARGE_UNIT_BYTES + side_bytes;
    space->used_units = reserve_metadata(bitmap_bytes(space->units));
}

uint64_t large_reserve(struct large_space *space, uint64_t bytes, uint64_t spare_bytes)
{
    if (!budget_take(space->budget, large_cost(space, bytes), spare_bytes))
        return 0;
    uint64_t units = bytes / LARGE_UNIT_BYTES;
    mutex_lock(&space->mutex);
    uint64_t first = bitmap_find_run(space->used_units, space->rover, space->units, units, false);
    if (first == space->units)
        first = bitmap_find_run(space->used_units, 0, space->units, units, false);
    if (first != space->units) {
        bitmap_fill(space->used_units, first, units, true);
        space->rover = first + units;
        space->units_ever_used = most(space->units_ever_used, first + units);
        host_metadata(METADATA_OTHER, large_cost(space, bytes) - bytes);
    }
    mutex_unlock(&space->mutex);
    if (first != space->units)
        return space->base + first * LARGE_UNIT_BYTES;
    budget_refund(space->budget, large_cost(space, bytes));
    return 0;
}

void large_publish(struct large_space *space, uint64_t start, uint64_t bytes, uint64_t object)
{
    struct large_link *link = (struct large_link *)start;
    link->object = object;
    link->bytes = bytes;
    mutex_lock(&space->mutex);
    link->next = space->first;
    compiler_barrier();
    space->first = link;
    mutex_unlock(&space->mutex);
}

/* Returns the link before `dead`, which is null if that was the first. */
static struct large_link *release(struct large_space *space, struct large_link *before, struct large_link *dead)
{
    uint64_t start = (uint64_t)dead;
    uint64_t bytes = dead->bytes;
    probe(PROBE_FREE, start, bytes);
    mutex_lock(&space->mutex);
    if (!before && space->first != dead)
        for (before = space->first; before->next != dead;)
            before = before->next;
    if (before)
        before->next = dead->next;
    else
        space->first = dead->next;
    uint64_t first = (start - space->base) / LARGE_UNIT_BYTES;
    bitmap_fill(space->used_units, first, bytes / LARGE_UNIT_BYTES, false);
    space->rover = least(space->rover, first);
    mutex_unlock(&space->mutex);
    budget_refund(space->budget, large_cost(space, bytes));
    host_metadata(METADATA_OTHER, bytes - large_cost(space, bytes));
    return before;
}

uint64_t large_sweep(struct large_space *space, bool (*is_live)(uint64_t object))
{
    uint64_t freed_bytes = 0;
    struct large_link *before = NULL;
    for (struct large_link *link = space->first, *next; link; link = next) {
        next = link->next;
        if (is_live(link->object)) {
            before = link;
        } else {
            freed_bytes += link->bytes;
            before = release(space, before, link);
        }
    }
    return freed_bytes;
}
