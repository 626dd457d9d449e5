/* Replays on the simulated machine. */
#include <inttypes.h>
#include <string.h>

#include "sim/config/load.h"
#include "sim/machine/simulate.h"
#include "tests/support/test.h"

#define STRESS "--set collector.stress_bytes=8KiB"

static char *figures(json_t *result)
{
    return format("%" PRIu64 " %" PRIu64 " %" PRIu64 " %" PRIu64, field_count(result, "trace.objects_allocated"),
                  field_count(result, "trace.bytes_allocated"), field_count(result, "trace.live_objects"),
                  field_count(result, "trace.live_bytes"));
}

static const char *checksum(json_t *result)
{
    return json_string_value(field(result, "workload.checksum"));
}

static json_t *replay_text(const char *trace, const char *options)
{
    return run_result("replay %s %s", scratch_file("t.trace", trace), options);
}

static char *output_file(const char *command)
{
    char *path = scratch_path("made.trace");
    ck_assert_int_eq(run("%s >%s", command, path).status, 0);
    return path;
}

static char *random_trace(unsigned seed, unsigned threads, unsigned lines)
{
    return output_file(format("$BUILD/tests/traces/random_trace %u %u %u", seed, threads, lines));
}

static char *expected_figures(const char *path)
{
    return run("sed -n 's/^%% expected //p' %s | tr -d '\\n'", path).out;
}

START_TEST(the_sample_gives_its_figures_under_every_collector)
{
    struct command command = run("scripts/check-traces tests/traces/samples");
    ck_assert_msg(command.status == 0, "%s%s", command.out, command.err);
    static const char *const collectors[] = {
        "maxwell",    "stw-generational", "region", "region-scan", "region-satb", "g1",
        "shenandoah", "pauseless",        "zgc",    "accelerator", "steele",      "none"};
    for (size_t i = 0; i < COUNT_OF(collectors); i++)
        assert_contains(command.out, format("ok     queue.trace under %s: 8 9219 5 8957\n", collectors[i]));
}
END_TEST

START_TEST(check_traces_notices_a_wrong_figure_and_a_failed_run)
{
    scratch_file("one.trace", "a T0 O1 S20 N0\n+ T0 O1\n");
    scratch_file("EXPECTED.tsv", "file\none.trace\t1\t20\t1\t24\nabsent.trace\t1\t1\t1\t1");
    struct command command = run("scripts/check-traces %s", scratch_path(""));
    ck_assert_int_eq(command.status, 1);
    assert_contains(command.out, "FAILED one.trace under maxwell: found 1 20 1 20, expected 1 20 1 24");
    assert_contains(command.out, "FAILED absent.trace under maxwell: status 2: ");
}
END_TEST

static const struct {
    unsigned threads, lanes;
    const char *options;
} random_runs[] = {
    {1, 1, ""},
    {6, 6, "--set sim.jitter=true"},
    {200, 14, "--set machine.cores=4 --set collector.threads=2 --set sim.jitter=true --set replay.compute_cycles=200"},
    {5, 1, "--set machine.cores=1 --set machine.strands_per_core=2"},
};

START_TEST(random_traces_give_the_generators_figures)
{
    char *path = random_trace((unsigned)_i + 1, random_runs[_i].threads, 12000);
    json_t *result = run_result("replay %s " STRESS " %s", path, random_runs[_i].options);
    ck_assert_str_eq(figures(result), expected_figures(path));
    ck_assert_uint_eq(field_count(result, "trace.threads"), random_runs[_i].threads);
    ck_assert_uint_eq(field_count(result, "trace.lanes"), random_runs[_i].lanes);
    ck_assert_uint_gt(field_count(result, "gc.collections.young"), 1);

    json_t *uncollected = run_result("replay %s --set collector.name=none", path);
    ck_assert_str_eq(figures(uncollected), figures(result));
    ck_assert_str_eq(checksum(uncollected), checksum(result));
    ck_assert_uint_eq(field_count(uncollected, "trace.fallback_objects"),
                      field_count(result, "trace.fallback_objects"));
}
END_TEST

START_TEST(a_small_heap_limits_the_lanes_and_says_so)
{
    char *path = random_trace(9, 20, 2000);
    const char *options = "--set heap.new_size=96KiB --set collector.threads=2";
    assert_contains(run("$MXSIM replay %s %s", path, options).err, "warning: the heap has room for only 4 mutator");
    ck_assert_str_eq(figures(run_result("replay %s %s", path, options)), expected_figures(path));
}
END_TEST

START_TEST(the_checksum_covers_the_shape_of_the_live_graph)
{
    const char *start = "a T0 O1 S32 N2\na T0 O2 S16 N0\n+ T0 O1\n";
    const char *ends[] = {"w T0 P1 #0 O2", "w T0 P1 #1 O2", "w T0 P1 #0 O2\nw T0 P1 #1 O2", "+ T0 O2", "c C1 F0 O2"};
    char *seen = "";
    for (size_t i = 0; i < sizeof ends / sizeof *ends; i++) {
        json_t *result = replay_text(format("%s%s", start, ends[i]), "--set collector.name=none");
        ck_assert_str_eq(figures(result), "2 48 2 48");
        ck_assert_ptr_null(strstr(seen, checksum(result)));
        seen = format("%s %s", seen, checksum(result));
    }
}
END_TEST

START_TEST(the_last_walk_copes_with_a_wide_array)
{
    char *path = output_file("awk 'BEGIN { print \"a T0 O1 S8 N50000\\n+ O1\"; for (i = 2; i <= 50001; i++) "
                             "print \"a T0 S1 N1 O\" i \"\\nw T0 P1 #\" i - 2 \" O\" i; "
                             "print \"a T0 O60000 S2 N0\\nw T0 P30000 #0 O60000\" }'");
    ck_assert_str_eq(figures(run_result("replay %s --set collector.name=none", path)), "50002 50010 50002 50010");
}
END_TEST

START_TEST(independent_threads_run_in_parallel)
{
    char *path = output_file("awk 'BEGIN { for (i = 1; i <= 8000; i++) print \"a T\" i % 4 \" S32 N1 O\" i }'");
    const char *options = "--set collector.name=none --set machine.strands_per_core=1";
    json_t *one = run_result("replay %s %s --set machine.cores=1", path, options);
    json_t *four = run_result("replay %s %s --set machine.cores=4", path, options);
    ck_assert_uint_eq(field_count(four, "trace.waits"), 0);
    ck_assert_uint_lt(field_count(four, "cycles") * 2, field_count(one, "cycles"));
}
END_TEST

static const struct {
    unsigned cycles, branch_penalty;
} computations[] = {{7, 2}, {100, 0}, {300, 9}};

START_TEST(computation_adds_its_cycles_to_each_access_of_the_trace)
{
    /* Five accesses a time. The second thread gets its object through the fall-back table, which is not the trace's. */
    char *path = output_file("awk 'BEGIN { for (i = 1; i <= 4000; i++) print \"a T0 S32 N1 O\" i \"\\nw T0 #0 O0 P\" i "
                             "\"\\nr T0 I0 O\" i \"\\ns T0 F8 P\" i \"\\nr T1 F8 O\" i }'");
    char *command = format("replay %s --set collector.name=none --set machine.cores=1 --set machine.strands_per_core=1 "
                           "--set machine.core.branch_penalty=%u",
                           path, computations[_i].branch_penalty);
    json_t *without = run_result("%s", command);
    json_t *with = run_result("%s --set replay.compute_cycles=%u", command, computations[_i].cycles);
    double added = (double)(field_count(with, "strand_cycles.mutator") - field_count(without, "strand_cycles.mutator"));
    ck_assert_double_eq_tol(added / (5.0 * 4000 * computations[_i].cycles), 1, 0.04);
    ck_assert_uint_gt(field_count(with, "instructions") - field_count(without, "instructions"), added / 2);
    ck_assert_str_eq(checksum(with), checksum(without));
}
END_TEST

START_TEST(long_computation_does_not_hold_up_a_collection)
{
    /* Thread 0 starts a collection while thread 1 is in the middle of computing. */
    const char *trace = "a T0 O1 S40000 N0\na T1 O2 S16 N0\na T1 O3 S16 N0\na T1 O4 S16 N0\n";
    json_t *result = replay_text(trace, STRESS " --set collector.name=region --set replay.compute_cycles=1000000");
    ck_assert_uint_gt(field_count(result, "gc.collections.old"), 0);
    ck_assert_uint_lt(field_count(result, "gc.phase_cycles.stopping"), 100000); /* most is thread 0 zeroing */
    ck_assert_uint_gt(field_count(result, "strand_cycles.mutator"), 3900000);
}
END_TEST

START_TEST(a_trace_may_come_packed_through_a_pipe)
{
    struct command command = run("gzip <tests/traces/samples/queue.trace | $MXSIM replay /dev/stdin --format garcosim");
    ck_assert_int_eq(command.status, 0);
    assert_contains(command.out, "5 live at the end");
}
END_TEST

START_TEST(a_bad_last_line_is_status_2_before_anything_runs)
{
    char *path = scratch_file("t.trace", "a T0 O1 S16 N0\n+ T0 O2\n");
    char *json = scratch_file("old.json", "old");
    struct command command = run("$MXSIM replay %s --json %s", path, json);
    ck_assert_int_eq(command.status, 2);
    ck_assert_str_eq(command.out, "");
    assert_contains(command.err, format("%s:2: unknown object 2", path));
    ck_assert_str_eq(read_file(json), "old");
}
END_TEST

START_TEST(a_live_set_too_large_for_the_heap_is_status_1)
{
    char *path = output_file("awk 'BEGIN { for (i = 1; i <= 40; i++) print \"a T0 S100000 N0 O\" i \"\\n+ O\" i }'");
    struct command command = run("$MXSIM replay %s --set heap.size=2MiB", path);
    ck_assert_int_eq(command.status, 1);
    assert_contains(command.err, "out of memory");
}
END_TEST

static const struct {
    uint64_t slot, expected_id;
    const char *message;
} wrong_loads[] = {
    {0, 8, "slot 0 of trace object 7 holds object 7, but the trace put there object 8"},
    {0, 0, "slot 0 of trace object 7 holds object 7, but the trace put there object 0"},
    {1, 7, "slot 1 of trace object 7 holds object 0, but the trace put there object 7"},
};

START_TEST(a_load_that_differs_from_the_trace_is_a_violation)
{
    const struct operation operations[] = {
        {.kind = OPERATION_END},
        {OPERATION_ALLOCATE, .hold = HOLD_FIRST_FREE, .index = 2, .amount = 32, .detail = 7},
        {OPERATION_STORE, .hold = HOLD_FIRST_FREE, .value_hold = HOLD_FIRST_FREE},
        {OPERATION_LOAD, .hold = HOLD_FIRST_FREE, .index = wrong_loads[_i].slot, .detail = wrong_loads[_i].expected_id},
    };
    struct trace_log log = {.path = "plan", .messages = stderr};
    FILE *file = fopen(scratch_path("plan"), "w+");
    struct plan_writer *writer = plan_writer_create(file, &log);
    for (size_t i = 0; i < COUNT_OF(operations); i++)
        plan_writer_add(writer, 0, &operations[i]);
    plan_writer_finish(writer, &(struct plan_summary){.threads = 1, .streams = 1}, &(struct stream_summary){0});
    struct trace_plan plan;
    ck_assert(trace_plan_open(&plan, &log, fileno(file)));
    struct config config;
    ck_assert(config_load(&(struct config_request){.kind = KIND_REPLAY}, &config, stderr));
    struct event_source events = {&plan, 1};
    struct outcome outcome;
    ck_assert(simulate(&(struct simulation){.config = &config, .events = &events}, &outcome));
    ck_assert_int_eq(outcome.status, RUN_VIOLATION);
    assert_contains(outcome.failure, wrong_loads[_i].message);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_sample_gives_its_figures_under_every_collector);
    tcase_add_test(tests, check_traces_notices_a_wrong_figure_and_a_failed_run);
    tcase_add_loop_test(tests, random_traces_give_the_generators_figures, 0, sizeof random_runs / sizeof *random_runs);
    tcase_add_test(tests, a_small_heap_limits_the_lanes_and_says_so);
    tcase_add_test(tests, the_checksum_covers_the_shape_of_the_live_graph);
    tcase_add_test(tests, the_last_walk_copes_with_a_wide_array);
    tcase_add_test(tests, independent_threads_run_in_parallel);
    tcase_add_loop_test(tests, computation_adds_its_cycles_to_each_access_of_the_trace, 0, COUNT_OF(computations));
    tcase_add_test(tests, long_computation_does_not_hold_up_a_collection);
    tcase_add_test(tests, a_trace_may_come_packed_through_a_pipe);
    tcase_add_test(tests, a_bad_last_line_is_status_2_before_anything_runs);
    tcase_add_test(tests, a_live_set_too_large_for_the_heap_is_status_1);
    tcase_add_loop_test(tests, a_load_that_differs_from_the_trace_is_a_violation, 0,
                        sizeof wrong_loads / sizeof *wrong_loads);
}
