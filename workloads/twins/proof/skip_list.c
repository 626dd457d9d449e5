/* The twin of SkipList.java. */
#include "../twin.h"

enum {
    LEVELS = 8,
    KEYS = 16384,
    STEPS = 128,
};

enum {
    NODE_RIGHT,
    NODE_DOWN,
    NODE_SLOTS
};

enum {
    PATH_NODE,
    PATH_ABOVE,
    PATH_SLOTS
};

static ref search(ref head, int32_t key)
{
    ref *path = root_push(NULL);
    ref *held = root_push(NULL);
    for (ref node = head; node; node = load_ref(*held, NODE_DOWN)) {
        for (ref right = load_ref(node, NODE_RIGHT); right && int_field(right) < key;
             right = load_ref(right, NODE_RIGHT))
            node = right;
        *held = node;
        ref step = new_object(PATH_SLOTS, 0);
        store_ref(step, PATH_NODE, *held);
        store_ref(step, PATH_ABOVE, *path);
        *path = step;
    }
    ref result = *path;
    root_pop(2);
    return result;
}

static void insert(ref head, int32_t key, int height)
{
    ref *below = root_push(NULL);
    ref *path = root_push(search(head, key));
    for (int level = 0; level < height; level++) {
        ref node = new_object(NODE_SLOTS, 0);
        ref left = load_ref(*path, PATH_NODE);
        set_int_field(node, key);
        store_ref(node, NODE_DOWN, *below);
        store_ref(node, NODE_RIGHT, load_ref(left, NODE_RIGHT));
        store_ref(left, NODE_RIGHT, node);
        *below = node;
        *path = load_ref(*path, PATH_ABOVE);
    }
    root_pop(2);
}

static int remove_key(ref head, int32_t key)
{
    int height = 0;
    for (ref path = search(head, key); path; path = load_ref(path, PATH_ABOVE)) {
        ref left = load_ref(path, PATH_NODE);
        ref node = load_ref(left, NODE_RIGHT);
        if (!node || int_field(node) != key)
            break;
        store_ref(left, NODE_RIGHT, load_ref(node, NODE_RIGHT));
        height++;
    }
    return height;
}

static int32_t key_of(uint64_t step)
{
    return (int32_t)(step * 0x9e3779b1);
}

uint64_t workload_main(const struct workload *workload)
{
    ref *head = root_push(NULL);
    for (int level = 0; level < LEVELS; level++) {
        ref node = new_object(NODE_SLOTS, 0);
        store_ref(node, NODE_DOWN, *head);
        *head = node;
    }
    uint64_t random = 1;
    uint64_t sum = 0;
    for (uint64_t step = 0; step < workload->scale_thousandths * STEPS; step++) {
        int height = 1;
        while (draw(&random, 3) == 0 && height < LEVELS)
            height++;
        insert(*head, key_of(step), height);
        if (step >= KEYS)
            sum = sum * 31 + remove_key(*head, key_of(step - KEYS));
    }
    root_pop(1);
    return sum;
}
