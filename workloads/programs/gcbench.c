/*
 * After GCBench, by John Ellis and Pete Kovac as revised by Hans Boehm: stretch the heap with one tree, keep a tree and
 * an array of doubles to the end, and meanwhile build trees of several depths, first top-down and then bottom-up.
 */
#include "workloads/programs/trees.h"

enum {
    MIN_DEPTH = 4,
    DEPTH_STEP = 4,
    FULL_DEPTH = 16,
    NODES_PER_ROUND = 2 << (FULL_DEPTH + 1),
    ARRAY_ELEMENTS = 500000,
};

static uint64_t reciprocal_bits(uint64_t number)
{
    union {
        double value;
        uint64_t bits;
    } reciprocal = {.value = 1.0 / (double)(int64_t)number};
    return reciprocal.bits;
}

/* The second half stays as it was allocated. */
static void build_array(const struct crew *everyone, uint64_t elements, ref *array)
{
    if (everyone->rank == 0)
        *array = allocate_long_lived(0, elements * sizeof(double));
    crew_broadcast(everyone, array);
    struct range mine = crew_share(everyone, elements / 2);
    for (uint64_t i = mine.begin; i < mine.end; i++) {
        safepoint_poll();
        store_word(*array, i, reciprocal_bits(i + 1));
    }
    crew_meet(everyone);
}

static uint64_t sum_array(const struct crew *everyone, const ref *array)
{
    uint64_t sum = 0;
    struct range mine = crew_share(everyone, scalar_word_count(*array));
    for (uint64_t i = mine.begin; i < mine.end; i++) {
        safepoint_poll();
        sum += load_word(*array, i) * (2 * i + 1);
    }
    return sum;
}

static uint64_t work(const struct workload *workload, const struct crew *everyone)
{
    uint64_t max_depth = tree_scaled_depth(workload, FULL_DEPTH);
    struct tree_plan stretch = {.depth = max_depth + 1, .order = TREE_BOTTOM_UP, .seed = 1};
    uint64_t sum = tree_churn(everyone, stretch, 1, stretch.depth);

    struct tree_plan long_lived = {
        .depth = max_depth, .order = TREE_TOP_DOWN, .seed = scramble(2), .is_long_lived = true};
    ref *tree = root_push(NULL);
    tree_build(everyone, &long_lived, tree);
    ref *array = root_push(NULL);
    build_array(everyone, ARRAY_ELEMENTS >> (FULL_DEPTH - max_depth), array);

    /* A small scale has as many rounds as a full one, so that work stays in proportion. */
    for (uint64_t full_depth = MIN_DEPTH; full_depth <= FULL_DEPTH; full_depth += DEPTH_STEP) {
        uint64_t depth = full_depth < max_depth ? full_depth : max_depth;
        uint64_t count = scaled_work(workload, NODES_PER_ROUND / tree_nodes(depth));
        struct tree_plan top_down = {.depth = depth, .order = TREE_TOP_DOWN, .seed = 2 * full_depth};
        struct tree_plan bottom_up = {.depth = depth, .order = TREE_BOTTOM_UP, .seed = 2 * full_depth + 1};
        sum += tree_churn(everyone, top_down, count, max_depth);
        sum += tree_churn(everyone, bottom_up, count, max_depth);
    }

    sum += tree_sum(everyone, &long_lived, tree);
    sum += sum_array(everyone, array);
    root_pop(2);
    return sum;
}

uint64_t run_gcbench(const struct workload *workload)
{
    return crew_run(workload, work);
}
