/* collector.source with the real compiler. Each compilation takes seconds, so one test makes much use of one. */
#include "tests/sim/source/tutorial.h"

#define TRACE "tests/traces/samples/queue.trace"

/* A copy of `none`, whose description has a key of its own that its code reads. */
static void save_collector(void)
{
    save_tutorial();
    ck_assert_int_eq(run("cp -R workloads/collectors/none %s", scratch_path("mine")).status, 0);
    succeed("sed -i 's/^keys:$/&\\n  collector.limit: {help: Of the heap, type: size, default: 1GiB}/' mine/*.yaml; "
            "sed -i 's/\"heap.size\"/\"collector.limit\"/' mine/none.c");
}

static json_t *result_of(const char *arguments)
{
    return json_loads(succeed(format("mxsim %s --set collector.source=mine --json -", arguments)).out, 0, NULL);
}

static void assert_replays(void)
{
    json_t *own = result_of(format("replay %s", realpath(TRACE, NULL)));
    json_t *built_in = run_result("replay " TRACE " --set collector.name=none");
    ck_assert(json_equal(field(own, "trace"), field(built_in, "trace")));
    ck_assert(json_equal(field(own, "workload.checksum"), field(built_in, "workload.checksum")));
}

static void assert_runs_a_workload_source(void)
{
    json_t *own = result_of("run my.yaml --set heap.size=100x");
    assert_contains(tutorial_checksum(), json_string_value(field(own, "workload.checksum")));
    json_t *built_in = run_result("run %s", scratch_path("my.yaml"));
    ck_assert(json_equal(field(own, "config.workload.source"), field(built_in, "config.workload.source")));

    scratch_file("again.yaml", json_dumps(field(own, "config"), JSON_REAL_PRECISION(12)));
    assert_refused(in_scratch("$MXSIM run again.yaml"), "--set collector.source=");
    ck_assert(
        json_equal(field(own, "config"), field(result_of("run again.yaml --set workload.source=my.c"), "config")));
}

static void assert_sweeps_and_reports(void)
{
    const char *yaml = SMALL "vary: {collector.limit: [16KiB, 64MiB]}\n"
                             "cases: {by: {own: {collector.source: mine}, theirs: {collector.name: region}}}\n";
    struct command command = sweep(yaml, "--out out");
    ck_assert_msg(!strstr(command.err, "warning"), "%s", command.err);
    json_t *rows = read_table("out/results.csv");
    ck_assert_str_eq(column(rows, "collector.limit"), "16384 16384 67108864 67108864 ");
    ck_assert_str_eq(column(rows, "status"), "out_of_memory ok ok ok ");
    ck_assert_str_eq(cell(rows, 1, "run"), cell(rows, 3, "run"));
    ck_assert_str_eq(cell(rows, 2, "workload.checksum"), cell(rows, 3, "workload.checksum"));
    succeed("mxsim report out -o out.html");
    assert_contains(read_file(scratch_path("out.html")), "\"mine\":{\"marker\":\"line\"");

    succeed("echo '/* edited */' >>mine/barriers.h");
    assert_contains(sweep(yaml, "--out out").err, "2 to run");
}

START_TEST(it_replays_runs_a_workload_source_and_sweeps)
{
    save_collector();
    assert_replays();
    assert_runs_a_workload_source();
    assert_sweeps_and_reports();
}
END_TEST

START_TEST(the_compilers_error_is_shown_once_and_nothing_is_kept)
{
    save_collector();
    succeed("echo 'nonsense here;' >>mine/barriers.h");
    struct command command = in_scratch("$MXSIM run my.yaml --set collector.source=mine");
    assert_refused(command, "mine does not compile");
    const char *first = strstr(command.err, "error: unknown type name");
    ck_assert(first && !strstr(first + 1, "error: unknown type name"));
    ck_assert_str_eq(succeed("ls cache/mxsim").out, "");
    assert_refused(in_scratch("$MXSIM run my.yaml --set collector.source=mine --json mine/collector.yaml"),
                   "would overwrite an input");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, it_replays_runs_a_workload_source_and_sweeps);
    tcase_add_test(tests, the_compilers_error_is_shown_once_and_nothing_is_kept);
}
