#include <inttypes.h>
#include <math.h>

#include "sim/results/mean.h"
#include "sim/support/version.h"
#include "sim/sweep/folder.h"
#include "sim/sweep/tables.h"
#include "tests/sim/sweep/sweeps.h"

#define TRACE "a T0 O1 S24 N1\n+ T0 O1\n"

START_TEST(axes_of_every_kind_multiply_in_the_files_order)
{
    scratch_file("t.trace", TRACE);
    struct command command = sweep("cases: {input: {plain: {}, traced: {trace: t.trace, sim: {check: off}}}}\n"
                                   "together: [{machine.cores: &n [2, 4], workload: {threads: *n}}]\n"
                                   "Vary: {heap: {size: [8 mb, 2.50X]}}\n",
                                   "--dry-run");
    ck_assert_str_eq(command.err, "8 points: 8 to run\n");
    assert_contains(command.out, "case.input=plain machine.cores=2 workload.threads=2 heap.size=8388608\n"
                                 "case.input=plain machine.cores=2 workload.threads=2 heap.size=2.5x\n"
                                 "case.input=plain machine.cores=4 workload.threads=4 heap.size=8388608\n");
    assert_contains(
        command.out,
        "case.input=traced trace=t.trace sim.check=false machine.cores=4 workload.threads=4 heap.size=2.5x\n");
    ck_assert_str_eq(in_scratch("ls").out, "s.yaml\nt.trace\n");
}
END_TEST

START_TEST(the_shipped_sweeps_are_sound)
{
    struct command command = run("for each in configs/sweeps/*.yaml; do $MXSIM sweep $each --dry-run || exit; done");
    ck_assert_msg(command.status == 0 && !strstr(command.err, "warning"), "%s", command.err);
}
END_TEST

#define TEN "[1, 2, 3, 4, 5, 6, 7, 8, 9, 10]"

static const char *const mistakes[][3] = {
    {"vary: {machine.cores: [8, 1]}", "", "s.yaml:1: "},
    {"vary: {machine.cores: [8, 1]}", "", "at point 2 of 2, machine.cores=1; nothing was run"},
    {"vary:\n  machine.cores:\n  - 2\n  - many", "", "s.yaml:4: machine.cores: 'many'"},
    {"vary: {machine.core: [1]}", "", "is a section"},
    {"vary: {machine.kores: [1]}", "", "did you mean 'machine.cores'?"},
    {"vray: {machine.cores: [1]}", "", "did you mean 'vary'?"},
    {"vary: {machine.cores: 4}", "", "needs a list"},
    {"vary: {machine.cores: []}", "", "needs a list"},
    {"vary: {machine.cores: [[1]]}", "", "one plain value"},
    {"vary: [machine.cores]", "", "vary takes a map"},
    {"machine.cores: [2, 4]", "", "list them under vary"},
    {"together: {machine.cores: [2, 4], sim.quantum: [1]}", "", "the same length"},
    {"together: {machine.cores: [2], machine: {cores: [4]}}", "", "duplicate key"},
    {"together: {machine: }", "", "together takes a map"},
    {"cases: {a: [1]}", "", "write cases as"},
    {"vary: {sim.quantum: [1]}\ncases: {a: {b: {sim.quantum: 2}}}", "",
     "s.yaml:2: sim.quantum is already varied on line 1"},
    {"vary: {sim.quantum: [1]}", "--set sim.quantum=2", "varies this key"},
    {"seeds: 1", "", "from 2 to 100000 seeds"},
    {"seeds: [3, 3]", "", "listed twice"},
    {"seeds: 2\nsim.jitter: false", "", "s.yaml:2: `seeds` sets"},
    {"seeds: 2\nvary: {sim.seed: [1]}", "", "cannot vary beside"},
    {"seeds: 10001\nvary: {sim.quantum: " TEN "}", "", "100010 runs, over the limit of 100000"},
    {"trace: absent", "", "s.yaml:1: cannot read the trace absent"},
    {"trace: s.yaml", "", "not the start of a trace"},
    {"trace: /dev/null", "", "not a plain file"},
    {"extends: base.yaml", "", "base.yaml:1: 'vary' belongs only in the file that is given to mxsim sweep"},
    {"", "--strict", "names none"},
    {"", "-j0", "-j takes a number"},
};

START_TEST(a_mistake_is_found_before_anything_is_written)
{
    scratch_file("base.yaml", "vary: {sim.quantum: [1]}");
    assert_refused(sweep(mistakes[_i][0], format("--out out %s", mistakes[_i][1])), mistakes[_i][2]);
    ck_assert_str_eq(in_scratch("ls").out, "base.yaml\ns.yaml\n");
}
END_TEST

START_TEST(a_key_draws_a_warning_only_if_no_point_uses_it)
{
    ck_assert_str_eq(sweep("machine.gcu.count: 2\nvary: {collector.name: [g1, maxwell]}", "--dry-run").err,
                     "2 points: 2 to run\n");
    assert_contains(sweep("collector.name: g1\nvary: {machine.gcu.count: [2, 4]}", "--dry-run").err,
                    "s.yaml:2: warning: machine.gcu.count has no effect");
}
END_TEST

static void assert_same_alone(json_t *rows, size_t row, const char *arguments)
{
    json_t *alone = run_result("%s --config %s", arguments, scratch_file("small.yaml", "machine: {cores: 2}"));
    json_t *swept = json_load_file(scratch_path(format("out/%s.json", cell(rows, row, "run"))), 0, NULL);
    ck_assert_str_eq(cell(rows, row, "cycles"), format("%" PRIu64, field_count(alone, "cycles")));
    json_object_del(alone, "host");
    json_object_del(swept, "host");
    ck_assert(json_equal(alone, swept));
}

START_TEST(a_replayed_point_is_the_same_run_made_alone)
{
    in_scratch("$BUILD/tests/traces/random_trace 1 3 1500 >t.trace");
    ck_assert_int_eq(sweep("machine.cores: 2\ntrace: t.trace\nheap.size: 50x\nvary: {collector.name: [g1, maxwell]}",
                           "--out out -j1")
                         .status,
                     0);
    /* The second has the live size from the first. */
    assert_same_alone(read_table("out/results.csv"), 1,
                      format("replay %s --set heap.size=50x", scratch_path("t.trace")));
}
END_TEST

START_TEST(failed_points_are_rows_and_the_others_go_on)
{
    struct command command =
        sweep(SMALL "cases:\n  c:\n    limited: {sim.max_cycles: 100}\n    tight: {heap.size: 1x}\n"
                    "    good: {collector.name: g1}\n",
              "--out out -j 2");
    ck_assert_int_eq(command.status, 1);
    ck_assert_str_eq(command.out, "out/results.csv: 1 ok, 2 failed\n");
    assert_contains(command.err, "[3/3, 0:00:00 left] case.c=");
    json_t *rows = read_table("out/results.csv");
    ck_assert_str_eq(column(rows, "status"), "cycle_limit refused ok ");
    assert_contains(cell(rows, 0, "failure"), "sim.max_cycles");
    assert_contains(cell(rows, 1, "failure"), "raise it to");
    json_t *refusal = folder_read_run(scratch_path("out"), cell(rows, 1, "run") + strlen("points/"));
    ck_assert_str_eq(json_string_value(field(refusal, "failure")), cell(rows, 1, "failure"));
    json_t *alone = run_result("run %s --set collector.name=g1", scratch_file("small.yaml", SMALL));
    ck_assert_str_eq(column(rows, "cycles"), format("  %" PRIu64 " ", field_count(alone, "cycles")));
    assert_contains(in_scratch("$MXSIM sweep s.yaml --out out").err, "3 points: 1 to run");
}
END_TEST

START_TEST(seeds_give_a_mean_and_an_interval)
{
    ck_assert_int_eq(sweep(SMALL "seeds: [5, 6, 9]", "--out out").status, 0);
    json_t *runs = read_table("out/runs.csv");
    ck_assert_str_eq(column(runs, "config.sim.seed"), "5 6 9 ");
    double sum = 0;
    double squares = 0;
    for (size_t i = 0; i < 3; i++) {
        sum += strtod(cell(runs, i, "cycles"), NULL);
        squares += pow(strtod(cell(runs, i, "cycles"), NULL), 2);
    }
    double interval = 4.302653 * sqrt((squares - sum * sum / 3) / 2 / 3);
    json_t *points = read_table("out/results.csv");
    ck_assert_double_gt(interval, 1);
    ck_assert_double_eq_tol(strtod(cell(points, 0, "cycles"), NULL), sum / 3, 0.01);
    ck_assert_double_eq_tol(strtod(cell(points, 0, "cycles.ci95"), NULL), interval, interval * 1e-5);
    ck_assert_str_eq(cell(points, 0, "workload.checksum"), cell(runs, 0, "workload.checksum"));
    ck_assert_ptr_null(json_object_get(json_array_get(points, 0), "config.sim.seed"));
}
END_TEST

START_TEST(students_factor_is_that_of_the_tables)
{
    static const double factors[][2] = {{1, 12.706}, {2, 4.303},  {3, 3.182},   {4, 2.776},
                                        {9, 2.262},  {30, 2.042}, {1000, 1.962}};
    for (size_t i = 0; i < COUNT_OF(factors); i++)
        ck_assert_double_eq_tol(student_t_95((size_t)factors[i][0]), factors[i][1], 0.0005);
}
END_TEST

START_TEST(one_failed_seed_leaves_its_point_without_figures)
{
    struct mean mean = mean_of_runs(json_loads("[{\"status\":\"ok\",\"cycles\":1},{\"status\":\"missing\"},"
                                               "{\"status\":\"deadlock\",\"failure\":\"why\",\"cycles\":2}]",
                                               0, NULL));
    ck_assert_str_eq(json_dumps(mean.result, JSON_COMPACT), "{\"status\":\"deadlock\",\"failure\":\"why\"}");
}
END_TEST

START_TEST(user_text_is_never_a_formula)
{
    scratch_file("=1+1, \"é\".trace", TRACE);
    sweep("collector.name: none\ntrace: '=1+1, \"é\".trace'\n"
          "cases: {\"a,b\": {\"=cmd()\": , \" @x\": , \"-1;+2\": , \"two\\nlines\": {trace: '=1+1, \"é\".trace'}}}",
          "--out out");
    json_t *rows = read_table("out/results.csv");
    ck_assert_str_eq(column(rows, "case.a,b"), "'=cmd()  '@x '-1;'+2 two ");
    ck_assert_str_eq(cell(rows, 3, "trace"), "'=1+1, \"é\".trace");
    ck_assert_str_eq(column(rows, "status"), "ok ok ok ok ");
}
END_TEST

/* The signal comes when the first of the runs has been reported. */
START_TEST(a_stopped_sweep_resumes_to_the_same_results)
{
    ck_assert_int_eq(
        sweep(SMALL "collector.name: none\nvary: {workload.scale: [0.001, 0.01, 0.011]}", "--out whole").status, 0);
    struct command stopped = in_scratch(format("mkfifo err; $MXSIM sweep s.yaml --out out -j1 2>err & "
                                               "{ read size; read first; kill -%s $!; cat; } <err; wait $!",
                                               _i ? "KILL" : "TERM"));
    ck_assert_int_eq(stopped.status, _i ? 137 : 143);
    assert_contains(column(read_table("out/results.csv"), "status"), _i ? "missing missing missing " : "ok ");
    char *first = in_scratch("ls -i out/points/*.json").out;
    struct command resumed = in_scratch("$MXSIM sweep s.yaml --out out");
    ck_assert_int_eq(resumed.status, 0);
    ck_assert_ptr_null(strstr(resumed.err, "3 to run"));
    first[strcspn(first, "\n")] = '\0';
    assert_contains(in_scratch("ls -i out/points/*.json").out, first + strspn(first, " "));
    ck_assert(json_equal(without_host(read_table("out/results.csv")), without_host(read_table("whole/results.csv"))));
}
END_TEST

START_TEST(old_results_answer_only_the_same_config_input_and_build)
{
    scratch_file("t.trace", TRACE);
    assert_contains(sweep("trace: t.trace\ncollector.name: none", "--out out").err, "1 to run");
    assert_contains(sweep("trace: ./t.trace\nvary: {collector.name: [NONE]}\nsim.check: yes", "--out out").err,
                    "0 to run");
    assert_contains(in_scratch("$MXSIM sweep s.yaml --out out --dry-run --set sim.quantum=7").err, "1 to run");
    assert_contains(in_scratch("cp $MXSIM other && echo >>other && ./other sweep s.yaml --out out").err, "1 to run");
    in_scratch("cp -p t.trace old && sed -i s/S24/S32/ t.trace && touch -r old t.trace");
    assert_contains(in_scratch("$MXSIM sweep s.yaml --out out").err, "1 to run");
    ck_assert_str_eq(column(read_table("out/results.csv"), "trace.live_bytes"), "32 ");
    assert_contains(in_scratch("truncate -s 99 out/points/*.json && $MXSIM sweep s.yaml --out out").err, "1 to run");
}
END_TEST

/* The first run never ends by itself. */
#define WHILE_RUNNING(action)                                                               \
    "$MXSIM sweep s.yaml --out out -j1 & sweep=$!; child=; while [ -z \"$child\" ]; do "    \
    "child=$(grep -sl \"^PPid:.$sweep$\" /proc/[0-9]*/status | cut -d/ -f3); done; " action \
    "; kill -9 $child; wait $sweep"

START_TEST(a_killed_run_a_changed_trace_and_a_second_sweep_are_noticed)
{
    scratch_file("t.trace", TRACE);
    scratch_file("s.yaml", "cases: {c: {endless: {workload.scale: 10000}, traced: {trace: t.trace}}}");
    struct command command = in_scratch(WHILE_RUNNING("$MXSIM sweep s.yaml --out out; echo >>t.trace"));
    ck_assert_int_eq(command.status, 1);
    assert_contains(command.err, "another sweep is at work in out");
    ck_assert_str_eq(column(read_table("out/results.csv"), "status"), "crashed input_changed ");
}
END_TEST

START_TEST(a_folder_of_other_things_is_left_alone)
{
    scratch_file("results.csv", "mine");
    assert_refused(sweep(SMALL, "--out ."), "a table that no sweep wrote");
    scratch_file("sweep.json", "{\"format\": 2}");
    assert_refused(sweep(SMALL, "--out ."), "use a later mxsim");
    ck_assert_str_eq(read_file(scratch_path("results.csv")), "mine");
    assert_refused(sweep(SMALL, "--out s.yaml"), "cannot make the folder");
    assert_refused(sweep(SMALL, ""), "needs a folder");
}
END_TEST

START_TEST(a_folder_of_format_1_opens_whole)
{
    char *folder = scratch_path("old");
    run("cp -r tests/sim/sweep/format-1 %s", folder);
    json_t *stored = read_table("old/results.csv");
    struct tally tally;
    ck_assert(tables_write(folder, folder_read_list(folder), &tally));
    ck_assert(tally.ok == 1 && tally.failed == 1);
    ck_assert(json_equal(read_table("old/results.csv"), stored));
}
END_TEST

START_TEST(results_of_two_models_are_never_mixed_unannounced)
{
    run("cp -r tests/sim/sweep/format-1 %s", scratch_path("old"));
    ck_assert_str_eq(in_scratch("cp -r old out && $MXSIM report old -o old.html").err, "");
    assert_contains(sweep(SMALL "seeds: 2", "--out out").err, "2 to run");
    json_t *rows = read_table("out/results.csv");
    ck_assert_str_eq(column(rows, "provenance.model"), format("%d ", MXSIM_MODEL));
    ck_assert_ptr_null(json_object_get(json_array_get(rows, 0), "provenance.model.ci95"));
    struct command report = in_scratch("$MXSIM report old out -o both.html");
    ck_assert_int_eq(report.status, 0);
    assert_contains(report.err, "different timing models");
    assert_contains(report.err, "model 1, as in old/points/");
}
END_TEST

/* As at Slurm's time limit. A run has begun to simulate once it has used some CPU time. */
START_TEST(a_partial_result_is_never_kept_as_done)
{
    scratch_file("s.yaml", "vary: {workload.scale: [10000]}");
    struct command command = in_scratch(WHILE_RUNNING(
        "until [ $(cut -d' ' -f14 /proc/$child/stat) -ge 10 ]; do sleep 0.02; done; kill $child; wait $sweep; exit"));
    ck_assert_int_eq(command.status, 1);
    assert_contains(in_scratch("cat out/points/*.log").out, "its figures are partial");
    ck_assert_str_eq(column(read_table("out/results.csv"), "status"), "crashed ");
    ck_assert_str_eq(in_scratch("ls out/points | grep -E 'json|part'").out, "");
}
END_TEST

START_TEST(the_way_a_sweep_was_saved_or_typed_changes_nothing)
{
    struct command clean = sweep("vary:\n  machine.l1d.size: [32768, 65536]\n  sim.check: [true]\n"
                                 "cases: {c: {a: {collector.name: g1}, b: {heap.size: 8MiB, collector.name: g1}}}\n",
                                 "--dry-run");
    assert_contains(clean.out, "65536");
    scratch_file("typed", "\nVary: \t\n\n  Machine.L1D.Size: [32 kb, 65_536]  \n\t\n  sim.check: [YES]\n"
                          "CASES: {c: {a: &a {collector.name: G1}, b: {<<: *a, heap.size: 8m}}}\n");
    struct command saved = in_scratch("sed 's/$/\\r/' typed | iconv -t UTF-16 >'\xc3\xa9t\xc3\xa9 1.yaml' && "
                                      "$MXSIM sweep '\xc3\xa9t\xc3\xa9 1.yaml' --dry-run");
    ck_assert_msg(saved.status == 0, "%s", saved.err);
    ck_assert_str_eq(saved.out, clean.out);
    assert_refused(sweep("vary:\n\tsim.quantum: [1, 2]\n", "--dry-run"), "s.yaml:2: a tab is used as indentation");
    assert_refused(sweep("vary: {workload.scale: [1,5, 2,5]}", "--dry-run"), "the comma before '5' may split a number");
    ck_assert_str_eq(sweep("vary: {sim.quantum: [1,5]}", "--dry-run").out, "sim.quantum=1\nsim.quantum=5\n");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_partial_result_is_never_kept_as_done);
    tcase_add_test(tests, the_way_a_sweep_was_saved_or_typed_changes_nothing);
    tcase_add_test(tests, axes_of_every_kind_multiply_in_the_files_order);
    tcase_add_test(tests, the_shipped_sweeps_are_sound);
    tcase_add_loop_test(tests, a_mistake_is_found_before_anything_is_written, 0, COUNT_OF(mistakes));
    tcase_add_test(tests, a_key_draws_a_warning_only_if_no_point_uses_it);
    tcase_add_test(tests, a_replayed_point_is_the_same_run_made_alone);
    tcase_add_test(tests, failed_points_are_rows_and_the_others_go_on);
    tcase_add_test(tests, seeds_give_a_mean_and_an_interval);
    tcase_add_test(tests, students_factor_is_that_of_the_tables);
    tcase_add_test(tests, one_failed_seed_leaves_its_point_without_figures);
    tcase_add_test(tests, user_text_is_never_a_formula);
    tcase_add_loop_test(tests, a_stopped_sweep_resumes_to_the_same_results, 0, 2);
    tcase_add_test(tests, old_results_answer_only_the_same_config_input_and_build);
    tcase_add_test(tests, a_killed_run_a_changed_trace_and_a_second_sweep_are_noticed);
    tcase_add_test(tests, a_folder_of_other_things_is_left_alone);
    tcase_add_test(tests, a_folder_of_format_1_opens_whole);
    tcase_add_test(tests, results_of_two_models_are_never_mixed_unannounced);
}
