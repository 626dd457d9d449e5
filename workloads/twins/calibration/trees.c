/* The twin of Trees.java. */
#include "../twin.h"

enum {
    DEPTH = 11,
    ROUNDS_A_TREE = 25,
};

enum {
    NODE_LEFT,
    NODE_RIGHT,
    NODE_SLOTS
};

static ref initialise(ref node, int32_t label, ref left, ref right)
{
    set_int_field(node, label);
    store_ref(node, NODE_LEFT, left);
    store_ref(node, NODE_RIGHT, right);
    return node;
}

static ref build(int32_t label, int depth)
{
    if (depth == 0)
        return initialise(new_object(NODE_SLOTS, 0), label, NULL, NULL);
    ref *left = root_push(build(2 * label, depth - 1));
    ref *right = root_push(build(2 * label + 1, depth - 1));
    ref node = new_object(NODE_SLOTS, 0);
    initialise(node, label, *left, *right);
    root_pop(2);
    return node;
}

static uint64_t sum_of(ref node)
{
    if (!node)
        return 0;
    uint64_t sum = int_field(node);
    sum += 3 * sum_of(load_ref(node, NODE_LEFT));
    return sum + sum_of(load_ref(node, NODE_RIGHT));
}

uint64_t workload_main(const struct workload *workload)
{
    uint64_t sum = 0;
    for (uint64_t round = 0; round < workload->scale_thousandths; round += ROUNDS_A_TREE)
        sum = sum * 31 + sum_of(build((int32_t)round, DEPTH));
    return sum;
}
