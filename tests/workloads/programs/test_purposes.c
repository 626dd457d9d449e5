/* That each workload, and the ballast, does to a collector what it is there for. */
#include "tests/support/scenario.h"
#include "tests/workloads/programs/reference.h"

#define RUN "run configs/maxwell.yaml "
#define WAREHOUSE RUN "--set workload.name=warehouse --set workload.scale=0.005 "
#define TIGHT_FRAGMENT                                                                   \
    RUN "--set workload.name=fragment --set workload.scale=0.06 --set heap.size=832KiB " \
        "--set heap.new_size=128KiB --set collector.compaction="

enum {
    TRANSACTIONS = 300
};

static const char *checksum_of(json_t *result)
{
    return json_string_value(field(result, "workload.checksum"));
}

START_TEST(fragment_needs_compaction)
{
    static const char *const copiers[] = {"translator", "software"};
    run_failure(TIGHT_FRAGMENT "none", "out_of_memory");
    for (int i = 0; i < LENGTH(copiers); i++) {
        json_t *result = run_result(TIGHT_FRAGMENT "%s", copiers[i]);
        ck_assert_str_eq(checksum_of(result), host_checksum("fragment", 1, "0.06"));
        ck_assert_uint_gt(field_count(result, "gc.compaction.objects"), 0);
    }
}
END_TEST

START_TEST(warehouse_keeps_to_its_schedule)
{
    json_t *result = run_result(WAREHOUSE "--set collector.stress_bytes=64KiB");
    uint64_t interval_cycles = field_count(result, "config.workload.arrival_interval");
    ck_assert_uint_eq(field_count(result, "latency.count"), TRANSACTIONS);
    ck_assert_uint_ge(field_count(result, "cycles"), (TRANSACTIONS - 1) * interval_cycles);
    ck_assert_uint_le(field_count(result, "cycles"), (TRANSACTIONS + 5) * interval_cycles);
    ck_assert_uint_lt(field_count(result, "latency.p50_cycles"), 2 * interval_cycles);
}
END_TEST

/* All are due at once, so the last has waited for nearly the whole run, and the median for half of it. */
START_TEST(latency_runs_from_when_a_transaction_was_due)
{
    json_t *result = run_result(WAREHOUSE "--set workload.arrival_interval=1");
    double cycles = (double)field_count(result, "cycles");
    ck_assert_double_eq_tol((double)field_count(result, "latency.max_cycles") / cycles, 0.97, 0.03);
    ck_assert_double_eq_tol((double)field_count(result, "latency.p50_cycles") / cycles, 0.5, 0.1);
    ck_assert_str_eq(checksum_of(result), host_checksum("warehouse", 1, "0.005"));
}
END_TEST

START_TEST(lru_cache_starts_a_thread_for_three_sessions_in_four)
{
    json_t *result = run_result(RUN "--set workload.name=lru-cache --set workload.scale=0.01");
    ck_assert_uint_eq(field_count(result, "mutators.threads"), 1 + 15);
}
END_TEST

/* Its nodes, and the one small object that it hides in. */
START_TEST(the_long_list_is_pretenured)
{
    json_t *result =
        run_result(RUN "--set workload.name=long-list --set workload.scale=0.01 --set collector.pretenuring=true");
    ck_assert_uint_eq(field_count(result, "gc.pretenured_bytes"), 1600 * 24 + 65 * 8);
}
END_TEST

START_TEST(ballast_is_live_and_outside_the_measured_region)
{
    const char *arguments = RUN "--set workload.name=lru-cache --set workload.threads=1 --set workload.scale=0.01 "
                                "--set collector.stress_bytes=32KiB";
    json_t *light = run_result("%s", arguments);
    json_t *heavy = run_result("%s --set workload.ballast=100000", arguments);
    ck_assert_str_eq(checksum_of(heavy), checksum_of(light));
    /* Less the statics, which are made before any region. */
    ck_assert_uint_eq(field_count(heavy, "allocation.objects"), field_count(light, "allocation.objects") - 1);
    ck_assert_uint_gt(field_count(heavy, "gc.collections.old"), 0);
    ck_assert_uint_ge(field_count(heavy, "gcu.objects_marked"), field_count(heavy, "gc.collections.old") * 100000 / 32);
}
END_TEST

/* The store has 0.1 MiB at this scale, so the live data grows 18 times. */
START_TEST(the_longest_pause_does_not_follow_the_live_data)
{
    struct command command = run("scripts/pause-scaling $MXSIM 128KiB 4MiB workload.scale=0.025 "
                                 "collector.stress_bytes=128KiB sim.check=false");
    ck_assert_msg(command.status == 0, "%.1000s%.1000s", command.out, command.err);
    assert_matches(command.out, "^4MiB( +[1-9][0-9]*){5}\nlongest pause: [01]\\.[0-9]{2} times$");
}
END_TEST

START_TEST(pause_scaling_refuses_a_run_without_old_cycles)
{
    struct command command = run("scripts/pause-scaling $MXSIM 1KiB 16KiB workload.scale=0.001");
    ck_assert_int_eq(command.status, 1);
    assert_contains(command.err, "only 0 old-space cycles");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, fragment_needs_compaction);
    tcase_add_test(tests, warehouse_keeps_to_its_schedule);
    tcase_add_test(tests, latency_runs_from_when_a_transaction_was_due);
    tcase_add_test(tests, lru_cache_starts_a_thread_for_three_sessions_in_four);
    tcase_add_test(tests, the_long_list_is_pretenured);
    tcase_add_test(tests, ballast_is_live_and_outside_the_measured_region);
    tcase_add_test(tests, the_longest_pause_does_not_follow_the_live_data);
    tcase_add_test(tests, pause_scaling_refuses_a_run_without_old_cycles);
}
