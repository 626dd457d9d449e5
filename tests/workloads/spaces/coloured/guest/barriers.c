/* What the barriers of pauseless, zgc and accelerator are for. */
#include "tests/workloads/spaces/coloured/guest/moments.h"

/* The only reference moves to a root stack that has been scanned. A large object is freed as soon as it is missed. */
SCENARIO(hides_from_the_marker)
{
    ref *holder = root_push(allocate(1, 0));
    ref large = tagged(0, regions.region_bytes / 2 / WORD_BYTES, 7);
    store_ref(*holder, 0, large);
    uint64_t ticket = await_flip();
    ref *hidden = root_push(load_ref(*holder, 0));
    store_ref(*holder, 0, NULL);
    await_cycle(COLLECTION_OLD, ticket);
    EXPECT(tag_of(*hidden) == 7);
    return 0;
}

SCENARIO(compares_both_names)
{
    ref *array = push_sparse_array(COUNT, WORDS);
    ref *old = root_push(load_ref(*array, 0));
    await_protection();
    ref copy = load_ref(*array, 0);
    EXPECT(*old != copy);
    EXPECT(same_object(*old, copy) && same_object(copy, *old));
    EXPECT(!same_object(*old, load_ref(*array, 1)) && !same_object(*old, NULL) && !same_object(NULL, copy));
    EXPECT(cas_ref(*array, 0, *old, NULL));
    return 0;
}

/* The argument is a moment. */
SCENARIO(swaps_an_unhealed_slot)
{
    ref *roots = push_unhealed_array(scenario_argument(workload));
    EXPECT(!cas_ref(roots[0], 1, roots[1], NULL) && !cas_ref(roots[0], 0, NULL, NULL));
    EXPECT(cas_ref(roots[0], 0, roots[1], NULL));
    EXPECT(!load_ref(roots[0], 0) && tag_of(load_ref(roots[0], 1)) == 1);
    return 0;
}
