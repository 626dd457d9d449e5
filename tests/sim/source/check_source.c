/* workload.source with the real compiler: every collector, the cache, and sweeps. */
#include "sim/config/collectors/catalogue.h"
#include "sim/config/keys/lookup.h"
#include "tests/sim/source/tutorial.h"

#define RETURNS(value) "#include <mxsim.h>\nuint64_t workload_main(const struct workload *w) { return " value "; }\n"
#define ADVICE "was the reference held across a safepoint without a root?"

static json_t *result_of(const char *config)
{
    return run_result("run '%s'", scratch_path(config));
}

static uint64_t checksum_of(json_t *result)
{
    return strtoull(json_string_value(field(result, "workload.checksum")), NULL, 16);
}

static uint64_t cached_images(void)
{
    return strtoull(succeed("ls cache/mxsim | wc -l").out, NULL, 10);
}

START_TEST(the_tutorial_runs_and_its_mistake_is_named)
{
    save_tutorial();
    const char *command = format("$MXSIM run my.yaml --set collector.name=%s --set heap.size=%s",
                                 collector_at(_i)->name, (size_t)_i == reference_collector() ? "4MiB" : "1MiB");
    assert_contains(succeed(command).out, tutorial_checksum());
    if ((size_t)_i == reference_collector())
        return;
    succeed("sed -i 's/ref .table = root_push(\\(.*\\));/ref table = \\1; root_push(NULL);/; s/\\*table/table/' my.c");
    /* Without stress, the mistake does no harm in so short a run under g1, and the accelerator faults first. */
    bool needs_stress = strcmp(collector_at(_i)->name, "g1") == 0 || strcmp(collector_at(_i)->name, "accelerator") == 0;
    struct command mistake =
        in_scratch(format("%s%s", command, needs_stress ? " --set collector.stress_bytes=8KiB" : ""));
    ck_assert_int_eq(mistake.status, 1);
    assert_contains(mistake.err, "workload_main");
    assert_contains(mistake.err, ADVICE);
}
END_TEST

/* A large object lives in a space that is swept and never moves. The small ones are copied. */
static const struct {
    const char *collector, *object, *rule;
} stale[] = {
    {"stw-generational", "allocate(0, 100000)", "accessed freed memory"},
    {"stw-generational", "*root_push(allocate(0, 8))", "accessed"},
    {"maxwell", "*root_push(allocate(0, 8))", "stale reference"},
};

START_TEST(a_stale_reference_is_named_whether_its_object_moved_or_was_freed)
{
    save_tutorial();
    scratch_file("my.c",
                 format(RETURNS("({ ref stale = %s; collect_garbage(); load_word(stale, 0); })"), stale[_i].object));
    struct command command = in_scratch(format("$MXSIM run my.yaml --set collector.name=%s", stale[_i].collector));
    ck_assert_int_eq(command.status, 1);
    assert_contains(command.err, stale[_i].rule);
    assert_contains(command.err, ADVICE);
}
END_TEST

START_TEST(a_result_depends_on_contents_and_not_on_folders)
{
    save_tutorial();
    scratch_file("my.c", "#include \"a $b#.h\"\n" RETURNS("VALUE + sizeof __FILE__"));
    scratch_file("a $b#.h", "#define VALUE 1\n");
    succeed("mkdir 'é x'; cp my.* *.h 'é x'");
    json_t *first = result_of("my.yaml");
    json_t *second = result_of("é x/my.yaml");
    ck_assert_uint_eq(checksum_of(first), 1 + sizeof "my.c");
    assert_contains(succeed("sha256sum my.c").out, json_string_value(field(first, "provenance.input_sha256")));
    json_object_del(first, "host");
    json_object_del(second, "host");
    ck_assert(json_equal(first, second));

    scratch_file("again.yaml", json_dumps(field(first, "config"), JSON_REAL_PRECISION(12)));
    assert_refused(in_scratch("$MXSIM run again.yaml"), "--set workload.source=");
    json_t *again = run_result("run %s --set workload.source=%s", scratch_path("again.yaml"), scratch_path("my.c"));
    ck_assert(json_equal(field(first, "config"), field(again, "config")));

    scratch_file("a $b#.h", "#define VALUE 2\n");
    json_t *edited = result_of("my.yaml");
    ck_assert_uint_eq(checksum_of(edited), 2 + sizeof "my.c");
    ck_assert(!json_equal(field(first, "config.workload.source"), field(edited, "config.workload.source")));
}
END_TEST

START_TEST(the_cache_is_shared_and_follows_the_compiler_and_the_runtime)
{
    save_tutorial();
    scratch_file("my.c", "#warning compiled\n" RETURNS("7"));
    succeed("for i in 1 2 3; do mxsim run my.yaml >$i.out & done; wait; for i in 1 2 3; do grep 0007 $i.out; done");
    ck_assert_str_eq(succeed("mxsim run my.yaml").err, "");
    ck_assert_uint_eq(cached_images(), 1);

    scratch_file("sparc64-linux-gnu-gcc", format("#!/bin/sh\n[ $1 != --version ] || echo newer\nreal=%s$real \"$@\"\n",
                                                 run("command -v sparc64-linux-gnu-gcc").out));
    assert_contains(succeed("chmod +x *-gcc; PATH=$PWD:$PATH mxsim run my.yaml").err, "#warning compiled");
    succeed("mkdir copy; cp -R $BUILD/mxsim $BUILD/api $BUILD/configs copy; copy/mxsim run my.yaml");
    assert_contains(succeed("echo >>copy/api/maxwell.o; copy/mxsim run my.yaml").err, "#warning compiled");
    assert_contains(succeed("echo >>copy/api/include/mxsim.h; copy/mxsim run my.yaml").err, "#warning compiled");
    assert_refused(in_scratch("XDG_CACHE_HOME=$PWD/my.c $MXSIM run my.yaml"), "set XDG_CACHE_HOME");
}
END_TEST

START_TEST(the_compilers_errors_are_shown_before_any_run)
{
    save_tutorial();
    scratch_file("bad.c", RETURNS("nonsense"));
    assert_refused(in_scratch("$MXSIM run my.yaml --set workload.source=bad.c"), "bad.c:2:");
    scratch_file("empty.c", "");
    assert_refused(in_scratch("$MXSIM run my.yaml --set workload.source=empty.c"), "workload_main");
    ck_assert_uint_eq(cached_images(), 0);
    assert_refused(sweep("vary: {workload.source: [my.c, bad.c]}", "--out out"), "nothing was run");
    assert_refused(in_scratch("$MXSIM run my.yaml --json my.c"), "would overwrite an input");
}
END_TEST

START_TEST(the_tutorials_sweep_runs)
{
    save_tutorial();
    assert_contains(succeed(tutorial_block("sh", 1)).out, "3 ok, 0 failed");
    ck_assert_str_eq(cell(read_table("results/results.csv"), 2, "workload.checksum"),
                     tutorial_checksum() + strlen("checksum "));
}
END_TEST

START_TEST(a_sweep_runs_again_only_what_was_edited)
{
    save_tutorial();
    scratch_file("a.c", RETURNS("!!root_push(allocate(0, 100000))"));
    scratch_file("b.c", RETURNS("2 * !!root_push(allocate(0, 200000))"));
    const char *yaml = SMALL "heap.size: 40x\nvary: {workload.source: [a.c, b.c]}\n";
    assert_contains(sweep(yaml, "--out out -j1").out, "2 ok");
    json_t *rows = read_table("out/results.csv");
    ck_assert_str_eq(format("%s  b.c\n", cell(rows, 1, "provenance.input_sha256")), succeed("sha256sum b.c").out);
    ck_assert_str_eq(column(rows, "workload.source"), "a.c b.c ");
    ck_assert_str_ne(cell(rows, 0, "heap.live_bytes"), cell(rows, 1, "heap.live_bytes"));
    scratch_file("b.c", RETURNS("3 * !!root_push(allocate(0, 200000))"));
    assert_contains(sweep(yaml, "--out out").err, "2 points: 1 to run");
    ck_assert_str_eq(column(read_table("out/results.csv"), "workload.checksum"), "0000000000000001 0000000000000003 ");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_tutorial_runs_and_its_mistake_is_named, 0, built_in_collector_count());
    tcase_add_loop_test(tests, a_stale_reference_is_named_whether_its_object_moved_or_was_freed, 0, COUNT_OF(stale));
    tcase_add_test(tests, a_result_depends_on_contents_and_not_on_folders);
    tcase_add_test(tests, the_cache_is_shared_and_follows_the_compiler_and_the_runtime);
    tcase_add_test(tests, the_compilers_errors_are_shown_before_any_run);
    tcase_add_test(tests, the_tutorials_sweep_runs);
    tcase_add_test(tests, a_sweep_runs_again_only_what_was_edited);
}
