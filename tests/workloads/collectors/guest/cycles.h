/* Lets a scenario choose when the collector's cycles run. */
#ifndef TESTS_WORKLOADS_COLLECTORS_GUEST_CYCLES_H
#define TESTS_WORKLOADS_COLLECTORS_GUEST_CYCLES_H

#include "tests/support/guest/scenario.h"
#include "workloads/runtime/addresses.h"
#include "workloads/spaces/cycles.h"

/* Safepoint. */
static inline void run_cycle(enum collection kind)
{
    await_cycle(kind, request_cycle(kind));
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

/* Safepoint. A new root, with such a list. One thread at a time can trace it, so it makes a phase last. */
static inline ref *push_list(uint64_t length, size_t scalar_words)
{
    ref *list = root_push(NULL);
    for (uint64_t i = 0; i < length; i++)
        push_node(list, scalar_words, i);
    return list;
}

#endif
