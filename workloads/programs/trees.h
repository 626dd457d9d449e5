/*
 * Complete binary trees, built and walked by crews. A node has two references and one word, a label that follows from
 * its tree's seed and its position. A tree of depth 0 is one node.
 *
 * A sum is returned in parts, one to each member. Their total does not depend on the number of members.
 */
#ifndef WORKLOADS_PROGRAMS_TREES_H
#define WORKLOADS_PROGRAMS_TREES_H

#include "workloads/programs/support.h"

enum {
    TREE_NODE_BYTES = 32 /* with a one-word header */
};

enum tree_order {
    TREE_BOTTOM_UP, /* children first, so that references point from younger to older nodes */
    TREE_TOP_DOWN,  /* parents first, so that older nodes are stored into */
};

struct tree_plan {
    uint64_t depth;
    enum tree_order order;
    uint64_t seed;
    bool is_long_lived;
};

static inline uint64_t tree_nodes(uint64_t depth)
{
    return (UINT64_C(2) << depth) - 1;
}

/* The depth of the largest tree that has no more nodes than scaled_size allows. */
uint64_t tree_scaled_depth(const struct workload *workload, uint64_t full_depth);

/* Collective safepoint. Leaves the new tree in every member's root. */
void tree_build(const struct crew *crew, const struct tree_plan *plan, ref *root);
/* Safepoint. Checks this member's part of a tree, and returns its part of the sum. */
uint64_t tree_sum(const struct crew *crew, const struct tree_plan *plan, const ref *root);

/*
 * Collective safepoint. Builds, sums and drops `count` trees. Each thread works alone, unless the trees in hand would
 * then have more nodes than one of `live_depth`: in that case crews share them. If that is very few
 * nodes for each, some threads only wait.
 */
uint64_t tree_churn(const struct crew *everyone, struct tree_plan plan, uint64_t count, uint64_t live_depth);

#endif
