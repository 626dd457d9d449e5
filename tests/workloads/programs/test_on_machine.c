/* Each workload must give the host's checksum on the simulated machine, whatever the collector, threads and schedule.
 */
#include "tests/workloads/programs/reference.h"

#define SMALL_HEAP "--set heap.size=1MiB "
#define TSO "--set machine.core.memory_model=tso "

struct trial {
    unsigned threads;
    const char *scale;
    const char *settings;
};

static json_t *run_trial(const char *workload, struct trial trial)
{
    char *arguments = format("run configs/maxwell.yaml --set workload.name=%s --set workload.threads=%u "
                             "--set workload.scale=%s %s",
                             workload, trial.threads, trial.scale, trial.settings);
    json_t *result = run_result("%s", arguments);
    const char *found = json_string_value(field(result, "workload.checksum"));
    const char *expected = host_checksum(workload, 1, trial.scale);
    ck_assert_msg(strcmp(found, expected) == 0, "mxsim %s: checksum %s, but %s on the host", arguments, found,
                  expected);
    return result;
}

static const struct trial without_collections[] = {
    {1, "0.001", "--set collector.name=none"},
    {7, "0.02", "--set collector.name=none --set sim.jitter=true"},
    {7, "0.005", TSO "--set collector.name=none --set sim.jitter=true"},
    {128, "0.002", "--set collector.name=none --set machine.cores=16 --set machine.strands_per_core=8"},
};

START_TEST(none_gives_the_host_checksum)
{
    run_trial(workloads[_i % LENGTH(workloads)], without_collections[_i / LENGTH(workloads)]);
}
END_TEST

/* One workload for each way in which threads are kept in step: crews, races and locks in objects. */
START_TEST(a_thousand_threads_give_it_too)
{
    static const char *const chosen[] = {"gcbench", "shuffle", "warehouse"};
    const char *machine = "--set collector.name=none --set machine.cores=64 --set machine.strands_per_core=16";
    run_trial(chosen[_i], (struct trial){1024, "0.002", machine});
}
END_TEST

static const struct trial with_collections[] = {
    {1, "0.01", SMALL_HEAP "--set collector.stress_bytes=64KiB"},
    {4, "0.04", SMALL_HEAP},
    {3, "0.01", SMALL_HEAP "--set collector.stress_bytes=32KiB --set sim.jitter=true"},
    {3, "0.01", SMALL_HEAP TSO "--set collector.stress_bytes=32KiB --set sim.jitter=true"},
    {24, "0.04", "--set heap.size=2MiB --set collector.stress_bytes=128KiB --set sim.jitter=true"},
};

START_TEST(maxwell_gives_the_host_checksum)
{
    json_t *result = run_trial(workloads[_i % LENGTH(workloads)], with_collections[_i / LENGTH(workloads)]);
    ck_assert_uint_ge(field_count(result, "gc.collections.young"), 5);
    ck_assert_uint_ge(field_count(result, "gc.collections.old"), 1);
}
END_TEST

START_TEST(threads_divide_the_work_and_scale_multiplies_it)
{
    const char *none = "--set collector.name=none";
    double alone = (double)field_count(run_trial(workloads[_i], (struct trial){1, "0.01", none}), "allocation.objects");
    double many = (double)field_count(run_trial(workloads[_i], (struct trial){16, "0.01", none}), "allocation.objects");
    double more = (double)field_count(run_trial(workloads[_i], (struct trial){1, "0.03", none}), "allocation.objects");
    ck_assert_double_eq_tol(many / alone, 0.9, 0.2); /* in shuffle, more hands mean more empty ones */
    ck_assert_double_eq_tol(more / alone, 3, 0.75);
}
END_TEST

START_TEST(every_seed_gives_the_checksum_of_none)
{
    struct command command =
        run("scripts/seeds 2 $MXSIM workload.scale=0.01 heap.size=1MiB collector.stress_bytes=64KiB");
    ck_assert_msg(command.status == 0, "%.2000s", command.err);
    for (int i = 0; i < LENGTH(workloads); i++)
        assert_contains(command.out,
                        format("%s: 2 of 2 seeds give %s", workloads[i], host_checksum(workloads[i], 1, "0.01")));
}
END_TEST

START_TEST(a_failed_seed_is_reported_with_its_command)
{
    struct command command = run("scripts/seeds 1 $MXSIM workload.scale=0.001 sim.max_cycles=1000");
    ck_assert_int_eq(command.status, 1);
    assert_contains(command.out, "shuffle: 0 of 1 seeds");
    assert_contains(command.err, "--set sim.max_cycles=1000 --set sim.seed=1");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, none_gives_the_host_checksum, 0, LENGTH(workloads) * LENGTH(without_collections));
    tcase_add_loop_test(tests, a_thousand_threads_give_it_too, 0, 3);
    tcase_add_loop_test(tests, maxwell_gives_the_host_checksum, 0, LENGTH(workloads) * LENGTH(with_collections));
    tcase_add_loop_test(tests, threads_divide_the_work_and_scale_multiplies_it, 0, LENGTH(workloads));
    tcase_add_test(tests, every_seed_gives_the_checksum_of_none);
    tcase_add_test(tests, a_failed_seed_is_reported_with_its_command);
}
