/* One marking of a heap that is the same under any collector. */
#include "tests/workloads/collectors/guest/cycles.h"

/* The argument is the number of lists, each of 8 nodes. */
SCENARIO(marks_lists)
{
    uint64_t count = scenario_argument(workload);
    ref *array = root_push(allocate(count, 0));
    for (uint64_t i = 0; i < count; i++) {
        ref list = *push_list(8, 3);
        store_ref(*array, i, list);
        root_pop(1);
    }
    /* The first cycle closes the last TLAB, so that the second has nothing that is live for being new. */
    run_cycle(COLLECTION_OLD);
    measured_region_begin();
    run_cycle(COLLECTION_OLD);
    measured_region_end();
    for (uint64_t i = 0; i < count; i++) {
        expect_list(root_push(load_ref(*array, i)), 8);
        root_pop(1);
    }
    return 0;
}
