/* What the tests of debugging share. */
#ifndef TESTS_SIM_DEBUG_WATCHED_H
#define TESTS_SIM_DEBUG_WATCHED_H

#include <stdlib.h>
#include <string.h>

#include "tests/support/test.h"

#define OBJECTS "exec $BUILD/tests/sim/debug/objects.elf"
#define RACES "run configs/races.yaml --set workload.scale=0.003"

static inline void assert_same_run(json_t *plain, json_t *watched)
{
    json_t *results[] = {plain, watched};
    for (size_t i = 0; i < COUNT_OF(results); i++) /* all the rest of `host` is paths and times */
        json_object_set(results[i], "host", field(results[i], "host.memory_touched_bytes"));
    ck_assert_uint_eq(field_count(plain, "cycles"), field_count(watched, "cycles"));
    ck_assert(json_equal(plain, watched));
}

/* The number that a shell command prints. */
static inline uint64_t number_from(const char *command)
{
    struct command done = run("%s", command);
    char *end;
    uint64_t number = strtoull(done.out, &end, 0);
    ck_assert_msg(end != done.out, "no number from %s: %s", command, done.err);
    return number;
}

static inline uint64_t profile_cycles(const char *path, const char *row)
{
    return number_from(format("awk '$4 == \"%s\" { print $1 }' %s", row, path));
}

/* Runs with and without everything but gdb, and returns the result. Leaves "traps" and "waves" in the scratch folder.
 */
static inline json_t *assert_watching_changes_nothing(const char *arguments)
{
    char *profile = scratch_path("profile");
    json_t *result = run_result("%s --profile %s --trap-log %s --vcd %s", arguments, profile, scratch_path("traps"),
                                scratch_path("waves"));
    assert_same_run(run_result("%s", arguments), result);

    uint64_t total = 0;
    const char *activity;
    json_t *cycles;
    json_object_foreach (field(result, "strand_cycles"), activity, cycles)
        total += (uint64_t)json_integer_value(cycles);
    ck_assert_uint_eq(profile_cycles(profile, "(total)"), total);
    ck_assert_uint_eq(number_from(format("awk '!/^#|[(]total/ { n += $1 } END { printf \"%%.0f\", n }' %s", profile)),
                      total);
    ck_assert_uint_eq(profile_cycles(profile, "(idle)"), field_count(result, "strand_cycles.idle"));
    return result;
}

#endif
