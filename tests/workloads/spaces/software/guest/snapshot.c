/* What the snapshot barriers are for. */
#include "tests/workloads/spaces/software/guest/software.h"

/*
 * The argument is a way. The only reference to an object moves from the far end of a list, which marking has not
 * reached, to a root, which it has passed. The object is large, so it is freed as soon as marking ends without it.
 */
SCENARIO(hides_from_the_marker)
{
    uint64_t length = 1000;
    ref *list = push_list(length, 1);
    ref *empty = root_push(allocate(1, 0));
    ref *hidden = root_push(tagged(0, 1024, 7));
    ref last = *list;
    while (load_ref(last, 0))
        last = load_ref(last, 0);
    store_ref(last, 0, *hidden);
    *hidden = NULL;
    collect_garbage();

    /* To walk there later would be to race the marker. Nothing old moves before marking ends. */
    for (last = *list; tag_of(last);)
        last = load_ref(last, 0);
    uint64_t ticket = request_cycle(COLLECTION_OLD);
    await_mode(BARRIERS_MARKING, ticket);
    *hidden = load_ref(last, 0);
    overwrite((enum way)scenario_argument(workload), last, *empty, 1);
    EXPECT(!is_marked(regions.marks, (uint64_t)last));

    await_cycle(COLLECTION_OLD, ticket);
    EXPECT(tag_of(*hidden) == 7);
    expect_list(list, length);
    return 0;
}
