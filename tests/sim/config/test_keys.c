/*
 * No key is dead, and the warning of an unused key is true. `make test` checks that every key has a case. With
 * RUN_KEY_CASES set, as by `make test-keys`, this program also runs them.
 */
#include <stdlib.h>
#include <string.h>

#include "sim/config/collectors/catalogue.h"
#include "sim/config/collectors/evaluate.h"
#include "sim/config/collectors/key_use.h"
#include "sim/config/keys/lookup.h"
#include "sim/config/load.h"
#include "tests/sim/config/key_cases.h"
#include "tests/support/test.h"

struct trial {
    json_t *result; /* without `config` and `host` */
    const char *messages;
};

static char *settings_of(const struct baseline *baseline, const char *more)
{
    return format(SMALL_MACHINE " %s %s", baseline->settings, more);
}

static char *next_word(char **rest)
{
    return strtok_r(NULL, " ", rest);
}

static bool is_idle(json_t *unit)
{
    const char *name;
    json_t *value;
    json_object_foreach (unit, name, value)
        if (!json_is_number(value) || json_number_value(value) != 0)
            return false;
    return true;
}

/* A run that uses no GC unit still has a row of zeroes for each. */
static void drop_idle_units(json_t *units)
{
    for (size_t i = json_array_size(units); i-- > 0;)
        if (is_idle(json_array_get(units, i)))
            json_array_remove(units, i);
}

static struct trial try_with(const struct baseline *baseline, const char *more)
{
    static const char *const commands[] = {[KIND_RUN] = "run", [KIND_REPLAY] = "replay", [KIND_EXEC] = "exec"};
    char *line = format("%s %s", commands[baseline->kind],
                        baseline->operand ? baseline->operand : scratch_file("empty.yaml", ""));
    for (char *rest = settings_of(baseline, more), *word; (word = next_word(&rest));)
        line = format("%s --set %s", line, word);
    struct command command = run("$MXSIM %s --json -", line);
    json_t *result = json_loads(command.out, 0, NULL);
    ck_assert_msg(result, "mxsim %.1000s: no result\n%.2000s", line, command.err);
    ck_assert_int_eq(json_object_del(result, "config") | json_object_del(result, "host"), 0);
    drop_idle_units(field(result, "gcu.units"));
    return (struct trial){result, command.err};
}

static struct trial try_baseline(const struct baseline *baseline)
{
    struct trial trial = try_with(baseline, "");
    ck_assert_str_eq(json_string_value(field(trial.result, "status")), "ok");
    return trial;
}

static const struct key_case *case_of(const struct key *key)
{
    const struct key_case *found = key_cases;
    while (found->key && strcmp(found->key, key->name) != 0)
        found++;
    ck_assert_msg(found->key, "%s has no case: add a row to tests/sim/config/key_cases.c", key->name);
    return found;
}

START_TEST(every_key_has_one_case)
{
    FOR_EACH_KEY (key, &config_keys)
        case_of(key);
    for (const struct key_case *each = key_cases; each->key; each++)
        ck_assert_msg(find_key(each->key) && case_of(find_key(each->key)) == each, "%s has a spare case", each->key);
}
END_TEST

static bool does_as_stated(const struct key_case *each, json_t *before, json_t *after)
{
    const char *name = each->field ? each->field : "cycles";
    if (strcmp(name, NO_FIELD) == 0)
        return json_equal(before, after);
    return !json_equal(field(before, name), field(after, name));
}

START_TEST(each_key_changes_its_field)
{
    json_t *before = try_baseline(&baselines[_i]).result;
    const char *failed = "";
    for (const struct key_case *each = key_cases; each->key; each++) {
        if (each->baseline != (enum baseline_name)_i)
            continue;
        struct trial after = try_with(&baselines[_i], format("%s=%s", each->key, each->value));
        if (!does_as_stated(each, before, after.result) || strstr(after.messages, format("warning: %s ", each->key)))
            failed = format("%s %s", failed, each->key);
    }
    ck_assert_msg(!*failed, "these keys draw a warning, or do not do as their cases state:%s", failed);
}
END_TEST

static struct config config_of(const struct baseline *baseline, const char *more)
{
    struct draft draft = {.messages = stderr};
    for (char *rest = settings_of(baseline, more), *word; (word = next_word(&rest));)
        ck_assert(draft_apply_setting(&draft, word));
    struct config config;
    ck_assert(config_resolve(&draft, baseline->kind, &config));
    return config;
}

/* Sets, all at once, every key that the table says this run does not use. Returns the warnings. */
static const char *assert_unused_keys_change_nothing(const struct baseline *baseline)
{
    struct config config = config_of(baseline, "");
    char *unused = format("%s", "");
    FOR_EACH_KEY (key, &config_keys)
        if (!key_is_used(key, &config, baseline->kind))
            unused = format("%s %s=%s", unused, key->name, case_of(key)->value);
    json_t *before = try_baseline(baseline).result;
    struct trial after = try_with(baseline, unused);

    const char *name;
    json_t *value;
    json_object_foreach (after.result, name, value)
        ck_assert_msg(json_equal(value, json_object_get(before, name)), "%s: unused keys changed `%s`",
                      baseline->settings, name);
    ck_assert_uint_eq(json_object_size(before), json_object_size(after.result));
    config = config_of(baseline, unused);
    for (char *word; (word = next_word(&unused));) {
        const struct key *key = find_key(strsep(&word, "="));
        /* One of the others may have made this value its default. */
        struct evaluation evaluation = {collector_of(&config), &config, config.workload.threads, NULL};
        if (key->type == KEY_SOURCE || key_get(key, &config) != (uint64_t)evaluate_default(&evaluation, key))
            assert_contains(after.messages, format("warning: %s has no effect", key->name));
    }
    return after.messages;
}

START_TEST(keys_of_other_collectors_warn_and_change_nothing)
{
    const char *name = collector_at(_i)->name;
    const char *threads =
        collector_default(collector_at(_i), find_key("collector.threads")) ? "collector.threads=1" : "";
    struct baseline baseline = {KIND_RUN, NULL, format(STRESSED_RUN "collector.name=%s %s", name, threads)};
    assert_unused_keys_change_nothing(&baseline);
}
END_TEST

static const struct {
    struct baseline baseline;
    const char *unused_key; /* one that must be among them */
} partial_runs[] = {
    {{KIND_RUN, NULL, STRESSED_RUN "collector.tenure_age=0 machine.gcu.count=1"}, "machine.network.latency"},
    {{KIND_RUN, NULL, STRESSED_RUN "collector.tenure_age=0 collector.marking=software"}, "machine.gcu.queue_entries"},
    {{KIND_RUN, NULL, STRESSED_RUN "collector.tenure_age=0 collector.compaction=none"}, "collector.compaction_trigger"},
    {{KIND_RUN, NULL, STRESSED_RUN "collector.name=g1 collector.generational=false"}, "collector.tenure_age"},
    {{KIND_REPLAY, "tests/traces/samples/queue.trace", SMALL_HEAP "collector.stress_bytes=1KiB"}, "workload.scale"},
    {{KIND_EXEC, "$BUILD/tests/sim/cli/greet-0.elf", ""}, "heap.size"},
};

START_TEST(keys_of_unused_parts_warn_and_change_nothing)
{
    assert_contains(assert_unused_keys_change_nothing(&partial_runs[_i].baseline), partial_runs[_i].unused_key);
}
END_TEST

START_TEST(exec_warns_only_of_keys_that_its_program_does_not_ask_for)
{
    struct baseline linked = {KIND_EXEC, "$BUILD/guest/none.elf", "workload.threads=2 workload.scale=0.001"};
    struct trial trial = try_with(&linked, "heap.size=1MiB workload.name=splay collector.pause_goal=1000");
    assert_contains(trial.messages, "warning: collector.pause_goal has no effect");
    ck_assert_ptr_null(strstr(trial.messages, "warning: heap."));
    ck_assert_ptr_null(strstr(trial.messages, "warning: workload."));
}
END_TEST

START_TEST(a_key_that_moves_a_default_in_use_draws_no_warning)
{
    struct baseline bare = {KIND_EXEC, "$BUILD/tests/sim/cli/greet-0.elf", "collector.name=steele"};
    ck_assert_ptr_null(strstr(try_with(&bare, "").messages, "warning"));
    assert_contains(try_with(&bare, "sim.quantum=50").messages, "warning: collector.name has no effect");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_key_has_one_case);
    tcase_add_test(tests, exec_warns_only_of_keys_that_its_program_does_not_ask_for);
    tcase_add_test(tests, a_key_that_moves_a_default_in_use_draws_no_warning);
    if (!getenv("RUN_KEY_CASES"))
        return;
    tcase_add_loop_test(tests, each_key_changes_its_field, 0, BASELINE_COUNT);
    tcase_add_loop_test(tests, keys_of_other_collectors_warn_and_change_nothing, 0, built_in_collector_count());
    tcase_add_loop_test(tests, keys_of_unused_parts_warn_and_change_nothing, 0, COUNT_OF(partial_runs));
}
