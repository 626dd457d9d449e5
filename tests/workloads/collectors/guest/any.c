/* Scenarios that any collector must pass. */
#include "tests/workloads/collectors/guest/cycles.h"
#include "workloads/spaces/large_space.h"

SETTING(heap_bytes, "heap.size");

extern struct large_space large_objects;

/* Each has a young child, and is filled so that the next owner of its space would notice if that were not cleared. */
SCENARIO(churns_large_objects)
{
    uint64_t random = 1;
    uint64_t highest = 0;
    uint64_t kept = 8;
    for (uint64_t i = 0; i < scenario_argument(workload); i++) {
        uint64_t slots = 65 + draw(&random, 1000);
        uint64_t words = 1 + draw(&random, 1000);
        ref *child = root_push(tagged(0, 1, i));
        ref object = allocate(slots, words * WORD_BYTES);
        for (uint64_t slot = 0; slot < slots; slot += LINE_WORDS)
            EXPECT(cas_ref(object, slot, NULL, *child));
        for (uint64_t word = 0; word < words; word += LINE_WORDS)
            EXPECT(cas_word(object, word, 0, UINT64_MAX));
        root_pop(1);
        highest = most(highest, without_colour((uint64_t)object));
        ref oldest = load_ref(statics(), i % kept);
        EXPECT(i < kept || tag_of(load_ref(oldest, 64)) == i - kept);
        store_ref(statics(), i % kept, object);
    }
    EXPECT(highest - large_objects.base < 2 * heap_bytes.value);
    return 0;
}

/* The argument is the objects' number of scalar words. They fill 80% of heap.size, and each is then replaced. */
SCENARIO(fills_the_heap)
{
    uint64_t words = scenario_argument(workload);
    uint64_t count = heap_bytes.value * 8 / 10 / header_object_bytes(new_header(1, words * WORD_BYTES));
    ref *list = push_list(count, words);
    for (ref *before = root_push(*list); load_ref(*before, 0); *before = load_ref(*before, 0)) {
        ref node = tagged(1, words, tag_of(*before) - 1);
        store_ref(node, 0, load_ref(load_ref(*before, 0), 0));
        store_ref(*before, 0, node);
    }
    expect_list(list, count);
    return 0;
}

/* The argument is as above. */
SCENARIO(overfills_the_heap)
{
    uint64_t words = scenario_argument(workload);
    push_list(heap_bytes.value / (words * WORD_BYTES) + 1, words);
    return 0;
}

static struct lock list_lock;
static uint64_t list_length;

static void add_under_lock(ref *box, uint64_t count)
{
    ref *list = root_push(NULL);
    for (uint64_t i = 0; i < count; i++) {
        lock_acquire(&list_lock);
        *list = load_ref(*box, 0);
        push_node(list, 1, list_length++);
        store_ref(*box, 0, *list);
        lock_release(&list_lock);
        allocate(0, i % 8 ? 200 : 2000);
    }
}

static void start_children(ref *box, uint64_t rounds)
{
    for (uint64_t round = 0; round < rounds; round++)
        thread_join(thread_start(add_under_lock, *box, 10));
}

/* Four parents start and join short-lived threads, which queue for a lock that is held across safepoints. */
SCENARIO(comes_and_goes)
{
    uint64_t rounds = scenario_argument(workload);
    ref *box = root_push(allocate(1, 0));
    struct thread *parents[4];
    for (unsigned i = 0; i < 4; i++)
        parents[i] = thread_start(start_children, *box, rounds);
    for (unsigned i = 0; i < 4; i++)
        thread_join(parents[i]);
    expect_list(root_push(load_ref(*box, 0)), 4 * rounds * 10);
    return 0;
}

/*
 * Several arrays name the same big objects in the same order, so the workers that scan them meet at each while it is
 * being copied. Its one child is in the slot that is copied last.
 */
SCENARIO(shares_what_moves)
{
    uint64_t arrays = 8;
    uint64_t count = 32;
    ref *first = root_push(allocate(count, 0));
    for (uint64_t i = 1; i < arrays; i++)
        root_push(allocate(count, 0));
    ref *child = root_push(NULL);
    for (uint64_t i = 0; i < count; i++) {
        *child = tagged(0, 1, i);
        ref shared = allocate(SMALL_OBJECT_MAX_REFERENCES, 0);
        store_ref(shared, 0, *child);
        for (uint64_t j = 0; j < arrays; j++)
            store_ref(first[j], i, shared);
        allocate(0, 1500);
        allocate(0, 1500);
    }
    run_cycle(COLLECTION_OLD);
    for (uint64_t i = 0; i < count; i++) {
        EXPECT(tag_of(load_ref(load_ref(*first, i), 0)) == i);
        for (uint64_t j = 0; j < arrays; j++)
            EXPECT(load_ref(first[j], i) == load_ref(*first, i));
    }
    return 0;
}

/*
 * Only two of these fit in a buffer of 4KiB, so their regions look worth evacuating, but the copies need far more room
 * than their bytes. They are named by one another, by a large object and by a root.
 */
SCENARIO(overflows_the_reserve)
{
    uint64_t words = 170;
    uint64_t count = heap_bytes.value * 7 / 10 / (words * WORD_BYTES);
    ref *index = root_push(allocate(count, 0));
    ref *list = root_push(NULL);
    for (uint64_t i = 0; i < count; i++) {
        push_node(list, words, i);
        store_word(*list, words - 1, ~i);
        store_ref(*index, i, *list);
    }
    expect_list(list, count);
    for (uint64_t i = count; i-- > 0; *list = load_ref(*list, 0))
        EXPECT(same_object(*list, load_ref(*index, i)) && load_word(*list, words - 1) == ~i);
    return 0;
}
