/* Threads are recorded in the order of a parallel machine, and no way of waiting stops the others. */
#include <stdio.h>
#include <stdlib.h>

#include "tests/traces/recorder/recording.h"

static const char *const publishers[] = {"publish", "publish-locked"};

START_TEST(threads_that_seldom_share_replay_side_by_side)
{
    struct recording recording = record(format("--from Threads.begin " JAVA " Threads %s", publishers[_i]));
    double busy = json_number_value(field(replay(&recording, "none", NULL), "trace.mean_busy_threads"));
    ck_assert_double_ge(busy, 3.2);
}

START_TEST(a_contended_monitor_is_shared_evenly)
{
    struct recording recording = record(JAVA " Threads contend");
    ck_assert_uint_ge(strtoul(recording.out, NULL, 10), 95);
}

START_TEST(a_thread_that_waits_lets_others_run)
{
    struct recording recording = record(JAVA " Threads block");
    ck_assert_str_eq(recording.out, "201\n");
    assert_exact(&recording);
    replay(&recording, "maxwell", "4MiB");
}

START_TEST(a_thread_that_spins_in_native_code_loses_its_turn)
{
    ck_assert_str_eq(record(JAVA " Cases spin $BUILD/tests/traces/recorder/by_jni.so").out, "met\n");
}

START_TEST(threads_may_be_running_when_the_recording_begins)
{
    struct recording recording = record("--from Threads.begin " JAVA " Threads late");
    ck_assert_str_eq(recording.out, "500500\n");
    assert_exact(&recording);
    json_t *result = replay(&recording, "g1", "8MiB");
    ck_assert_uint_lt(100 * field_count(result, "trace.fallback_objects"), recording.objects);
    assert_contains(run("$MXSIM trace stats %s", trace_path()).out, "Threads.begin");
}

START_TEST(each_virtual_thread_is_a_thread_of_the_trace)
{
    if (run("$JDK/bin/javap java.lang.VirtualThread").status != 0) {
        puts("note: this JDK has no virtual threads to test");
        return;
    }
    struct recording recording = record(JAVA " Threads virtual 50");
    ck_assert_str_eq(recording.out, "50\n");
    assert_exact(&recording);
    ck_assert_uint_gt(field_count(replay(&recording, "none", NULL), "trace.threads"), 50);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, threads_that_seldom_share_replay_side_by_side, 0, COUNT_OF(publishers));
    tcase_add_test(tests, a_contended_monitor_is_shared_evenly);
    tcase_add_test(tests, a_thread_that_waits_lets_others_run);
    tcase_add_test(tests, a_thread_that_spins_in_native_code_loses_its_turn);
    tcase_add_test(tests, threads_may_be_running_when_the_recording_begins);
    tcase_add_test(tests, each_virtual_thread_is_a_thread_of_the_trace);
}
