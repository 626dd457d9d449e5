/* Sweeps on the real Slurm of scripts/with-slurm, whose arrays hold 4 tasks. Some tests wrap one of its commands. */
#include "tests/sim/sweep/sweeps.h"

#define TWO SMALL "vary: {sim.quantum: [100, 200]}\n"
#define SIX SMALL "vary: {sim.quantum: [100, 200, 300, 400, 500, 600]}\n"
#define HELD "--out out --slurm --sbatch=--hold"
#define RELEASE "scontrol release $(squeue -h -o %F | sort -u)"
#define UNTIL(condition) "for i in $(seq 600); do " condition " && break; sleep 0.1; done; "
#define DRAIN UNTIL("[ -z \"$(squeue -h)\" ]")

/* Tests cancel every job, so they must never run on a cluster that is in use. */
static void empty_the_queue(void)
{
    const char *config = getenv("SLURM_CONF");
    ck_assert_msg(config && strstr(config, "/mxsim-slurm."), "run this through scripts/with-slurm");
    in_scratch("scancel --partition=main; " DRAIN);
}

static char *queued(const char *fields)
{
    return in_scratch(format("squeue -h -r -o '%s' | sort | tr '\\n' ' '", fields)).out;
}

static char *statuses(void)
{
    return column(read_table("out/results.csv"), "status");
}

static void assert_status(struct command command, int status)
{
    ck_assert_msg(command.status == status, "status %d, not %d:\n%.2000s", command.status, status, command.err);
}

/* Until the test ends, `script` runs before the real command, which is $REAL. */
static void wrap(const char *name, const char *script)
{
    char *real = run("command -v %s", name).out;
    char *wrapper = scratch_file(name, format("#!/bin/sh\nREAL=%s%s\nexec $REAL \"$@\"\n", real, script));
    run("chmod +x %s", wrapper);
    setenv("PATH", format("%s:%s", scratch_path(""), getenv("PATH")), true);
}

START_TEST(local_and_slurm_sweeps_agree_outside_host)
{
    in_scratch("$BUILD/tests/traces/random_trace 1 3 1500 >\"it's a.trace\"");
    const char *yaml = "machine.cores: 2\n"
                       "cases: {input: {splay: {workload: {name: splay, threads: 2, scale: 0.002}},\n"
                       "                traced: {trace: it's a.trace, heap.size: 50x},\n"
                       "                endless: {sim.max_cycles: 1000}}}\n"
                       "seeds: 2\n";
    assert_status(sweep(yaml, "--out local"), 1);
    setenv("XDG_CACHE_HOME", scratch_path("empty-cache"), true);
    struct command command = sweep(yaml, "--out \"a 'b' \\\"c\\\" %j \\$x 5%\" --slurm");
    assert_status(command, 1);
    assert_contains(command.err, "Submitted 4 as job");
    assert_contains(command.err, "Submitted 2 as job");
    assert_contains(command.err, "[6/6, 0:00:00 left]");
    ck_assert_str_eq(in_scratch("mv a\\ * out; ls out").out, "points\nresults.csv\nruns.csv\nsweep.json\n");
    ck_assert_str_eq(statuses(), "ok ok cycle_limit ");
    ck_assert_str_eq(column(read_table("out/runs.csv"), "host.plan_cached"), "  true true   ");
    ck_assert(json_equal(without_host(read_table("local/results.csv")), without_host(read_table("out/results.csv"))));
    ck_assert(json_equal(without_host(read_table("local/runs.csv")), without_host(read_table("out/runs.csv"))));
    ck_assert_ptr_null(strstr(sweep(yaml, "--out out --slurm").err, "Submitted"));
}
END_TEST

START_TEST(a_source_is_run_as_it_was_submitted)
{
    setenv("XDG_CACHE_HOME", scratch_path("cache"), true);
    scratch_file("my.c",
                 "#include <mxsim.h>\n"
                 "uint64_t workload_main(const struct workload *w) { return !!root_push(allocate(0, 99999)); }\n");
    assert_status(sweep("workload.source: my.c\nheap.size: 40x\n", HELD " --no-wait"), 0);
    assert_status(in_scratch("rm -r my.c cache; " RELEASE "; " DRAIN "$MXSIM sweep --collect --out out"), 0);
    ck_assert_str_eq(column(read_table("out/results.csv"), "workload.checksum"), "0000000000000001 ");
}
END_TEST

START_TEST(a_collector_is_run_as_it_was_submitted)
{
    setenv("XDG_CACHE_HOME", scratch_path("cache"), true);
    assert_status(run("cp -R workloads/collectors/g1 %s", scratch_path("mine")), 0);
    assert_status(sweep(SMALL "collector: {source: mine, pause_goal: 1e5}\n", HELD " --no-wait"), 0);
    assert_status(in_scratch("rm -r mine cache; " RELEASE "; " DRAIN "$MXSIM sweep --collect --out out"), 0);
    json_t *rows = read_table("out/results.csv");
    ck_assert_str_eq(column(rows, "outside_collector.name"), "mine ");
    ck_assert_str_eq(column(rows, "config.collector.pause_goal"), "100000 ");
    ck_assert_str_eq(column(rows, "status"), "ok ");
}
END_TEST

START_TEST(options_pass_through_and_j_holds_across_arrays)
{
    assert_status(sweep(SIX, HELD " --no-wait -j3 --sbatch=--time=1:02:00 --sbatch '--comment=a b'"), 0);
    ck_assert_str_eq(in_scratch("squeue -h -o '%K %l %k' --sort=i").out, "0-3%3 1:02:00 a b\n0-1%3 1:02:00 a b\n");
    char *first = in_scratch("squeue -h -o %F | sort -n | head -1 | tr -d '\\n'").out;
    assert_contains(queued("%K %E"), format("1 afterany:%s_*", first));
}
END_TEST

START_TEST(only_what_is_missing_is_submitted_and_later_collected_by_any_build)
{
    assert_status(sweep(SMALL "vary: {sim.quantum: [100]}", "--out out"), 0);
    scratch_file("s.yaml", TWO);
    assert_status(in_scratch("cp $MXSIM mine && ./mine sweep s.yaml " HELD " --no-wait && echo >>mine"), 0);
    ck_assert_str_eq(queued("%K"), "0 ");
    struct command early = sweep(TWO, "--out out --collect");
    assert_status(early, 1);
    assert_contains(early.out, "1 ok, 0 failed, 1 missing\nSlurm goes on with 1.");
    assert_refused(sweep(TWO, "--out out"), "stop them with 'scancel ");

    in_scratch(RELEASE "; " DRAIN);
    assert_refused(in_scratch("./mine sweep s.yaml --out out --collect"), "another build");
    assert_status(in_scratch("./mine sweep --out out --collect"), 0);
    ck_assert_str_eq(statuses(), "ok ok ");
}
END_TEST

START_TEST(nothing_is_submitted_twice_however_mxsim_ends)
{
    scratch_file("s.yaml", SIX);
    /* The first sbatch outlives its mxsim, which so never learns the job's number. */
    wrap("sbatch", "mkdir once 2>/dev/null && kill -9 $PPID && sleep 0.5");
    assert_status(sweep(SIX, HELD), 128 + 9);
    struct command stopped = in_scratch("env --default-signal=INT $MXSIM sweep s.yaml " HELD
                                        " 2>err & " UNTIL("grep -q Submitted err") "kill -INT $!; wait $!");
    assert_status(stopped, 128 + 2);
    assert_contains(stopped.out, "Slurm goes on with 6.");
    assert_contains(read_file(scratch_path("err")), "Already with Slurm: 4\nSubmitted 2 as job");
    assert_status(in_scratch("SQUEUE_PARTITION=other $MXSIM sweep s.yaml " HELD " --no-wait"), 0);
    ck_assert_str_eq(queued("%K"), "0 0 1 1 2 3 ");

    in_scratch(RELEASE);
    struct command last = sweep(SIX, HELD);
    assert_status(last, 0);
    ck_assert_ptr_null(strstr(last.err, "Submitted"));
}
END_TEST

START_TEST(cancelled_tasks_are_rows_and_are_tried_again)
{
    const char *yaml = SMALL "cases: {size: {long: {workload.scale: 100}, a: {}, b: {sim.quantum: 7}}}";
    assert_status(sweep(yaml, "--out out --slurm --no-wait -j1"), 0);
    struct command command =
        in_scratch("$MXSIM sweep s.yaml --out out --slurm 2>err & job=$(squeue -h -o %F | head -1); " UNTIL(
            "grep -q Already err && ls out/points/*.log") "scancel ${job}_1; scancel ${job}_0; wait $!");
    assert_status(command, 1);
    json_t *rows = read_table("out/results.csv");
    ck_assert_str_eq(column(rows, "status"), "killed killed ok ");
    ck_assert_str_eq(cell(rows, 0, "failure"), "the Slurm task was cancelled");
    assert_contains(cell(rows, 1, "failure"), "cancelled");
    assert_contains(sweep(yaml, HELD " --no-wait").err, "Submitted 2 as job");
    ck_assert_str_eq(statuses(), "missing missing ok ");
}
END_TEST

START_TEST(a_trace_that_changes_in_the_queue_gives_no_result)
{
    scratch_file("t.trace", "a T0 O1 S24 N1\n");
    assert_status(sweep("trace: t.trace", HELD " --no-wait"), 0);
    scratch_file("t.trace", "a T0 O1 S48 N1\n");
    in_scratch(RELEASE "; " DRAIN);
    assert_status(in_scratch("$MXSIM sweep --out out --collect"), 1);
    ck_assert_str_eq(statuses(), "input_changed ");
    ck_assert_str_eq(in_scratch("ls out/points/*.json").out, "");
}
END_TEST

START_TEST(a_refusal_half_way_loses_nothing)
{
    assert_refused(sweep(SIX, "--out out --slurm --sbatch=--partition=absent"), "nvalid partition");
    ck_assert_str_eq(in_scratch("ls out").out, "points\nresults.csv\nsweep.json\n");
    wrap("sbatch", "echo >>calls; [ $(wc -l <calls) = 2 ] && set -- \"$@\" --partition=absent");
    assert_refused(sweep(SIX, HELD), "2 not submitted, and 4 with Slurm");
    assert_status(sweep(SIX, HELD " --no-wait"), 0);
    ck_assert_str_eq(queued("%K"), "0 0 1 1 2 3 ");
}
END_TEST

/* Such limits need an accounting database, which this cluster lacks. */
START_TEST(a_limit_on_submitted_jobs_is_kept_to)
{
    wrap("sbatch", "if [ $((${1#--array=0-} + 1 + $(squeue -h -r | wc -l))) -gt 3 ]; then\n"
                   "    echo 'sbatch: error: QOSMaxSubmitJobPerUserLimit' >&2; exit 1\n"
                   "fi");
    assert_refused(sweep(SIX, HELD " --no-wait"), "3 not submitted, and 3 with Slurm");
    in_scratch(RELEASE);
    assert_status(sweep(SIX, "--out out --slurm"), 0);
}
END_TEST

START_TEST(a_squeue_that_fails_for_a_moment_ends_no_task)
{
    wrap("squeue", "mkdir once 2>/dev/null && echo 'Socket timed out' >&2 && exit 1");
    wrap("sbatch", "echo \"$($REAL \"$@\");mxsim\"; exit");
    wrap("scontrol", "$REAL \"$@\" | sed '/^SchedulerParameters/s/$/,max_array_tasks=1/'; exit");
    struct command command = sweep(TWO, "--out out --slurm");
    assert_status(command, 0);
    assert_contains(command.err, "warning: still waiting, though squeue failed:\nSocket timed out");
    assert_contains(command.err, "Submitted 1 as job");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, empty_the_queue, NULL);
    tcase_add_test(tests, local_and_slurm_sweeps_agree_outside_host);
    tcase_add_test(tests, a_source_is_run_as_it_was_submitted);
    tcase_add_test(tests, a_collector_is_run_as_it_was_submitted);
    tcase_add_test(tests, options_pass_through_and_j_holds_across_arrays);
    tcase_add_test(tests, only_what_is_missing_is_submitted_and_later_collected_by_any_build);
    tcase_add_test(tests, nothing_is_submitted_twice_however_mxsim_ends);
    tcase_add_test(tests, cancelled_tasks_are_rows_and_are_tried_again);
    tcase_add_test(tests, a_trace_that_changes_in_the_queue_gives_no_result);
    tcase_add_test(tests, a_refusal_half_way_loses_nothing);
    tcase_add_test(tests, a_limit_on_submitted_jobs_is_kept_to);
    tcase_add_test(tests, a_squeue_that_fails_for_a_moment_ends_no_task);
}
