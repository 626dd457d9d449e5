/* The clock, latencies and locks in objects, on the simulated machine. */
#include "tests/support/scenario.h"

#define WAITING "tests/workloads/runtime/guest/waiting.c"

START_TEST(a_sleeper_is_blocked_and_not_paused)
{
    json_t *result = scenario_result(
        (struct scenario){WAITING, "maxwell", "a_sleeper_wakes_on_time_and_holds_up_no_collection", NULL, 0});
    ck_assert_uint_gt(field_count(result, "strand_cycles.blocked"), 9000000);
    ck_assert_uint_lt(field_count(result, "pauses.total_cycles"), 100000);
    ck_assert_ptr_null(json_object_get(result, "latency"));
}
END_TEST

START_TEST(latencies_are_those_of_the_measured_region)
{
    static const struct {
        const char *field;
        uint64_t value;
    } expected[] = {
        {"count", 1000},      {"total_cycles", 5005000}, {"p50_cycles", 5000},   {"p90_cycles", 9000},
        {"p95_cycles", 9500}, {"p99_cycles", 9900},      {"p99_9_cycles", 9990}, {"max_cycles", 10000},
    };
    char *arguments =
        scenario_arguments((struct scenario){WAITING, "none", "reports_1_to_1000_in_the_region", NULL, 0});
    json_t *latency = field(run_result("%s", arguments), "latency");
    for (size_t i = 0; i < COUNT_OF(expected); i++)
        ck_assert_uint_eq(field_count(latency, expected[i].field), expected[i].value);
    ck_assert_double_eq(json_real_value(field(latency, "mean_cycles")), 5005);
    assert_contains(run("$MXSIM %s", arguments).err, "Latency cycles 1,000 requests, mean 5,005, p50 5,000, p90 9,000");
}
END_TEST

START_TEST(a_lock_excludes_though_its_object_moves)
{
    static const char *const configs[] = {"sim.quantum: 1", "sim.jitter: true\nsim.quantum: 20"};
    scenario_result((struct scenario){WAITING, "maxwell", "a_lock_moves_while_threads_wait_for_it", configs[_i], 0});
}
END_TEST

START_TEST(a_free_lock_cannot_be_released)
{
    char *arguments = scenario_arguments((struct scenario){WAITING, "none", "unlocks_a_free_lock", NULL, 0});
    assert_contains(run_failure(arguments, "violation").message, "released when it was free");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_sleeper_is_blocked_and_not_paused);
    tcase_add_test(tests, latencies_are_those_of_the_measured_region);
    tcase_add_loop_test(tests, a_lock_excludes_though_its_object_moves, 0, 2);
    tcase_add_test(tests, a_free_lock_cannot_be_released);
}
