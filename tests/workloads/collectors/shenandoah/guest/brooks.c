/* What the Brooks barriers are for. Each scenario meets both copies of an object, by holding a phase open. */
#include "tests/workloads/spaces/software/guest/software.h"

enum {
    COUNT = 8,
    WORDS = 1000,
    LOCK_WORD = 1,
};

static uint64_t ticket;

/* Safepoint. Returns an array whose first object is in the collection set, and which has not been updated. */
static ref *begin_evacuation(void)
{
    push_list(500, 1);
    ref *array = push_sparse_array(COUNT, WORDS);
    ticket = request_cycle(COLLECTION_OLD);
    await_mode(BARRIERS_EVACUATING, ticket);
    EXPECT(is_chosen((uint64_t)load_ref(*array, 0)));
    return array;
}

static ref await_copy(ref object)
{
    while (newest_copy(object) == object)
        continue;
    return newest_copy(object);
}

SCENARIO(reads_by_the_old_name)
{
    ref old = load_ref(*begin_evacuation(), 0);
    store_word(await_copy(old), 0, 9);
    EXPECT(tag_of(old) == 9);
    return 0;
}

/* It writes to every object again and again until the last has been copied, so some write falls within a copying. */
SCENARIO(writes_during_the_copy)
{
    ref *array = begin_evacuation();
    uint64_t rounds = 0;
    for (bool is_moving = true; is_moving; rounds++) {
        is_moving = false;
        for (uint64_t i = 0; i < COUNT; i++) {
            ref object = load_ref(*array, i);
            is_moving |= is_chosen((uint64_t)newest_copy(object));
            store_word(object, 1, load_word(object, 1) + 1);
        }
    }
    await_cycle(COLLECTION_OLD, ticket);
    for (uint64_t i = 0; i < COUNT; i++)
        EXPECT(load_word(load_ref(*array, i), 1) == rounds);
    return 0;
}

/* Roots are updated last, so one keeps the old name until the update has passed the slot. The argument is a way. */
SCENARIO(stores_the_old_name)
{
    ref *array = begin_evacuation();
    ref *old = root_push(load_ref(*array, 0));
    await_mode(BARRIERS_UPDATING, ticket);
    while (load_ref(*array, 0) == *old)
        continue;
    if (scenario_argument(workload) == BY_CAS)
        EXPECT(cas_ref(*array, 0, load_ref(*array, 0), *old));
    else
        store_ref(*array, 0, *old);
    await_cycle(COLLECTION_OLD, ticket);
    EXPECT(load_ref(*array, 0) == *old && tag_of(*old) == 0);
    return 0;
}

SCENARIO(compares_both_names)
{
    ref *array = begin_evacuation();
    ref old = load_ref(*array, 0);
    ref copy = await_copy(old);
    EXPECT(same_object(old, copy) && same_object(copy, old));
    EXPECT(!same_object(old, load_ref(*array, 1)) && !same_object(old, NULL) && !same_object(NULL, copy));
    return 0;
}

SCENARIO(swaps_by_either_name)
{
    ref *array = begin_evacuation();
    ref old = load_ref(*array, 0);
    ref copy = await_copy(old);
    EXPECT(!cas_ref(*array, 0, load_ref(*array, 1), NULL) && !cas_ref(*array, 0, NULL, NULL));
    EXPECT(cas_ref(*array, 0, copy, copy) && load_ref(*array, 0) == copy);
    EXPECT(cas_ref(*array, 0, old, NULL) && !cas_ref(*array, 0, old, old));
    EXPECT(cas_ref(old, 0, NULL, old) && load_ref(copy, 0) == copy);
    return 0;
}

static void count_under_lock(ref *array, uint64_t unused)
{
    (void)unused;
    ref *object = root_push(load_ref(*array, 0));
    object_lock(object, LOCK_WORD);
    EXPECT(tag_of(*object) == 1);
    store_word(*object, 0, 2);
    object_unlock(*object, LOCK_WORD);
}

/* The lock is taken by the old name, and another thread waits for it while the cycle ends. */
SCENARIO(locks_what_moves)
{
    ref *array = begin_evacuation();
    ref old = load_ref(*array, 0);
    ref *object = root_push(old);
    object_lock(object, LOCK_WORD);
    EXPECT(newest_copy(*object) != old);
    uint64_t held = load_word(*object, LOCK_WORD);
    struct thread *waiter = thread_start(count_under_lock, *array, 0);
    while (load_word(*object, LOCK_WORD) == held)
        safepoint_poll();
    await_cycle(COLLECTION_OLD, ticket);
    store_word(*object, 0, 1);
    object_unlock(*object, LOCK_WORD);
    thread_join(waiter);
    EXPECT(tag_of(*object) == 2 && !load_word(*object, LOCK_WORD));
    return 0;
}
