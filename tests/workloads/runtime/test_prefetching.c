/* The mutator API's prefetches, beside real collections. */
#include "tests/support/scenario.h"

static const char *const collectors[] = {"maxwell", "pauseless"};

START_TEST(stale_prefetches_harm_no_collection_and_their_counts_add_up)
{
    json_t *result = scenario_result((struct scenario){
        "tests/workloads/runtime/guest/prefetching.c", collectors[_i], "stale_prefetches_harm_no_collection",
        format("machine.l2.size: 16KiB\nsim.check_invariants: true\n%s",
               _i ? "heap.size: 768KiB" : "heap.size: 2MiB\ncollector.tenure_age: 0"),
        (unsigned)_i});
    uint64_t fetched = field_count(result, "prefetch.software.fetched");
    uint64_t wasted = field_count(result, "prefetch.software.wasted");
    ck_assert_uint_gt(field_count(result, "prefetch.software.requests"), fetched);
    ck_assert(wasted > 0 && wasted < fetched);
    ck_assert_uint_eq(field_count(result, "prefetch.software.useful") + field_count(result, "prefetch.software.late") +
                          wasted,
                      fetched);
    ck_assert_uint_gt(field_count(result, _i ? "tlb.pages_protected" : "gcu.objects_swept"), 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, stale_prefetches_harm_no_collection_and_their_counts_add_up, 0, COUNT_OF(collectors));
}
