/* What each of the mutator's primitives is for. */
#include "tests/workloads/collectors/steele/guest/phases.h"

enum {
    WORDS = 120,
    LARGE_SLOTS = 200,
};

/* The only reference moves from the far end of a list, which marking has not reached, to a stack, which it has. */
SCENARIO(hides_in_a_scanned_stack)
{
    ref *list = root_push(tagged(0, WORDS, 7));
    push_node(list, 1, 0);
    /* Nothing moves before marking ends. */
    ref last = *list;
    for (uint64_t i = 1; i < 200; i++)
        push_node(list, 1, i);
    uint64_t ticket = request_cycle(COLLECTION_OLD);
    await_stack_scan();
    ref *hidden = root_push(load_ref(last, 0));
    store_ref(last, 0, NULL);
    EXPECT(!is_marked_cell((uint64_t)last));
    await_cycle(COLLECTION_OLD, ticket);
    EXPECT(tag_of(*hidden) == 7);
    return 0;
}

static void publish_a_marked_box(ref *unused, uint64_t slots)
{
    (void)unused;
    request_cycle(COLLECTION_OLD);
    await_stack_scan();
    store_ref(statics(), 0, allocate(slots, 0));
}

/*
 * The only reference moves from a stack that has not been scanned to an object that was made marked. The argument
 * is 0 for a store, 1 for a compare-and-swap, and 2 for a store into a large object.
 */
SCENARIO(hides_in_a_marked_object)
{
    uint64_t way = scenario_argument(workload);
    ref *hidden = root_push(tagged(0, WORDS, 7));
    struct thread *other = thread_start(publish_a_marked_box, NULL, way == 2 ? LARGE_SLOTS : 1);
    ref box;
    while (!(box = load_ref(statics(), 0)))
        continue;
    EXPECT(is_marked_cell((uint64_t)box) && !current_thread->gc.STACK_IS_DONE);
    if (way == 1)
        EXPECT(cas_ref(box, 0, NULL, *hidden));
    else
        store_ref(box, 0, *hidden);
    EXPECT(way != 2 || is_marked_cell((uint64_t)box));
    *hidden = NULL;
    thread_join(other);
    await_cycle(COLLECTION_OLD, 1);
    EXPECT(tag_of(load_ref(load_ref(statics(), 0), 0)) == 7);
    return 0;
}

/* Safepoint. A new root, whose object is above garbage in its space. */
static ref *push_movable(void)
{
    tagged(1, WORDS, 0);
    return root_push(tagged(1, WORDS, 7));
}

/* Safepoint. Returns the new name of what is in the root, which keeps the old one until the next. */
static ref move(const ref *root)
{
    begin_relocation();
    await_heap_update();
    ref copy = (ref)normalize((uint64_t)*root);
    EXPECT(copy != *root);
    return copy;
}

SCENARIO(reads_by_the_old_name)
{
    ref *old = push_movable();
    store_word(move(old), 0, 9);
    EXPECT(tag_of(*old) == 9);
    return 0;
}

SCENARIO(stores_the_old_name)
{
    ref *object = push_movable();
    move(object);
    store_ref(statics(), 0, *object);
    await_cycle(COLLECTION_OLD, 1);
    EXPECT(load_ref(statics(), 0) == *object && tag_of(*object) == 7);
    return 0;
}

/* It counts in the object until that has moved, so some write falls within the copying. */
SCENARIO(writes_during_the_copy)
{
    ref *object = push_movable();
    uint64_t ticket = begin_relocation();
    uint64_t count = 0;
    for (; normalize((uint64_t)*object) == (uint64_t)*object; count++)
        store_word(*object, 1, load_word(*object, 1) + 1);
    await_cycle(COLLECTION_OLD, ticket);
    EXPECT(load_word(*object, 1) == count);
    return 0;
}

SCENARIO(compares_both_names)
{
    ref *old = push_movable();
    ref copy = move(old);
    EXPECT(same_object(*old, copy) && same_object(copy, *old));
    EXPECT(!same_object(*old, statics()) && !same_object(*old, NULL) && !same_object(NULL, copy));
    return 0;
}

SCENARIO(swaps_by_the_old_name)
{
    ref *old = push_movable();
    store_ref(statics(), 0, *old);
    move(old);
    EXPECT(!cas_ref(statics(), 0, NULL, NULL) && !cas_ref(statics(), 0, statics(), NULL));
    EXPECT(cas_ref(statics(), 0, *old, NULL) && !load_ref(statics(), 0));
    return 0;
}
