/* The guest's side of tests/support/scenario.h. A scenario is a function like a workload's. */
#ifndef TESTS_SUPPORT_GUEST_SCENARIO_H
#define TESTS_SUPPORT_GUEST_SCENARIO_H

#include "workloads/programs/support.h"

#define SCENARIO(name) uint64_t name(__attribute__((unused)) const struct workload *workload)

#define QUOTED(text) #text
#define EXPECT_AT(line, condition) insist(condition, "line " QUOTED(line) " expected " #condition)
#define EXPECT(condition) EXPECT_AT(__LINE__, condition)

static inline uint64_t scenario_argument(const struct workload *workload)
{
    return workload->scale_thousandths / FULL_SCALE - 1;
}

/* Safepoint. An object whose first scalar word is the tag. */
static inline ref tagged(size_t references, size_t scalar_words, uint64_t tag)
{
    ref object = allocate(references, scalar_words * WORD_BYTES);
    store_word(object, 0, tag);
    return object;
}

static inline uint64_t tag_of(ref object)
{
    return load_word(object, 0);
}

/* Safepoint. Puts a new tagged object in front of the list in a root, linked through slot 0. */
static inline void push_node(ref *list, size_t scalar_words, uint64_t tag)
{
    ref node = tagged(1, scalar_words, tag);
    store_ref(node, 0, *list);
    *list = node;
}

#endif
