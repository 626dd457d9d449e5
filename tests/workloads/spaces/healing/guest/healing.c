/* Self-healing and relocation under pauseless and zgc. */
#include "tests/workloads/spaces/coloured/guest/moments.h"

/* The argument is a moment. Only the loads are measured: three of each slot. */
SCENARIO(loads_again_and_again)
{
    ref *roots = push_unhealed_array(scenario_argument(workload));
    measured_region_begin();
    for (uint64_t i = 0; i < 3 * COUNT; i++) {
        ref object = load_ref(roots[0], i % COUNT);
        EXPECT(object == plain_load(roots[0], i % COUNT) && tag_of(object) == i % COUNT);
    }
    measured_region_end();
    EXPECT(plain_load(roots[0], 0) == roots[1]);
    return 0;
}

/* Safepoint. Allocates as much as a sparse array does, and says whether any of it was in the region. */
static bool allocation_reaches(const struct region *region)
{
    bool reaches = false;
    for (uint64_t i = 0; i < 9 * COUNT; i++)
        reaches |= region_of(without_colour((uint64_t)allocate(0, WORDS * WORD_BYTES))) == region;
    return reaches;
}

/* The argument says whether to go on through the next marking. */
SCENARIO(frees_memory_then_addresses)
{
    ref *array = push_sparse_array(COUNT, WORDS);
    const struct region *region = region_of(without_colour((uint64_t)load_ref(*array, 0)));
    uint64_t used_bytes = heap_budget.used_bytes;
    run_cycle(COLLECTION_OLD);
    EXPECT(region_of(without_colour((uint64_t)plain_load(*array, 0))) == region);
    EXPECT(heap_budget.used_bytes < used_bytes / 2);
    EXPECT(!allocation_reaches(region));
    if (scenario_argument(workload)) {
        run_cycle(COLLECTION_OLD);
        EXPECT(allocation_reaches(region));
    }
    EXPECT(tag_of(load_ref(*array, 1)) == 1);
    return 0;
}

/*
 * Under pauseless. The collector's threads copy nothing until this one has answered, and it meets one object by a load
 * and one by a store through a root that is still stale.
 */
SCENARIO(copies_for_itself)
{
    ref *array = push_sparse_array(COUNT, WORDS);
    ref *stale = root_push(load_ref(*array, 0));
    ref other = load_ref(*array, 1);
    store_ref(statics(), 0, other);
    await_protection();
    ref holder = statics();
    measured_region_begin();
    EXPECT(tag_of(load_ref(holder, 0)) == 1);
    store_word(*stale, 0, 9);
    measured_region_end();
    run_cycle(COLLECTION_OLD);
    EXPECT(tag_of(load_ref(*array, 0)) == 9 && same_object(load_ref(*array, 1), load_ref(statics(), 0)));
    return 0;
}

/* One cycle, which relocates, beside a thread that keeps running. */
SCENARIO(runs_through_a_cycle)
{
    ref *array = push_sparse_array(COUNT, WORDS);
    uint64_t ticket = request_cycle(COLLECTION_OLD);
    for (uint64_t i = 0; !cycle_is_done(COLLECTION_OLD, ticket); i = (i + 1) % COUNT, safepoint_poll())
        EXPECT(tag_of(load_ref(*array, i)) == i);
    return 0;
}
