/* The `stress` section of a collector from outside. Listing the runs compiles nothing, so these folders have no code.
 */
#include <stdlib.h>
#include <string.h>

#include "tests/support/test.h"

static struct command list_runs(const char *description)
{
    run("mkdir \"%s\"", scratch_path("it's mine"));
    scratch_file("it's mine/collector.yaml", format("description: mine\n%s", description));
    return run("$MXSIM stress --dry-run --runs 40 --programs splay \"%s\"", scratch_path("it's mine"));
}

static uint64_t setting(const char *command, const char *key)
{
    const char *found = strstr(command, format(" %s=", key));
    ck_assert_msg(found, "no %s in %s", key, command);
    char *unit;
    uint64_t value = strtoull(found + strlen(key) + 2, &unit, 10);
    return value << (*unit == 'K' ? 10 : 0) << (*unit == 'M' ? 20 : 0);
}

START_TEST(with_no_section_keys_stay_within_their_limits_and_rules)
{
    struct command list = list_runs("parts: [software, regions]\n"
                                    "least_heap: 1MiB * collector.depth\n"
                                    "keys:\n"
                                    "  collector.order: {help: x, choices: [depth, breadth], default: depth}\n"
                                    "  collector.depth: {help: x, default: 4, minimum: 2, maximum: 30,\n"
                                    "                    when: collector.order=depth}\n"
                                    "  collector.buffer: {help: x, type: size, default: 4KiB, power_of_two: true}\n"
                                    "  collector.rare: {help: x, default: 777, maximum: 1e6}\n"
                                    "rules:\n"
                                    "  - {holds: collector.threads == 1 and collector.rare == 777, otherwise: x}\n");
    ck_assert_msg(list.status == 0, "%s", list.err);
    assert_contains(list.out, "collector.order=breadth ");
    assert_contains(list.out, "collector.order=depth ");
    for (char *command; *(command = strsep(&list.out, "\n"));) {
        ck_assert_uint_gt(setting(command, "collector.stress_bytes"), 0);
        ck_assert_uint_gt(setting(command, "heap.size"), 1 << 20);
        ck_assert_int_eq(!strstr(command, "collector.depth"), !strstr(command, "collector.order=depth"));
        struct command check = run("$MXSIM config %s", strstr(command, "/dev/null"));
        ck_assert_msg(check.status == 0 && !*check.err, "%s\n%s", command, check.err);
    }
}
END_TEST

START_TEST(an_entry_is_drawn_once_and_overrides_its_parts)
{
    struct command list = list_runs("parts: [software, regions]\n"
                                    "stress:\n"
                                    "  heap.size: 1MiB * pick + collector.region_size\n"
                                    "  collector.threads: pick\n"
                                    "  pick: between(2, 3)\n"
                                    "  collector.region_size: 16KiB\n"
                                    "  collector.reserve: default\n");
    ck_assert_msg(list.status == 0, "%s", list.err);
    assert_contains(list.out, "collector.threads=2 ");
    assert_contains(list.out, "collector.threads=3 ");
    ck_assert_ptr_null(strstr(list.out, "collector.reserve"));
    for (char *command; *(command = strsep(&list.out, "\n"));)
        ck_assert_uint_eq(setting(command, "heap.size"), (setting(command, "collector.threads") << 20) + 16384);
}
END_TEST

static const struct {
    const char *description, *message;
} faults[] = {
    {"stress: [a]", "2: this must be a map"},
    {"stress:\n  weight: 0", "3: weight: '0'"},
    {"stress:\n  collector.thread: 1", "3: unknown key 'collector.thread'; did you mean 'collector.threads'?"},
    {"stress:\n  machine.cores: 1", "3: `stress` sets only the collector and heap keys"},
    {"stress:\n  collector.card_size: 64", "3: `stress` sets only the collector and heap keys"},
    {"stress:\n  collector.threads:", "3: collector.threads has no value"},
    {"stress:\n  heap.size: if(false, live, 1MiB)", "3: 'if(false, live, 1MiB)' has the unknown name 'live'"},
    {"stress:\n  heap.size: between(1)", "3: 'between(1)' calls between with 1 argument"},
    {"stress:\n  hurry: true", "3: no formula names 'hurry'"},
    {"stress:\n  live_bytes: 1", "3: the campaign gives live_bytes"},
    {"stress:\n  collector.threads: threads", "3: collector.threads depends on itself"},
    {"stress:\n  collector.threads: skewed(0, 4)", "3: skewed(0, 4) has no value"},
    {"stress:\n  collector.threads: 1 - 2", "3: '1 - 2' came to -1, but collector.threads takes 1 to"},
    {"stress:\n  heap.size: 1 / (mutators - mutators)", "3: '1 / (mutators - mutators)' divides by zero"},
    {"rules:\n  - {holds: collector.threads > 9, otherwise: x}", "3: 'collector.threads > 9' does not hold"},
};

START_TEST(a_fault_is_given_with_its_file_and_line)
{
    assert_refused(list_runs(faults[_i].description), format("mine/collector.yaml:%s", faults[_i].message));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, with_no_section_keys_stay_within_their_limits_and_rules);
    tcase_add_test(tests, an_entry_is_drawn_once_and_overrides_its_parts);
    tcase_add_loop_test(tests, a_fault_is_given_with_its_file_and_line, 0, COUNT_OF(faults));
}
