/* The stress campaign must draw every option, and must notice each way in which a run can go wrong. */
#include <stdlib.h>
#include <string.h>

#include "tests/stress/trial.h"
#include "tests/support/test.h"

#define STRESS "$BUILD/tests/stress/stress"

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
    const char *commands = run(STRESS " -l -n 300").out;
    FOR_EACH_KEY (key, &config_keys) {
        bool is_program = strcmp(key->name, "workload.name") == 0;
        if (key->type == KEY_SOURCE)
            continue;
        if (!is_program && !is_a_collectors_option(key->name))
            continue;
        ck_assert_msg(strstr(commands, format(" %s=", key->name)), "tests/stress/ never draws %s", key->name);
        for (size_t i = 0; key->type == KEY_CHOICE && key->choices[i]; i++) {
            bool is_drawn = strstr(commands, format(" %s=%s ", key->name, key->choices[i]));
            ck_assert_msg(is_drawn, "tests/stress/ never draws %s=%s", key->name, key->choices[i]);
        }
    }
    ck_assert(strstr(commands, "mxsim replay"));
}
END_TEST

START_TEST(a_seed_gives_the_same_run_in_any_campaign)
{
    ck_assert_str_eq(run(STRESS " -l -s 5 -n 3 | tail -n 1").out, run(STRESS " -l -s 7 -n 1").out);
    ck_assert_str_ne(run(STRESS " -l -s 6 -n 1").out, run(STRESS " -l -s 7 -n 1").out);
}
END_TEST

START_TEST(a_campaign_passes_and_counts_its_collections)
{
    struct command command = run(STRESS " -n 6 -j 2 -c maxwell -p races,traces");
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
    {"machine.cores=0", "status 2: ", 2},
};

START_TEST(a_failure_is_reported_with_the_command_that_repeats_it)
{
    struct command command = run(STRESS " -n 1 -c maxwell -p races %s", faults[_i].settings);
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
    struct trial trial = {.is_replay = true,
                          .trace_figures = {4, 90, 2, 50},
                          .reference_command = "echo Status ok, checksum 0123456789abcdef"};
    ck_assert_ptr_null(judge(&trial, 0, result, "").complaint);
    trial.trace_figures[2] = 3;
    ck_assert_str_eq(judge(&trial, 0, result, "").complaint, "trace.live_objects is 2, and should be 3");
}
END_TEST

START_TEST(bad_arguments_are_refused)
{
    assert_refused(run(STRESS " -n 0"), "the number of runs");
    assert_refused(run(STRESS " -s -1"), "the first seed");
    assert_refused(run(STRESS " -j many"), "the number of jobs");
    assert_refused(run(STRESS " -c none,maxwel"), "'maxwel' is not one of: maxwell");
    assert_refused(run(STRESS " -p trees"), "binary-trees");
    assert_refused(run(STRESS " 100"), "usage:");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_option_and_program_is_drawn);
    tcase_add_test(tests, a_seed_gives_the_same_run_in_any_campaign);
    tcase_add_test(tests, a_campaign_passes_and_counts_its_collections);
    tcase_add_loop_test(tests, a_failure_is_reported_with_the_command_that_repeats_it, 0, COUNT_OF(faults));
    tcase_add_test(tests, a_replay_is_held_to_the_traces_own_figures);
    tcase_add_test(tests, bad_arguments_are_refused);
}
