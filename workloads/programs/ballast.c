/* Ballast is a few complete trees, each the largest that the rest of its size allows, in the first thread's roots. */
#include "workloads/programs/ballast.h"

#include "workloads/programs/trees.h"

static const struct crew alone = {.size = 1};

/* Takes the next tree's nodes from those that remain. */
static struct tree_plan next_tree(uint64_t *nodes)
{
    struct tree_plan plan = {.order = TREE_BOTTOM_UP, .seed = scramble(*nodes), .is_long_lived = true};
    while (tree_nodes(plan.depth + 1) <= *nodes)
        plan.depth++;
    *nodes -= tree_nodes(plan.depth);
    return plan;
}

uint64_t run_with_ballast(uint64_t (*program)(const struct workload *), const struct workload *workload)
{
    uint64_t all_nodes = (workload->ballast_bytes + TREE_NODE_BYTES - 1) / TREE_NODE_BYTES;
    if (all_nodes == 0)
        return program(workload);

    ref *trees = root_push(NULL);
    size_t count = 0;
    for (uint64_t nodes = all_nodes; nodes > 0; root_push(NULL)) {
        struct tree_plan plan = next_tree(&nodes);
        tree_build(&alone, &plan, &trees[count++]);
    }
    collect_garbage();

    measured_region_begin();
    uint64_t checksum = program(workload);
    measured_region_end();

    for (uint64_t nodes = all_nodes; nodes > 0;) {
        struct tree_plan plan = next_tree(&nodes);
        tree_sum(&alone, &plan, trees++);
    }
    root_pop(count + 1);
    return checksum;
}
