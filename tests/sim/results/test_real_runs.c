/* Results of real simulations: that they add up, repeat, match their documentation and keep what format 1 promised. */
#include <fnmatch.h>
#include <string.h>

#include "sim/results/result.h"
#include "sim/support/json.h"
#include "tests/support/test.h"

#define SMALL_RUN "run configs/maxwell.yaml --set workload.scale=0.01 --set collector.stress_bytes=64KiB"

/* Calls `visit` with the dotted name of every value that is not an object. */
static void walk(json_t *value, const char *name, void (*visit)(const char *, json_t *, json_t *), json_t *context)
{
    if (!json_is_object(value)) {
        visit(name, value, context);
        return;
    }
    const char *key = NULL;
    json_t *member = NULL;
    json_object_foreach (value, key, member)
        walk(member, *name ? format("%s.%s", name, key) : key, visit, context);
}

static const char *type_name(const json_t *value)
{
    if (json_is_integer(value))
        return "integer";
    if (json_is_real(value))
        return "real";
    if (json_is_array(value))
        return "array";
    return json_is_string(value) ? "string" : json_is_boolean(value) ? "boolean" : "other";
}

/* From each field in the manual, as a pattern for fnmatch, to its type. */
static json_t *documented_fields(void)
{
    json_t *fields = json_object();
    char *rest = strstr(read_file("docs/results.md"), "<!--");
    for (const char *line; (line = strsep(&rest, "\n"));) {
        char name[80];
        char type[16];
        if (sscanf(line, "| `%79[^`]` | %15s", name, type) != 2)
            continue;
        for (char *letter = name; *letter; letter++)
            if (*letter >= 'A' && *letter <= 'Z')
                *letter = '*';
        json_object_set_new(fields, name, json_string(type));
    }
    return fields;
}

static void assert_documented(const char *name, json_t *value, json_t *fields)
{
    if (fnmatch("config.*", name, 0) == 0)
        return;
    if (fnmatch("pauses.by_kind.*.*", name, 0) == 0)
        name = format("pauses%s", strchrnul(name + strlen("pauses.by_kind."), '.'));
    const char *pattern = NULL;
    json_t *type = NULL;
    json_object_foreach (fields, pattern, type)
        if (fnmatch(pattern, name, 0) == 0 && strcmp(json_string_value(type), type_name(value)) == 0)
            return;
    ck_abort_msg("docs/results.md has no %s %s: add it to sim/results/fields.h", type_name(value), name);
}

static void assert_kept(const char *name, json_t *old_value, json_t *result)
{
    ck_assert_msg(strcmp(type_name(old_value), type_name(field(result, name))) == 0, "%s has changed its type", name);
}

/* The files lack the fields that depend on how long the run happened to be, such as the larger windows. */
static void assert_keeps_format_1(json_t *result)
{
    char *path = format("tests/sim/results/format-1/%s.json", json_string_value(field(result, "command")));
    json_t *released = json_load_file(path, 0, NULL);
    ck_assert_uint_eq(field_count(released, "format"), field_count(result, "format"));
    walk(released, "", assert_kept, result);
}

static uint64_t sum_of(json_t *group, const char *member_field)
{
    uint64_t sum = 0;
    const char *key = NULL;
    json_t *member = NULL;
    json_object_foreach (group, key, member)
        sum += member_field ? field_count(member, member_field) : field_count(group, key);
    return sum;
}

static void assert_adds_up(json_t *result)
{
    ck_assert_uint_eq(sum_of(field(result, "strand_cycles"), NULL),
                      field_count(result, "strands") * field_count(result, "cycles"));
    ck_assert_uint_eq(sum_of(field(result, "pauses.by_kind"), "count"), field_count(result, "pauses.count"));
    ck_assert_uint_eq(sum_of(field(result, "pauses.by_kind"), "total_cycles"),
                      field_count(result, "pauses.total_cycles"));
    ck_assert_uint_le(field_count(result, "pauses.total_cycles"), field_count(result, "mutators.cycles"));
}

START_TEST(the_manual_is_current)
{
    struct command difference = run("diff docs/results.md $BUILD/docs/results.md");
    ck_assert_msg(difference.status == 0, "run `make docs`:\n%.2000s%.500s", difference.out, difference.err);
}
END_TEST

START_TEST(a_result_adds_up_is_documented_and_keeps_format_1)
{
    json_t *result = run_result(SMALL_RUN);
    assert_adds_up(result);
    ck_assert_uint_gt(field_count(result, "pauses.by_kind.trap.count"), 0);
    walk(result, "", assert_documented, documented_fields());
    assert_keeps_format_1(result);
}
END_TEST

static const char *const later_collectors[] = {"pauseless", "zgc", "accelerator", "steele"};

START_TEST(so_does_one_with_storms_or_locks)
{
    json_t *result = run_result("run configs/%s.yaml --set workload.name=splay --set workload.scale=0.005 "
                                "--set collector.stress_bytes=32KiB",
                                later_collectors[_i]);
    assert_adds_up(result);
    ck_assert(json_field(result, "trap_storms.marking.worst") || field_count(result, "strand_cycles.lock"));
    walk(result, "", assert_documented, documented_fields());
}
END_TEST

START_TEST(so_does_that_of_a_replay)
{
    json_t *result = run_result("replay tests/traces/samples/queue.trace");
    assert_adds_up(result);
    ck_assert_uint_eq(field_count(result, "strand_cycles.replay"), 0);
    walk(result, "", assert_documented, documented_fields());
    assert_keeps_format_1(result);
}
END_TEST

START_TEST(a_bare_program_is_one_mutator_that_never_pauses)
{
    const char *program = TEST_BUILD_FOLDER "/tests/sim/cli/greet-0.elf";
    json_t *result = run_result("exec %s", program);
    assert_adds_up(result);
    ck_assert_uint_eq(field_count(result, "strand_cycles.mutator"), field_count(result, "cycles"));
    ck_assert_double_eq(json_real_value(field(result, "mutators.utilisation")), 1);
    ck_assert_str_eq(json_string_value(field(result, "host.input_path")), program);
    walk(result, "", assert_documented, documented_fields());
}
END_TEST

static void assert_input_is(json_t *result, const char *path)
{
    ck_assert_str_eq(format("%s  -\n", json_string_value(field(result, "provenance.input_sha256"))),
                     run("sha256sum <%s", path).out);
}

START_TEST(a_result_names_its_release_its_model_and_its_input)
{
    json_t *result = run_result("exec $BUILD/tests/sim/cli/greet-0.elf");
    assert_input_is(result, "$BUILD/tests/sim/cli/greet-0.elf");
    ck_assert_str_eq(format("mxsim %s\n", json_string_value(field(result, "provenance.version"))),
                     run("$MXSIM --version").out);
    ck_assert_int_gt(result_model(result), 1);
    ck_assert_int_eq(result_model(json_load_file("tests/sim/results/format-1/run.json", 0, NULL)), 1);

    /* Several windows long, with padding after the last byte that the reader needs. */
    char *packed = scratch_path("t.gz");
    run("{ gzip <tests/traces/samples/queue.trace; head -c 200000 /dev/zero; } >%s", packed);
    assert_input_is(run_result("replay %s", packed), packed);
    assert_input_is(json_loads(run("cat %s | $MXSIM replay /dev/stdin --json -", packed).out, 0, NULL), packed);

    result = run_result("run configs/maxwell.yaml --set workload.scale=0.001");
    ck_assert_ptr_null(json_object_get(field(result, "provenance"), "input_sha256"));
}
END_TEST

START_TEST(only_host_differs_between_two_runs)
{
    const char *outside_host = "--json - 2>/dev/null | sed '/^  \"host\": {/,/^  }/d'";
    char *first = run("$MXSIM " SMALL_RUN " %s", outside_host).out;
    run("cp -r configs %s", scratch_path("configs"));
    char *second = run("cd %s && $MXSIM " SMALL_RUN " %s", scratch_path("."), outside_host).out;
    assert_contains(first, "\"status\": \"ok\"");
    ck_assert_msg(strcmp(first, second) == 0, "the results differ");
    ck_assert_ptr_null(strstr(first, "maxwell.yaml"));
}
END_TEST

START_TEST(a_failed_run_still_gives_a_result)
{
    char *path = scratch_path("result.json");
    struct command command = run("$MXSIM " SMALL_RUN " --set sim.max_cycles=50000 --json %s", path);
    ck_assert_int_eq(command.status, 1);
    assert_contains(command.out, "FAILED (cycle limit)");
    ck_assert_ptr_null(strstr(command.out, "checksum"));
    ck_assert_ptr_null(strchr(command.err, '\r'));

    json_t *result = json_load_file(path, 0, NULL);
    ck_assert_str_eq(json_string_value(field(result, "status")), "cycle_limit");
    assert_contains(json_string_value(field(result, "failure")), "strand");
    ck_assert_ptr_null(json_field(result, "workload.checksum"));
    assert_adds_up(result);
    walk(result, "", assert_documented, documented_fields());
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_manual_is_current);
    tcase_add_test(tests, a_result_adds_up_is_documented_and_keeps_format_1);
    tcase_add_loop_test(tests, so_does_one_with_storms_or_locks, 0, COUNT_OF(later_collectors));
    tcase_add_test(tests, so_does_that_of_a_replay);
    tcase_add_test(tests, a_bare_program_is_one_mutator_that_never_pauses);
    tcase_add_test(tests, a_result_names_its_release_its_model_and_its_input);
    tcase_add_test(tests, only_host_differs_between_two_runs);
    tcase_add_test(tests, a_failed_run_still_gives_a_result);
}
