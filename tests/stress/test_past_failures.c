/* Runs that once failed. Any change to guest code shifts a schedule, so each is repeated over several seeds. */
#include "tests/support/test.h"

static const char *const runs[] = {
    /* region's second trace scanned a copy that another worker had claimed and not yet filled. */
    "workload: {name: shuffle, threads: 7, scale: 0.005}\n"
    "collector: {name: region, threads: 7, tlab_size: 2560, stress_bytes: 2546, reserve: 0, live_limit: 96}\n"
    "heap.size: 752640\n"
    "machine: {cores: 3, strands_per_core: 6, l1d: {ways: 1, size: 1KiB}, l2: {ways: 1, size: 8KiB}}\n"
    "sim: {quantum: 2451, jitter: true}\n",
};

START_TEST(a_run_that_once_failed_is_clean)
{
    char *config = scratch_file("run.yaml", runs[_i]);
    for (unsigned seed = 97; seed < 100; seed++)
        ck_assert_uint_eq(field_count(run_result("run %s --set sim.seed=%u", config, seed), "check.violations"), 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_run_that_once_failed_is_clean, 0, COUNT_OF(runs));
}
