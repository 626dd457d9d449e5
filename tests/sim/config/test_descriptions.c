/* collector.yaml, through `mxsim config`, which compiles nothing. */
#include <string.h>

#include "models/isa/object.h"
#include "sim/config/collectors/catalogue.h"
#include "sim/config/keys/lookup.h"
#include "sim/config/load.h"
#include "tests/support/test.h"

#define DESCRIBED "description: a trial\n"
#define WITH_KEYS                                                                                              \
    DESCRIBED "parts: [software]\n"                                                                            \
              "keys:\n"                                                                                        \
              "  collector.threads: {default: 2}\n"                                                            \
              "  collector.chunk: {help: Of a chunk, type: size, default: heap.size / 1024}\n"                 \
              "  collector.order: {help: Of copying, choices: [depth, breadth], default: depth}\n"             \
              "  collector.depth: {help: Of the stack, default: 4, maximum: 9, when: collector.order=depth}\n" \
              "least_heap: 1MiB * mutators\n"                                                                  \
              "rules:\n"                                                                                       \
              "  - holds: collector.depth <= 2 * collector.threads\n"                                          \
              "    otherwise: lower it to {2 * collector.threads}, for chunks of {collector.chunk:size}\n"

static const char *describe(const char *name, const char *text)
{
    ck_assert_int_eq(run("mkdir %s", scratch_path(name)).status, 0);
    scratch_file(format("%s/collector.yaml", name), text);
    return scratch_path(name);
}

static struct command configure(const char *text, const char *more)
{
    return run("$MXSIM config %s --set collector.source=%s", more, describe("mine", text));
}

START_TEST(own_keys_have_their_defaults_and_follow_other_keys)
{
    struct command command = configure(WITH_KEYS, "--set heap.size=64MiB --set collector.order=breadth");
    ck_assert_msg(command.status == 0, "%s", command.err);
    assert_contains(command.out, format("collector:\n  source: \"%s\"\n  threads: 2\n", scratch_path("mine")));
    assert_contains(command.out, "  chunk: 64KiB\n  order: breadth\n  depth: 4\nheap:\n");
    ck_assert(!strstr(command.out, "pause_goal") && !strstr(command.out, "maxwell"));
    ck_assert_str_eq(run("$MXSIM config %s", scratch_file("again.yaml", command.out)).out, command.out);
}
END_TEST

START_TEST(the_folder_is_found_from_the_config)
{
    describe("mine", WITH_KEYS);
    const char *path = scratch_file("a.yaml", "collector:\n  depth: 3\n  source: mine/\n");
    assert_contains(run("$MXSIM config %s", path).out, "  depth: 3\n");
    assert_contains(run("$MXSIM config %s --set collector.name=g1", path).out, "collector:\n  name: g1\n");
    path = scratch_file("b.yaml", "collector:\n  name: g1\n  source: mine\n");
    assert_refused(run("$MXSIM config %s", path),
                   "b.yaml:3: collector.source and collector.name, on line 2, both choose "
                   "the collector");
}
END_TEST

START_TEST(a_key_of_a_built_in_collector_may_be_declared_again)
{
    const char *text = DESCRIBED "keys: {collector.marking: {help: How, choices: [up, down], default: up}}\n";
    assert_contains(configure(text, "--set collector.marking=down").out, "  marking: down\n");
    assert_refused(run("$MXSIM config --set collector.source=%s --set collector.marking=gcu", scratch_path("mine")),
                   "It takes up or down");
}
END_TEST

static const struct {
    const char *settings, *message;
} bad_settings[] = {
    {"--set collector.depth=10", "--set collector.depth=10: collector.depth: '10' is out of range; it takes 0 to 9"},
    {"--set collector.dept=1", "unknown key 'collector.dept'; did you mean 'collector.depth'?"},
    {"--set collector.depth=5", "--set collector.depth=5: lower it to 4, for chunks of 32KiB\n"
                                "  collector.depth is 5 (--set collector.depth=5)\n  collector.threads is 2 (derived)"},
    {"--set heap.size=4095KiB", "heap.size is too small for mine; raise it to 4MiB"},
};

START_TEST(a_config_is_held_to_the_description)
{
    assert_refused(configure(WITH_KEYS, bad_settings[_i].settings), bad_settings[_i].message);
}
END_TEST

static const char *warnings_of(const char *const *settings, size_t count)
{
    char *text = NULL;
    size_t size = 0;
    FILE *messages = open_memstream(&text, &size);
    struct config config;
    ck_assert(config_load(&(struct config_request){.settings = settings, .setting_count = count}, &config, messages));
    fclose(messages);
    return text;
}

START_TEST(unused_keys_draw_warnings)
{
    const char *source = format("collector.source=%s", describe("mine", WITH_KEYS));
    const char *settings[] = {source, "collector.depth=3", "collector.tlab_size=1KiB", "collector.order=breadth"};
    ck_assert_str_eq(warnings_of(settings, 3), "");
    assert_contains(warnings_of(settings, 4), "collector.depth has no effect here; it is used only by run and replay "
                                              "under mine if `collector.order=depth`");
    assert_contains(warnings_of((const char *[]){source, "collector.depth=3", "collector.name=g1"}, 3),
                    "collector.depth has no effect");
    const char *others = warnings_of(
        (const char *[]){source, "collector.pause_goal=1e4", "collector.reserve=1", "machine.gcu.count=1"}, 4);
    assert_contains(others, "collector.pause_goal has no effect");
    assert_contains(others, "collector.reserve has no effect");
    assert_contains(others, "machine.gcu.count has no effect");
}
END_TEST

#define KEY(fields) DESCRIBED "keys:\n  collector.x: {help: X, " fields "}\n"

static const struct {
    const char *text, *message;
} bad_descriptions[] = {
    {"", "collector.yaml: 'description' is missing"},
    {"- a\n", "collector.yaml:1: this must be a map"},
    {DESCRIBED "part: [software]\n", "collector.yaml:2: 'part' has no place here; did you mean 'parts'?"},
    {DESCRIBED "parts: software\n", ":2: parts takes a list"},
    {DESCRIBED "parts: [region]\n", ":2: parts: 'region' is unknown; did you mean 'regions'?"},
    {DESCRIBED "parts: [software, software]\n", "listed twice"},
    {DESCRIBED "traits: [generations]\n", "did you mean 'generational'?"},
    {DESCRIBED "traits: [{regions: threads > 1}]\n", ":2: 'threads > 1' has the unknown name 'threads'"},
    {DESCRIBED "chart:\n  colour: #123456\n", "in quotes if it starts with #"},
    {DESCRIBED "chart: {colour: red}\n", "write a colour as"},
    {DESCRIBED "keys: {collector.tlab: }\n", "did you mean 'collector.tlab_size'?"},
    {DESCRIBED "keys: {collector.pause_goal: }\n", "is not a key that collectors share"},
    {DESCRIBED "keys: {collector.reserve: {help: R, default: 1}}\n", "collector.reserve is already a key"},
    {DESCRIBED "keys: {collector.reserve: {maximum: 1}}\n", "'maximum' has no place here"},
    {DESCRIBED "keys: {machine.cores: {default: 1}}\n", "cannot change the default of machine.cores"},
    {DESCRIBED "keys: {collector.threads: {when: false}}\n", "remove its `when`"},
    {DESCRIBED "keys: {heap.x: {help: X, default: 1}}\n", "name a collector's own key like"},
    {KEY("type: size"), ":3: 'default' is missing"},
    {KEY("default: 101, type: percent"), ":3: default: '101' is out of range; it takes 1 to 100%"},
    {KEY("default: 1, minimum: 2, maximum: 1"), "is above its maximum"},
    {KEY("default: a, choices: [a]"), "two or more words"},
    {KEY("default: a, choices: [a, a]"), "a different word"},
    {KEY("default: a, choices: [a, b], minimum: 1"), "'minimum' has no place here"},
    {KEY("default: 1, default_in_words: one"), "explains a default that is a formula"},
    {KEY("default: strands * 2, maximum: 9"), ":3: the default of collector.x comes to 64 here, and it takes 0 to 9"},
    {KEY("default: collector.x + 1"), "depends on itself"},
    {KEY("default: 1 / (strands - 32)"), ":3: '1 / (strands - 32)' divides by zero"},
    {DESCRIBED "least_heap: least_heap\n", "unknown name 'least_heap'"},
    {DESCRIBED "rules: [{holds: true}]\n", "'otherwise' is missing"},
    {DESCRIBED "rules: [{holds: true, otherwise: 'a {b'}]\n", "has a '{' that no '}'"},
    {DESCRIBED "rules: [{holds: false, otherwise: never}]\n", "collector.yaml:2: never"},
};

START_TEST(a_fault_in_a_description_has_its_line)
{
    assert_refused(configure(bad_descriptions[_i].text, ""), bad_descriptions[_i].message);
}
END_TEST

START_TEST(a_folder_that_is_no_collector_is_refused)
{
    assert_refused(run("$MXSIM config --set collector.source=nowhere"), "cannot read nowhere: No such file");
    assert_refused(run("$MXSIM config --set collector.source=docs"), "cannot read docs/collector.yaml");
    assert_refused(run("$MXSIM config --set collector.source=README.md"), "name the collector's folder");
    assert_refused(run("$MXSIM config --set collector.source=digest:123456789abcdef"), "give the folder");
    assert_refused(run("$MXSIM run /dev/null --set collector.source=%s", describe("mine", DESCRIBED)),
                   "barriers.h: No such file or directory; every collector has one");
}
END_TEST

START_TEST(a_copy_of_each_built_in_description_is_accepted)
{
    for (size_t i = 0; i < built_in_collector_count(); i++) {
        struct command command =
            run("$MXSIM config --set collector.source=workloads/collectors/%s", collector_at(i)->name);
        ck_assert_msg(command.status == 0, "%s", command.err);
    }
}
END_TEST

START_TEST(the_list_gives_what_the_parts_say_too)
{
    json_t *list = json_loads(run("$MXSIM list collectors --json -").out, 0, NULL);
    ck_assert_uint_eq(json_array_size(list), built_in_collector_count());
    ck_assert_str_eq(json_string_value(field(json_array_get(list, 0), "name")), "maxwell");
    const char *second = json_dumps(json_array_get(list, 1), JSON_COMPACT);
    assert_contains(second, "\"traits\":[\"generational\"],\"parts\":[\"software\",\"nursery\"]");
    assert_contains(second, "\"collector.card_size\",\"heap.new_size\"]");
    assert_refused(run("$MXSIM list rules --json -"), "only for the list of collectors");
}
END_TEST

START_TEST(an_age_fits_in_a_header)
{
    ck_assert_uint_eq(find_key("collector.tenure_age")->maximum, HEADER_AGE_MAX);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, own_keys_have_their_defaults_and_follow_other_keys);
    tcase_add_test(tests, the_folder_is_found_from_the_config);
    tcase_add_test(tests, a_key_of_a_built_in_collector_may_be_declared_again);
    tcase_add_loop_test(tests, a_config_is_held_to_the_description, 0, COUNT_OF(bad_settings));
    tcase_add_test(tests, unused_keys_draw_warnings);
    tcase_add_loop_test(tests, a_fault_in_a_description_has_its_line, 0, COUNT_OF(bad_descriptions));
    tcase_add_test(tests, a_folder_that_is_no_collector_is_refused);
    tcase_add_test(tests, a_copy_of_each_built_in_description_is_accepted);
    tcase_add_test(tests, the_list_gives_what_the_parts_say_too);
    tcase_add_test(tests, an_age_fits_in_a_header);
}
