/* Users' workloads include the headers of the built-in ones, so their paths and names must stay. */
#include "tests/support/test.h"

/* One has its thread state from a part, and one has its own. */
static const char *const collectors[] = {"zgc", "none"};

START_TEST(a_workload_written_against_the_released_headers_runs)
{
    json_t *result =
        run_result("run %s --set workload.source=tests/workloads/programs/guest/released.c",
                   scratch_file("run.yaml", format("collector.name: %s\nmachine.cores: 2\nheap.size: 4MiB\n"
                                                   "workload: {threads: 2, scale: 1}\n",
                                                   collectors[_i])));
    ck_assert_str_eq(json_string_value(field(result, "workload.checksum")), format("%016x", 99 * 100 / 2));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_workload_written_against_the_released_headers_runs, 0, COUNT_OF(collectors));
}
