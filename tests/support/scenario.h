/*
 * Runs a test's own guest function, a scenario, in place of a workload. Its file, in a folder named guest, includes
 * tests/support/guest/scenario.h, and a rules.mk adds $(BUILD)/guest/COLLECTOR/FILE.o to TEST_INPUTS.
 */
#ifndef TESTS_SUPPORT_SCENARIO_H
#define TESTS_SUPPORT_SCENARIO_H

#include "tests/support/test.h"

struct scenario {
    const char *file, *collector, *function;
    const char *config; /* YAML, or null */
    unsigned argument;  /* what scenario_argument gives the guest */
};

/* Links it, and returns mxsim's arguments for running it from any folder. A run that hangs ends at a cycle limit. */
char *scenario_arguments(struct scenario scenario);
/* The same with every NAMED_FENCE of that name taken out, whether it is in the scenario, the runtime or the collector.
 */
char *scenario_arguments_without(const char *fence, struct scenario scenario);

/* Requires status 0. */
json_t *scenario_result(struct scenario scenario);

struct failed_run {
    const char *out;     /* what the guest printed */
    const char *message; /* the result's `failure` */
    json_t *result;
};

/* Runs "$MXSIM ARGUMENTS". Requires exit status 1, this `status` in the result, and the message on standard error. */
struct failed_run run_failure(const char *arguments, const char *status);

/* `pattern` is an extended regular expression, in which ^ and $ match at each line. */
void assert_matches(const char *text, const char *pattern);

/* Requires a pass, whose result it returns, and a violation that matches `rule` when built without the barrier. */
json_t *is_needed(const char *barrier, struct scenario scenario, const char *rule);

#endif
