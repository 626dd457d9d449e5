/* The stress campaign must draw every option, and must notice each way in which a run can go wrong. */
#include <stdlib.h>
#include <string.h>

#include "sim/config/collectors/catalogue.h"
#include "sim/stress/verdict.h"
#include "tests/support/test.h"

#define STRESS "$MXSIM stress"

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static bool is_a_collectors_option(const char *name)
{
    return starts_with(name, "collector.") || starts_with(name, "heap.") || starts_with(name, "machine.gcu.") ||
           starts_with(name, "machine.accelerator.") || starts_with(name, "machine.network.") ||
           strcmp(name, "machine.address_encoding") == 0;
}

START_TEST(every_option_and_program_is_drawn)
{
    const char *commands = run(STRESS " --dry-run --runs 300").out;
    FOR_EACH_KEY (key, &config_keys) {
        bool is_program = strcmp(key->name, "workload.name") == 0;
        if (key->type == KEY_SOURCE)
            continue;
        if (!is_program && !is_a_collectors_option(key->name))
            continue;
        ck_assert_msg(strstr(commands, format(" %s=", key->name)), "the campaign never draws %s", key->name);
        for (size_t i = 0; key->type == KEY_CHOICE && key->choices[i]; i++) {
            bool is_drawn = strstr(commands, format(" %s=%s ", key->name, key->choices[i]));
            ck_assert_msg(is_drawn, "the campaign never draws %s=%s", key->name, key->choices[i]);
        }
    }
    ck_assert(strstr(commands, "mxsim replay"));
}
END_TEST

static void assert_varies(const char *commands, const struct collector *collector, const struct key *key)
{
    const char *start = format(" %s=", key->name);
    const char *first = strstr(commands, start);
    ck_assert_msg(first, "%s never draws %s", collector->name, key->name);
    const char *other = first;
    while (other && strncmp(other, first, strcspn(first + 1, " \n") + 2) == 0)
        other = strstr(other + 1, start);
    ck_assert_msg(other, "%s always has the same %s", collector->name, key->name);
    for (size_t i = 0; key->type == KEY_CHOICE && key->choices[i]; i++)
        ck_assert_msg(strstr(commands, format("%s%s ", start, key->choices[i])), "%s never draws %s=%s",
                      collector->name, key->name, key->choices[i]);
}

START_TEST(every_key_that_a_collector_reads_is_varied_under_it)
{
    const struct collector *collector = collector_at(_i);
    const char *commands = run(STRESS " --dry-run --programs races %s", collector->name).out;
    FOR_EACH_KEY (key, collector->keys)
        if (key->origin != KEY_FIXED && collector_reading(collector, key))
            assert_varies(commands, collector, key);
}
END_TEST

START_TEST(a_seed_gives_the_same_run_in_any_campaign)
{
    ck_assert_str_eq(run(STRESS " --dry-run --seed 5 --runs 3 | tail -n 1").out,
                     run(STRESS " --dry-run --seed 7 --runs 1").out);
    ck_assert_str_ne(run(STRESS " --dry-run --seed 6 --runs 1").out, run(STRESS " --dry-run --seed 7 --runs 1").out);
}
END_TEST

START_TEST(a_campaign_passes_and_counts_its_collections)
{
    struct command command = run(STRESS " --runs 6 -j 2 maxwell --programs races,traces");
    ck_assert_msg(command.status == 0, "%.3000s%s", command.out, command.err);
    assert_contains(command.out, "\nmaxwell ");
    ck_assert(!strstr(command.out, "\nshuffle ") && !strstr(command.out, "\nnone "));
    char *next = strstr(command.out, "\nall ") + strlen("\nall ");
    ck_assert_uint_eq(strtoul(next, &next, 10), 6);
    ck_assert_uint_eq(strtoul(next, &next, 10), 0);
    ck_assert_uint_ge(strtoul(next, &next, 10), 12);
    ck_assert_uint_ge(strtoul(next, &next, 10), 3);
}
END_TEST

static const struct {
    const char *settings, *complaint;
    int status; /* of the command that repeats it */
} faults[] = {
    {"sim.break_rule=remembered-log collector.stress_bytes=4KiB collector.tenure_age=0", "violation: ", 1},
    {"sim.max_cycles=1000", "sim.max_cycles", 1},
    {"heap.new_size=128KiB heap.size=640KiB workload.threads=1 workload.ballast=1MiB", "out of memory", 1},
    {"workload.scale=0.001", "the checksum is ", 0},
    {"collector.name=none", "warning", 0},
    {"machine.cores=1 machine.strands_per_core=1", "status 2: ", 2},
};

START_TEST(a_failure_is_reported_with_the_command_that_repeats_it)
{
    struct command command =
        run(STRESS " --runs 1 maxwell --programs races $(printf ' --set %%s' %s)", faults[_i].settings);
    ck_assert_int_eq(command.status, 1);
    const char *complaint = strsep(&command.out, "\n");
    assert_contains(complaint, "FAILED seed 1: ");
    assert_contains(complaint, faults[_i].complaint);
    struct command again = run("%s", strsep(&command.out, "\n"));
    ck_assert_int_eq(again.status, faults[_i].status);
    if (again.status == 1)
        assert_contains(again.err, complaint + strlen("FAILED seed 1: "));
}
END_TEST

START_TEST(a_replay_is_held_to_the_traces_own_figures)
{
    static const char result[] = "{\"workload\": {\"checksum\": \"0123456789abcdef\"}, \"trace\": "
                                 "{\"objects_allocated\": 4, \"bytes_allocated\": 90, \"live_objects\": 2, "
                                 "\"live_bytes\": 50}}";
    static const char reference[] = "Status ok, checksum 0123456789abcdef";
    struct trial trial = {.is_replay = true, .trace_figures = {4, 90, 2, 50}, .reference_command = "it"};
    ck_assert_ptr_null(judge(&trial, 0, result, "", reference).complaint);
    ck_assert_str_eq(judge(&trial, 0, result, "", "Killed\n").complaint, "no checksum came from it: Killed");
    trial.trace_figures.live_objects = 3;
    ck_assert_str_eq(judge(&trial, 0, result, "", reference).complaint, "trace.live_objects is 2, and should be 3");
}
END_TEST

START_TEST(bad_arguments_are_refused)
{
    assert_refused(run(STRESS " --runs 0"), "--runs takes a number from 1");
    assert_refused(run(STRESS " --seed -1"), "--seed takes a number from 0");
    assert_refused(run(STRESS " -j many"), "-j takes a number from 1");
    assert_refused(run(STRESS " none maxwel"), "nor a folder; did you mean 'maxwell'?");
    assert_refused(run(STRESS " ./absent"), "cannot read ./absent");
    assert_refused(run(STRESS " --programs trees"), "binary-trees");
    assert_refused(run(STRESS " --set machine.core=1"), "machine.core");
    assert_refused(run("$MXSIM stress-trace 1 0 10"), "THREADS is 1 to");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_option_and_program_is_drawn);
    tcase_add_loop_test(tests, every_key_that_a_collector_reads_is_varied_under_it, 0, (int)built_in_collector_count());
    tcase_add_test(tests, a_seed_gives_the_same_run_in_any_campaign);
    tcase_add_test(tests, a_campaign_passes_and_counts_its_collections);
    tcase_add_loop_test(tests, a_failure_is_reported_with_the_command_that_repeats_it, 0, COUNT_OF(faults));
    tcase_add_test(tests, a_replay_is_held_to_the_traces_own_figures);
    tcase_add_test(tests, bad_arguments_are_refused);
}
