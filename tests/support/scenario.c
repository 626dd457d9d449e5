#include "tests/support/scenario.h"

#include <regex.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A program's tests run one at a time, and share what they link. The linker is a third of the cost of its driver. */
static char *link_scenario(struct scenario scenario, const char *omitted_fence)
{
    char *program = format("%s-%s-%s%s.elf", scenario.function, scenario.collector, scenario.file, omitted_fence);
    for (char *slash; (slash = strchr(program, '/'));)
        *slash = '-';
    program = scratch_path(format("../%s", program));
    if (access(program, R_OK) == 0)
        return program;
    const char *folder = format("%s/guest/%s", getenv("BUILD"), scenario.collector);
    struct command link = run("sparc64-linux-gnu-ld -static -relax --gc-sections -z noexecstack %s/%s.o @%s.link "
                              "--defsym=run_binary_trees=%s --defsym=without_fence_%s=-2 -o %s",
                              folder, scenario.file, folder, scenario.function, omitted_fence, program);
    ck_assert_msg(link.status == 0, "cannot link %s:\n%.2000s", scenario.function, link.err);
    return program;
}

char *scenario_arguments_without(const char *fence, struct scenario scenario)
{
    char *program = link_scenario(scenario, fence);
    scratch_file("defaults.yaml", format("collector.name: %s\nworkload.scale: %u\nsim.max_cycles: 2e9\n",
                                         scenario.collector, scenario.argument + 1));
    char *config =
        scratch_file("scenario.yaml", format("extends: defaults.yaml\n%s\n", scenario.config ? scenario.config : ""));
    return format("exec %s --config %s", program, config);
}

char *scenario_arguments(struct scenario scenario)
{
    return scenario_arguments_without("", scenario);
}

json_t *scenario_result(struct scenario scenario)
{
    /* Its warnings, that a bare program has no use for the runtime's keys, would crowd out the reason for a failure. */
    char *path = scratch_path("scenario.json");
    struct command command = run("$MXSIM %s --json %s", scenario_arguments(scenario), path);
    json_t *result = json_load_file(path, 0, NULL);
    const char *failure = json_string_value(json_object_get(result, "failure"));
    ck_assert_msg(command.status == 0, "%s: status %d\n%.2000s", scenario.function, command.status,
                  failure ? failure : command.err);
    return result;
}

struct failed_run run_failure(const char *arguments, const char *status)
{
    char *path = scratch_path("failure.json");
    struct command command = run("$MXSIM %s --json %s", arguments, path);
    ck_assert_msg(command.status == 1, "mxsim %s: status %d, not 1\n%.2000s", arguments, command.status, command.err);
    json_t *result = json_load_file(path, 0, NULL);
    const char *message = json_string_value(field(result, "failure"));
    ck_assert_msg(json_equal(field(result, "status"), json_string(status)), "expected %s, not:\n%.2000s", status,
                  message);
    assert_contains(command.err, message);
    return (struct failed_run){command.out, message, result};
}

void assert_matches(const char *text, const char *pattern)
{
    regex_t expression;
    ck_assert_int_eq(regcomp(&expression, pattern, REG_EXTENDED | REG_NEWLINE | REG_NOSUB), 0);
    ck_assert_msg(regexec(&expression, text, 0, NULL, 0) == 0, "expected /%s/ in:\n%.2000s", pattern, text);
}

json_t *is_needed(const char *barrier, struct scenario scenario, const char *rule)
{
    json_t *result = scenario_result(scenario);
    scenario.file = format("%s.without-%s", scenario.file, barrier);
    assert_matches(run_failure(scenario_arguments(scenario), "violation").message, rule);
    return result;
}
