/*
 * Maxwell's heap without its hardware: two semi-spaces, over an old space of holes and large objects that is marked and
 * swept. All collection is parallel and stops the world. This header joins the collector's files.
 *
 * A marked card is scanned through the reference map, which has the slots of every old object that the last sweep kept.
 */
#ifndef WORKLOADS_COLLECTORS_STW_GENERATIONAL_GENERATIONAL_H
#define WORKLOADS_COLLECTORS_STW_GENERATIONAL_GENERATIONAL_H

#include "workloads/spaces/reference_map.h"
#include "workloads/spaces/software/closure.h"
#include "workloads/spaces/software/copying.h"
#include "workloads/spaces/software/mark_bitmap.h"

struct generations {
    uint64_t new_base, semi_bytes;
    uint64_t from_base, to_base; /* mutators allocate in from-space */
    uint64_t tenure_age;         /* in this collection */
    struct mark_bitmap marks;
    bool has_block_init;
    volatile uint64_t from_top OWN_LINE;
    volatile uint64_t to_top;
    volatile uint64_t tenuring_failed;
};

extern struct generations generations;
extern struct hole_space old_storage;
extern struct work_pool tracing_work;

ALWAYS_INLINE bool in_new_space(uint64_t reference)
{
    return reference - generations.new_base < 2 * generations.semi_bytes;
}

/* Both run in a pause. The first swaps the semi-spaces, and returns the bytes that it tenured. */
uint64_t scavenge(void);
void mark_and_sweep(void);

#endif
