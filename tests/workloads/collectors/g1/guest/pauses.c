/* Scenarios about g1's kinds of collection, and its refinement. */
#include "tests/workloads/spaces/software/guest/software.h"

static uint64_t kind_of(ref object)
{
    return region_of((uint64_t)object)->kind;
}

/* The argument is collector.tenure_age. */
SCENARIO(ages)
{
    ref *object = root_push(tagged(0, 3, 7));
    EXPECT(kind_of(*object) == REGION_EDEN);
    for (uint64_t age = 0; age <= scenario_argument(workload); age++) {
        run_cycle(COLLECTION_YOUNG);
        EXPECT(kind_of(*object) == (age < scenario_argument(workload) ? REGION_SURVIVOR : REGION_OLD));
    }
    ref tenured = *object;
    run_cycle(COLLECTION_YOUNG);
    EXPECT(*object == tenured && tag_of(tenured) == 7);
    return 0;
}

/* Three in four old objects die. With the argument 0 a marking and mixed pauses follow, and with 1 a full collection.
 */
SCENARIO(thins_old_space)
{
    uint64_t count = 1024;
    ref *array = root_push(allocate(count, 0));
    for (uint64_t i = 0; i < count; i++) {
        ref object = tagged(0, 31, i);
        store_ref(*array, i, object);
    }
    collect_garbage();
    for (uint64_t i = 0; i < count; i++)
        if (i % 4)
            store_ref(*array, i, NULL);
    run_cycle(COLLECTION_YOUNG);

    uint64_t used_bytes = heap_budget.used_bytes;
    measured_region_begin();
    if (scenario_argument(workload)) {
        collect_garbage();
    } else {
        run_cycle(COLLECTION_OLD);
        for (unsigned i = 0; i < 8; i++)
            run_cycle(COLLECTION_YOUNG);
    }
    measured_region_end();
    EXPECT(used_bytes - heap_budget.used_bytes > count * 256 / 2);
    for (uint64_t i = 0; i < count; i += 4)
        EXPECT(tag_of(load_ref(*array, i)) == i);
    return 0;
}

/* Eden holds the room that a large object needs, and all of it is garbage. */
SCENARIO(crowds_out_a_large_object)
{
    while (heap_budget.used_bytes < heap_budget.limit_bytes * 55 / 100)
        allocate(0, 1000);
    allocate(0, heap_budget.limit_bytes * 38 / 100);
    return 0;
}

/*
 * A buffer has one entry, and is handed in by the next. Two cards are dirtied in turn, each once refinement has had
 * time to clean it; and then only the remembered sets, or the hot cards, lead to the young objects.
 */
SCENARIO(dirties_two_cards)
{
    uint64_t apart = 512;
    ref *holder = root_push(allocate(apart + 1, 0));
    collect_garbage();
    measured_region_begin();
    uint64_t stores = scenario_argument(workload);
    for (uint64_t i = 0; i < stores; i++) {
        ref object = tagged(0, 1, i);
        store_ref(*holder, i % 2 * apart, object);
        sleep_until(clock_cycles() + 50000);
    }
    run_cycle(COLLECTION_YOUNG);
    EXPECT(tag_of(load_ref(*holder, 0)) == stores - 2 && tag_of(load_ref(*holder, apart)) == stores - 1);
    return 0;
}
