/* Lets a scenario choose when the collector's cycles run. */
#ifndef TESTS_WORKLOADS_COLLECTORS_MAXWELL_GUEST_CYCLES_H
#define TESTS_WORKLOADS_COLLECTORS_MAXWELL_GUEST_CYCLES_H

#include "tests/support/guest/scenario.h"
#include "workloads/collectors/maxwell/maxwell.h"

/* Safepoint. */
static inline void run_cycle(enum collection kind)
{
    await_cycle(kind, request_cycle(kind));
}

static inline bool is_tenured(ref object)
{
    return is_oid((uint64_t)object);
}

/* Safepoint. Requires the tags of a list from push_node to count down to 0. */
static inline void expect_list(const ref *list, uint64_t length)
{
    ref *node = root_push(*list);
    for (; length--; *node = load_ref(*node, 0), safepoint_poll())
        EXPECT(*node && tag_of(*node) == length);
    EXPECT(!*node);
    root_pop(1);
}

#endif
