/*
 * After the binary-trees program of the Computer Language Benchmarks Game: stretch the heap with one tree, keep
 * another to the end, and meanwhile build and walk the same number of nodes as trees of each of several depths.
 */
#include "workloads/programs/trees.h"

enum {
    MIN_DEPTH = 4,
    DEPTH_STEP = 4,
    FULL_DEPTH = 16,
    NODES_PER_DEPTH = 4 << (FULL_DEPTH + 1),
};

static uint64_t work(const struct workload *workload, const struct crew *everyone)
{
    uint64_t max_depth = tree_scaled_depth(workload, FULL_DEPTH);
    struct tree_plan stretch = {.depth = max_depth + 1, .order = TREE_BOTTOM_UP, .seed = 1};
    uint64_t sum = tree_churn(everyone, stretch, 1, stretch.depth);

    struct tree_plan long_lived = {
        .depth = max_depth, .order = TREE_BOTTOM_UP, .seed = scramble(2), .is_long_lived = true};
    ref *root = root_push(NULL);
    tree_build(everyone, &long_lived, root);

    /* A small scale has as many rounds as a full one, so that work stays in proportion. */
    for (uint64_t full_depth = MIN_DEPTH; full_depth <= FULL_DEPTH; full_depth += DEPTH_STEP) {
        struct tree_plan plan = {
            .depth = full_depth < max_depth ? full_depth : max_depth, .order = TREE_BOTTOM_UP, .seed = full_depth};
        sum += tree_churn(everyone, plan, scaled_work(workload, NODES_PER_DEPTH / tree_nodes(plan.depth)), max_depth);
    }

    sum += tree_sum(everyone, &long_lived, root);
    root_pop(1);
    return sum;
}

uint64_t run_binary_trees(const struct workload *workload)
{
    return crew_run(workload, work);
}
