/* The fall-back of the collectors that mark concurrently. */
#include "tests/workloads/spaces/software/guest/software.h"

/* The argument is the number of large objects to allocate while a long list is marked. None is freed before the end. */
SCENARIO(allocates_while_marking)
{
    uint64_t length = 6000;
    ref *list = push_list(length, 1);
    collect_garbage();
    measured_region_begin();
    uint64_t ticket = request_cycle(COLLECTION_OLD);
    await_mode(BARRIERS_MARKING, ticket);
    for (uint64_t i = 0; i < scenario_argument(workload) && !cycle_is_done(COLLECTION_OLD, ticket); i++)
        allocate(0, 16 << 10);
    await_cycle(COLLECTION_OLD, ticket);
    measured_region_end();
    expect_list(list, length);
    return 0;
}
