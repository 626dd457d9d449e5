/* G1's predictor, on warehouse. A goal is within reach if it is well above the cost of evacuating one region. */
#include "tests/support/test.h"

static json_t *run_with_goal(uint64_t goal_cycles)
{
    return run_result("run configs/g1.yaml --set workload.name=warehouse --set workload.scale=0.2 --set heap.size=6MiB "
                      "--set collector.occupancy_trigger=20 --set collector.pause_goal=%lu",
                      goal_cycles);
}

START_TEST(nine_pauses_in_ten_meet_the_goal_and_a_tighter_one_shortens_them)
{
    uint64_t goal_cycles = 900000;
    json_t *loose = run_with_goal(goal_cycles);
    json_t *tight = run_with_goal(goal_cycles / 3);
    ck_assert_uint_le(field_count(loose, "world_stops.p90_cycles"), goal_cycles);
    ck_assert_uint_le(field_count(tight, "world_stops.p90_cycles"), goal_cycles / 3);

    /* The loose goal binds too, or meeting it would show nothing; and mixed pauses are among those counted. */
    ck_assert_uint_gt(field_count(loose, "world_stops.p90_cycles"), goal_cycles / 2);
    ck_assert_uint_gt(field_count(loose, "gc.mixed_collections"), 0);
    ck_assert_uint_gt(field_count(tight, "gc.mixed_collections"), 0);
    ck_assert_uint_lt(2 * field_count(tight, "world_stops.p50_cycles"), field_count(loose, "world_stops.p50_cycles"));
    ck_assert_uint_gt(field_count(tight, "world_stops.count"), field_count(loose, "world_stops.count"));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, nine_pauses_in_ten_meet_the_goal_and_a_tighter_one_shortens_them);
}
