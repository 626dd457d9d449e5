/* Allocation-heavy: short-lived binary trees beside a long-lived one, under a copying collector. */
#include <stddef.h>

#include "workloads/yardsticks/yardstick.h"

struct node {
    struct node *forward, *left, *right;
    uint64_t value;
};

enum {
    SPACE_NODES = 1 << 17,
    KEPT_DEPTH = 14,
    TEMPORARY_DEPTH = 7,
    ROUNDS = 3000,
};

static struct node spaces[2][SPACE_NODES];
static struct node *top, *limit, *roots[64];
static int current_space, root_count;

static struct node *forward(struct node *node)
{
    if (!node)
        return NULL;
    if (!node->forward) {
        *top = *node;
        node->forward = top++;
    }
    return node->forward;
}

/* Cheney's breadth-first copy. */
static void collect(void)
{
    current_space ^= 1;
    top = spaces[current_space];
    struct node *scan = top;
    limit = top + SPACE_NODES;
    for (int i = 0; i < root_count; i++)
        roots[i] = forward(roots[i]);
    for (; scan < top; scan++) {
        scan->left = forward(scan->left);
        scan->right = forward(scan->right);
    }
}

/* Leaves the new tree on the root stack. */
static void build(int depth, uint64_t value)
{
    if (depth) {
        build(depth - 1, value * 2);
        build(depth - 1, value * 2 + 1);
    }
    if (top == limit)
        collect();
    struct node *node = top++;
    node->forward = NULL;
    node->right = depth ? roots[--root_count] : NULL;
    node->left = depth ? roots[--root_count] : NULL;
    node->value = value;
    roots[root_count++] = node;
}

static uint64_t sum(const struct node *node)
{
    return node ? node->value + 3 * sum(node->left) + sum(node->right) : 0;
}

static uint64_t run(void)
{
    top = spaces[0];
    limit = top + SPACE_NODES;
    build(KEPT_DEPTH, 1);
    uint64_t checksum = 0;
    for (uint64_t i = 0; i < (uint64_t)ROUNDS * SCALE; i++) {
        build(TEMPORARY_DEPTH, i);
        checksum = checksum * 31 + sum(roots[--root_count]);
    }
    return checksum + sum(roots[0]);
}
