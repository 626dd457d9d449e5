/* What the card barriers are for. */
#include "tests/workloads/spaces/software/guest/software.h"

/* The argument is a way. Only the cards of an old array, which spans several, lead to the objects that then move. */
SCENARIO(points_from_old)
{
    uint64_t count = 70;
    ref *holder = root_push(allocate(count, 0));
    push_list(16, 60); /* to fill its region, which then stays */
    collect_garbage();
    ref *young = push_sparse_array(count, 16);
    overwrite((enum way)scenario_argument(workload), *holder, *young, count);
    root_pop(1);
    ref before = load_ref(*holder, count / 2);
    run_cycle(heap.has_young_cycles ? COLLECTION_YOUNG : COLLECTION_OLD);
    EXPECT(load_ref(*holder, count / 2) != before);
    for (uint64_t i = 0; i < count; i++)
        EXPECT(tag_of(load_ref(*holder, i)) == i);
    return 0;
}
