/*
 * Positions are numbered as in a binary heap: the root is 1, and the children of p are 2p and 2p + 1. A crew cuts a
 * tree a few levels below the root. Rank 0 sees to the crown, and the pieces below the cut are dealt out to all.
 */
#include "workloads/programs/trees.h"

enum {
    LEFT,
    RIGHT,
    CHILDREN,

    PIECES_PER_MEMBER = 4,     /* at least, so that shares are about even when a crew's size is no power of two */
    MIN_NODES_PER_WORKER = 32, /* with fewer, a crew would do little but meet */
    UNPOLLED_DEPTH = 4,        /* a walk polls once for each subtree of this depth */
};

uint64_t tree_scaled_depth(const struct workload *workload, uint64_t full_depth)
{
    uint64_t depth = full_depth;
    while (tree_nodes(depth) > scaled_size(workload, tree_nodes(full_depth)))
        depth--;
    return depth;
}

static inline ref new_node(const struct tree_plan *plan, uint64_t position)
{
    ref node =
        plan->is_long_lived ? allocate_long_lived(CHILDREN, sizeof(uint64_t)) : allocate(CHILDREN, sizeof(uint64_t));
    store_word(node, 0, plan->seed + position);
    return node;
}

/* Pops the two children off the roots. */
static inline ref new_parent(const struct tree_plan *plan, uint64_t position, const ref *children)
{
    ref node = new_node(plan, position);
    store_ref(node, LEFT, children[LEFT]);
    store_ref(node, RIGHT, children[RIGHT]);
    root_pop(CHILDREN);
    return node;
}

static ref grow_up(const struct tree_plan *plan, uint64_t position, uint64_t depth)
{
    if (depth == 0)
        return new_node(plan, position);
    ref *children = root_push(grow_up(plan, 2 * position + LEFT, depth - 1));
    root_push(grow_up(plan, 2 * position + RIGHT, depth - 1));
    return new_parent(plan, position, children);
}

static ref grow_crown_up(const struct tree_plan *plan, uint64_t position, const ref *pieces)
{
    uint64_t count = reference_count(*pieces);
    if (position >= count)
        return load_ref(*pieces, position - count);
    ref *children = root_push(grow_crown_up(plan, 2 * position + LEFT, pieces));
    root_push(grow_crown_up(plan, 2 * position + RIGHT, pieces));
    return new_parent(plan, position, children);
}

static void grow_down(const struct tree_plan *plan, uint64_t position, uint64_t depth, ref node)
{
    if (depth == 0)
        return;
    ref *parent = root_push(node);
    for (uint64_t side = LEFT; side <= RIGHT; side++) {
        ref child = new_node(plan, 2 * position + side);
        store_ref(*parent, side, child);
    }
    for (uint64_t side = LEFT; depth > 1 && side <= RIGHT; side++)
        grow_down(plan, 2 * position + side, depth - 1, load_ref(*parent, side));
    root_pop(1);
}

static uint64_t cut_level(const struct crew *crew, uint64_t depth)
{
    uint64_t level = 0;
    while (crew->size > 1 && level < depth && UINT64_C(1) << level < crew->size * PIECES_PER_MEMBER)
        level++;
    return level;
}

static inline ref child_of(ref node, uint64_t side)
{
    ref child = load_ref(node, side);
    insist(child != NULL, "a tree has lost a subtree");
    return child;
}

static ref descend(ref node, uint64_t level, uint64_t piece)
{
    while (level-- > 0)
        node = child_of(node, piece >> level & 1);
    return node;
}

static void build_bottom_up(const struct crew *crew, const struct tree_plan *plan, ref *root)
{
    uint64_t level = cut_level(crew, plan->depth);
    uint64_t pieces = UINT64_C(1) << level;
    if (crew->rank == 0)
        *root = allocate(pieces, 0);
    crew_broadcast(crew, root);
    struct range mine = crew_share(crew, pieces);
    for (uint64_t piece = mine.begin; piece < mine.end; piece++) {
        ref subtree = grow_up(plan, pieces + piece, plan->depth - level);
        store_ref(*root, piece, subtree);
    }
    crew_meet(crew);
    if (crew->rank == 0)
        *root = grow_crown_up(plan, 1, root);
    crew_broadcast(crew, root);
}

static void build_top_down(const struct crew *crew, const struct tree_plan *plan, ref *root)
{
    uint64_t level = cut_level(crew, plan->depth);
    uint64_t pieces = UINT64_C(1) << level;
    if (crew->rank == 0) {
        *root = new_node(plan, 1);
        grow_down(plan, 1, level, *root);
    }
    crew_broadcast(crew, root);
    struct range mine = crew_share(crew, pieces);
    for (uint64_t piece = mine.begin; piece < mine.end; piece++)
        grow_down(plan, pieces + piece, plan->depth - level, descend(*root, level, piece));
    crew_meet(crew);
}

void tree_build(const struct crew *crew, const struct tree_plan *plan, ref *root)
{
    if (crew->size > 1 && plan->order == TREE_BOTTOM_UP) {
        build_bottom_up(crew, plan, root);
    } else if (crew->size > 1) {
        build_top_down(crew, plan, root);
    } else if (plan->order == TREE_BOTTOM_UP) {
        *root = grow_up(plan, 1, plan->depth);
    } else {
        *root = new_node(plan, 1);
        grow_down(plan, 1, plan->depth, *root);
    }
}

static inline uint64_t sum_node(uint64_t seed, uint64_t position, ref node)
{
    uint64_t label = load_word(node, 0);
    insist(label == seed + position, "a tree node has the wrong label");
    return label * position;
}

static uint64_t sum_unpolled(uint64_t seed, uint64_t position, uint64_t depth, ref node)
{
    uint64_t sum = sum_node(seed, position, node);
    if (depth == 0) {
        insist(load_ref(node, LEFT) == NULL && load_ref(node, RIGHT) == NULL, "a tree's leaf has a child");
        return sum;
    }
    sum += sum_unpolled(seed, 2 * position + LEFT, depth - 1, child_of(node, LEFT));
    return sum + sum_unpolled(seed, 2 * position + RIGHT, depth - 1, child_of(node, RIGHT));
}

/* Leaves out the positions from `end` on. */
static uint64_t sum_subtree(uint64_t seed, uint64_t position, uint64_t depth, ref node, uint64_t end)
{
    if (position >= end)
        return 0;
    if (depth <= UNPOLLED_DEPTH && position << depth < end)
        return sum_unpolled(seed, position, depth, node);
    ref *parent = root_push(node);
    uint64_t sum = sum_node(seed, position, node);
    for (uint64_t side = LEFT; side <= RIGHT; side++) {
        safepoint_poll();
        sum += sum_subtree(seed, 2 * position + side, depth - 1, child_of(*parent, side), end);
    }
    root_pop(1);
    return sum;
}

uint64_t tree_sum(const struct crew *crew, const struct tree_plan *plan, const ref *root)
{
    uint64_t level = cut_level(crew, plan->depth);
    uint64_t pieces = UINT64_C(1) << level;
    uint64_t sum = crew->rank == 0 ? sum_subtree(plan->seed, 1, plan->depth, *root, pieces) : 0;
    struct range mine = crew_share(crew, pieces);
    for (uint64_t piece = mine.begin; piece < mine.end; piece++) {
        safepoint_poll();
        sum += sum_subtree(plan->seed, pieces + piece, plan->depth - level, descend(*root, level, piece), UINT64_MAX);
    }
    return sum;
}

static uint64_t churn(const struct crew *workers, struct tree_plan plan, uint64_t count, uint64_t live_depth)
{
    uint64_t crews = smaller(smaller(workers->size, count), UINT64_C(1) << (live_depth - plan.depth));
    uint64_t index;
    struct crew crew = crew_divide(workers, crews, &index);
    uint64_t first_seed = scramble(plan.seed);
    uint64_t sum = 0;
    ref *root = root_push(NULL);
    for (uint64_t tree = index; tree < count; tree += crews) {
        plan.seed = scramble(first_seed + tree);
        tree_build(&crew, &plan, root);
        sum += tree_sum(&crew, &plan, root);
        *root = NULL;
    }
    root_pop(1);
    return sum;
}

uint64_t tree_churn(const struct crew *everyone, struct tree_plan plan, uint64_t count, uint64_t live_depth)
{
    struct crew workers = *everyone;
    workers.size = smaller(everyone->size, tree_nodes(live_depth) / MIN_NODES_PER_WORKER + 1);
    uint64_t sum = workers.rank < workers.size ? churn(&workers, plan, count, live_depth) : 0;
    crew_meet(everyone);
    return sum;
}
