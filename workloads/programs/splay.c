/*
 * After the splay benchmark of V8 and Octane: long-lived splay trees (Sleator and Tarjan) whose nodes carry payloads.
 * Each step inserts a key and removes another, and reshapes the tree on the way. A tree has one owner and its own
 * sequence of keys, so its history does not depend on the threads.
 */
#include "workloads/programs/records.h"

enum {
    NODES = 16384,
    STEPS = 64000,
    MAX_TREES = 64,
    MIN_TREE_NODES = 32, /* unless there is only one tree */
    PAYLOAD_DEPTH = 2,
    LEAF_WORDS = 5,
    TREE_NUMBER_SHIFT = 48,
};

enum {
    LEFT,
    RIGHT,
    PAYLOAD,
    NODE_SLOTS,
};

static inline uint64_t key_of(ref node)
{
    return load_word(node, 0);
}

static ref new_payload(uint64_t seed, uint64_t depth)
{
    if (depth == 0)
        return record_new(0, LEAF_WORDS, seed);
    ref *halves = root_push(new_payload(2 * seed + LEFT, depth - 1));
    root_push(new_payload(2 * seed + RIGHT, depth - 1));
    ref pair = allocate(2, 0);
    store_ref(pair, LEFT, halves[LEFT]);
    store_ref(pair, RIGHT, halves[RIGHT]);
    root_pop(2);
    return pair;
}

static void check_payload(ref payload, uint64_t seed, uint64_t depth)
{
    insist(payload != NULL, "a splay node has lost part of its payload");
    if (depth == 0) {
        insist(record_seed(payload) == seed, "a splay node has another's payload");
        return;
    }
    check_payload(load_ref(payload, LEFT), 2 * seed + LEFT, depth - 1);
    check_payload(load_ref(payload, RIGHT), 2 * seed + RIGHT, depth - 1);
}

static uint64_t checked_key(ref node)
{
    check_payload(load_ref(node, PAYLOAD), key_of(node), PAYLOAD_DEPTH);
    return key_of(node);
}

static inline size_t side_for(uint64_t key, ref node)
{
    return key > key_of(node) ? RIGHT : LEFT;
}

/* Top-down, for a key that is not in the tree. Returns the new root, which is one of the key's two neighbours. */
static ref splay(ref node, uint64_t key)
{
    /* The nodes passed so far form a tree on each side, which grows at its inner edge. */
    ref tops[2] = {NULL, NULL};
    ref edges[2] = {NULL, NULL};
    for (;;) {
        size_t side = side_for(key, node);
        ref child = load_ref(node, side);
        if (child != NULL && side_for(key, child) == side) {
            store_ref(node, side, load_ref(child, !side));
            store_ref(child, !side, node);
            node = child;
            child = load_ref(node, side);
        }
        if (child == NULL)
            break;
        if (edges[!side] != NULL)
            store_ref(edges[!side], side, node);
        else
            tops[!side] = node;
        edges[!side] = node;
        node = child;
    }
    for (size_t side = LEFT; side <= RIGHT; side++) {
        if (edges[side] != NULL) {
            store_ref(edges[side], !side, load_ref(node, side));
            store_ref(node, side, tops[side]);
        }
    }
    return node;
}

static void insert(ref *tree, uint64_t key)
{
    ref *payload = root_push(new_payload(key, PAYLOAD_DEPTH));
    ref node = allocate(NODE_SLOTS, sizeof key);
    store_word(node, 0, key);
    store_ref(node, PAYLOAD, *payload);
    root_pop(1);
    if (*tree != NULL) {
        ref neighbour = splay(*tree, key);
        size_t side = side_for(key, neighbour);
        store_ref(node, side, load_ref(neighbour, side));
        store_ref(neighbour, side, NULL);
        store_ref(node, !side, neighbour);
    }
    *tree = node;
}

/* Returns its key. Before the least comes the greatest: otherwise keys would drift up, and new nodes die at once. */
static uint64_t remove_predecessor(ref root)
{
    size_t side = load_ref(root, LEFT) != NULL ? LEFT : RIGHT;
    insist(load_ref(root, side) != NULL, "a splay tree has lost its nodes");
    ref greatest = splay(load_ref(root, side), UINT64_MAX);
    store_ref(root, side, load_ref(greatest, LEFT));
    return checked_key(greatest);
}

/* Takes the tree apart in order of keys, and returns their sum. */
static uint64_t dismantle(ref *tree, uint64_t nodes)
{
    uint64_t sum = 0;
    for (uint64_t previous = 0; nodes > 0; nodes--) {
        safepoint_poll();
        insist(*tree != NULL, "a splay tree has lost nodes");
        ref least = splay(*tree, 0);
        insist(key_of(least) >= previous, "a splay tree is out of order");
        previous = checked_key(least);
        sum += previous;
        *tree = load_ref(least, RIGHT);
    }
    insist(*tree == NULL, "a splay tree has gained nodes");
    return sum;
}

static uint64_t work(const struct workload *workload, const struct crew *everyone)
{
    uint64_t all_nodes = scaled_size(workload, NODES);
    uint64_t tree_count = smaller(MAX_TREES, (all_nodes + MIN_TREE_NODES - 1) / MIN_TREE_NODES);
    uint64_t nodes = all_nodes / tree_count;
    uint64_t steps = scaled_work(workload, STEPS) / tree_count;

    struct range mine = crew_share(everyone, tree_count);
    ref *trees[MAX_TREES];
    for (uint64_t tree = mine.begin; tree < mine.end; tree++)
        trees[tree] = root_push(NULL);

    struct books books = {0};
    for (uint64_t step = 0; mine.begin < mine.end && step < nodes + steps; step++) {
        for (uint64_t tree = mine.begin; tree < mine.end; tree++) {
            uint64_t key = scramble(tree << TREE_NUMBER_SHIFT | step);
            insert(trees[tree], key);
            books.put_in += key;
            if (step >= nodes)
                books.taken_out += remove_predecessor(*trees[tree]);
        }
    }

    crew_meet(everyone);
    for (uint64_t tree = mine.begin; tree < mine.end; tree++)
        books.taken_out += dismantle(trees[tree], nodes);
    root_pop(mine.end - mine.begin);
    return books_close(everyone, &books);
}

uint64_t run_splay(const struct workload *workload)
{
    return crew_run(workload, work);
}
