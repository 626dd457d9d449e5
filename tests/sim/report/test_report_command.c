/* What `mxsim report` accepts, refuses and puts in its page. `make test-browser` checks what the page then draws. */
#include <string.h>

#include "sim/report/gather.h"
#include "tests/support/test.h"

#define OLD_RUN "tests/sim/results/format-1/run.json"
#define OK "{\"format\": 1, \"command\": \"run\", \"status\": \"ok\", "
#define ID "0000000000000000000000000000000"

static struct command report(const char *arguments)
{
    return run("cd %s && $MXSIM report %s", scratch_path(""), arguments);
}

/* Ends the data where a browser would. */
static json_t *data_of(struct command command)
{
    ck_assert_msg(command.status == 0, "%s", command.err);
    const char *start = strstr(command.out, "id=\"data\">") + strlen("id=\"data\">");
    json_t *data = json_loadb(start, strcspn(start, "<"), 0, NULL);
    ck_assert_ptr_nonnull(data);
    return data;
}

static json_t *point_of(json_t *data, size_t point)
{
    return json_array_get(field(data, "points"), point);
}

static json_t *run_of(json_t *data, size_t point, size_t seed)
{
    return json_array_get(field(point_of(data, point), "runs"), seed);
}

static json_t *figure_of(json_t *data, json_t *packed, const char *name)
{
    size_t index;
    json_t *each;
    json_array_foreach (field(data, "fields"), index, each) {
        if (strcmp(json_string_value(each), name) == 0)
            return json_array_get(field(packed, "figures"), index);
    }
    return NULL;
}

/* `points` is the text of the list's elements. Only the run whose id ends in 1 has a result. */
static void make_sweep(const char *points, const char *result)
{
    run("mkdir -p %s", scratch_path("sweep/points"));
    scratch_file("sweep/sweep.json",
                 format("{\"format\": 1, \"name\": \"s\", \"columns\": [\"a\"], \"points\": [%s]}", points));
    scratch_file("sweep/points/" ID "1.json", result);
}

#define POINT "{\"values\": {\"a\": 1}, \"runs\": [\"" ID "1\"]}"

static const char *const mistakes[][3] = {
    {"", "a.json -o out.html", "a.json:1: not JSON"},
    {"{\n\"format\": 1,", "a.json -o out.html", "a.json:2: not JSON"},
    {OK "\"cycles\": 1, \"cycles\": 2}", "a.json -o out.html", "duplicate"},
    {"[1]", "a.json -o out.html", "a.json is not a result"},
    {"{\"format\": 1, \"trace\": {}}", "a.json -o out.html", "a.json is not a result"},
    {"{\"format\": 2}", "a.json -o out.html", "has format 2, and this mxsim reads up to 1"},
    {"{\"columns\": [], \"points\": []}", "a.json -o out.html", "give its folder"},
    {OK "\"cycles\": 1}", "a.json absent.json -o out.html", "cannot read absent.json"},
    {OK "\"cycles\": 1}", "a.json . -o out.html", "is not a sweep's folder"},
    {OK "\"cycles\": 1}", "a.json", "needs -o FILE"},
    {OK "\"cycles\": 1}", "-o out.html", "needs PATH..."},
    {OK "\"cycles\": 1}", "a.json -o absent/out.html", "cannot write absent/out.html"},
    {OK "\"cycles\": 1}", "a.json -o /dev/full", "cannot write /dev/full"},
    {OK "\"cycles\": 1}", "-o a.json a.json", "named like a result"},
    {OK "\"cycles\": 1}", "a.json out.html -o ./out.html", "would overwrite the input out.html"},
};

START_TEST(a_mistake_is_refused_and_changes_no_file)
{
    char *input = scratch_file("a.json", mistakes[_i][0]);
    char *output = scratch_file("out.html", "older");
    assert_refused(report(mistakes[_i][1]), mistakes[_i][2]);
    ck_assert_str_eq(read_file(input), mistakes[_i][0]);
    ck_assert_str_eq(read_file(output), "older");
}
END_TEST

START_TEST(the_oldest_result_keeps_its_figures_and_the_page_its_licence)
{
    struct command command = run("$MXSIM report " OLD_RUN " ./" OLD_RUN " tests/sim/results/format-1/replay.json -o -");
    json_t *data = data_of(command);
    json_t *old = json_load_file(OLD_RUN, 0, NULL);
    ck_assert_uint_eq(json_array_size(field(data, "points")), 2);
    ck_assert(json_equal(figure_of(data, run_of(data, 0, 0), "caches.l2.misses"), field(old, "caches.l2.misses")));
    ck_assert_int_eq(json_integer_value(figure_of(data, run_of(data, 1, 0), "trace.events")), 27);
    ck_assert(json_is_null(figure_of(data, run_of(data, 1, 0), "cycles")));
    assert_contains(command.out, "Chart.js Contributors");
    assert_contains(command.out, "Permission is hereby granted");
}
END_TEST

START_TEST(a_config_is_stored_as_its_difference_from_the_first)
{
    scratch_file("a.json", OK "\"config\": {\"x\": {\"same\": 1, \"other\": 2, \"lost\": 3}}}");
    scratch_file("b.json", "\xef\xbb\xbf" OK "\"heap\": {\"multiple\": 2.5},\r\n"
                           "\"config\": {\"x\": {\"same\": 1, \"other\": 4, \"new\": 5}}}");
    json_t *second = point_of(data_of(report("a.json b.json -o -")), 1);
    ck_assert(json_equal(field(second, "config"), json_pack("{si sn si}", "x.other", 4, "x.lost", "x.new", 5)));
    ck_assert(json_equal(field(second, "values"), json_pack("{ss}", "heap.size", "2.5x")));
}
END_TEST

START_TEST(a_failure_has_its_words_and_no_figures)
{
    scratch_file("<b>\xff", "{\"format\": 1, \"command\": \"run\", \"status\": \"deadlock\", \"cycles\": 5, "
                            "\"failure\": \"</script><!--\"}");
    json_t *failed = run_of(data_of(report("'<b>'* -o -")), 0, 0);
    ck_assert_str_eq(json_string_value(field(failed, "failure")), "</script><!--");
    ck_assert_str_eq(json_string_value(field(failed, "name")), "<b>\\xff");
    ck_assert_ptr_null(json_object_get(failed, "figures"));
}
END_TEST

START_TEST(a_sweep_keeps_its_missing_runs)
{
    make_sweep("{\"values\": {\"a\": 1}, \"runs\": [\"" ID "1\", \"" ID "2\"]}", OK "\"cycles\": 7}");
    json_t *data = data_of(report("sweep -o -"));
    ck_assert_int_eq(json_integer_value(figure_of(data, run_of(data, 0, 0), "cycles")), 7);
    ck_assert_str_eq(json_string_value(field(run_of(data, 0, 1), "status")), "missing");
    ck_assert_double_eq_tol(json_real_value(field(data, "interval_factors.2")), 12.706, 0.001);
}
END_TEST

START_TEST(a_sweep_is_refused_for_a_later_run_or_an_output_within_it)
{
    make_sweep(POINT, "{\"format\": 2, \"status\": \"ok\"}");
    assert_refused(report("sweep -o out.html"), "1.json has format 2");
    run("ln -s sweep/points/" ID "1.json %s", scratch_path("link.html"));
    assert_refused(report("sweep -o link.html"), "would overwrite the input");
}
END_TEST

START_TEST(only_the_first_points_of_a_large_sweep_keep_their_series)
{
    char *points = POINT;
    for (unsigned count = 1; count <= MAX_DETAILED_POINTS; count *= 2)
        points = format("%s, %s", points, points);
    make_sweep(points, OK "\"cycles\": 7, \"series\": {\"traps\": [1]}}");
    json_t *data = data_of(report("sweep -o -"));
    json_t *abridged = run_of(data, MAX_DETAILED_POINTS, 0);
    ck_assert(json_is_array(field(run_of(data, MAX_DETAILED_POINTS - 1, 0), "series.traps")));
    ck_assert(json_is_true(field(abridged, "is_abridged")) && !json_object_get(abridged, "series"));
    ck_assert_int_eq(json_integer_value(figure_of(data, abridged, "cycles")), 7);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_mistake_is_refused_and_changes_no_file, 0, COUNT_OF(mistakes));
    tcase_add_test(tests, the_oldest_result_keeps_its_figures_and_the_page_its_licence);
    tcase_add_test(tests, a_config_is_stored_as_its_difference_from_the_first);
    tcase_add_test(tests, a_failure_has_its_words_and_no_figures);
    tcase_add_test(tests, a_sweep_keeps_its_missing_runs);
    tcase_add_test(tests, a_sweep_is_refused_for_a_later_run_or_an_output_within_it);
    tcase_add_test(tests, only_the_first_points_of_a_large_sweep_keep_their_series);
}
