/* Every hardware rule has a run in configs/rules/ that goes wrong without it, and only without it. */
#include <stdbool.h>
#include <string.h>

#include "models/isa/rules.h"
#include "tests/support/test.h"

enum {
    OTHER_SEEDS = 3
};

static const char *const rules[] = {
#define X(identifier, name, description) name,
    RULES(X)
#undef X
};

static bool is_violation(struct command command)
{
    return command.status == 1 && strncmp(command.err, "violation: ", strlen("violation: ")) == 0;
}

START_TEST(breaking_the_rule_is_a_violation)
{
    char *path = format("configs/rules/%s.yaml", rules[_i]);
    assert_contains(run("$MXSIM config %s", path).out, format("break_rule: %s", rules[_i]));
    struct command command = run("$MXSIM run %s", path);
    ck_assert_msg(is_violation(command), "%s: status %d\n%.1000s", path, command.status, command.err);
}
END_TEST

/* Any change to guest code shifts every cycle, so a run that needs a lucky seed would not last. */
START_TEST(the_violation_needs_no_lucky_seed)
{
    int violations = 0;
    for (int i = 0; i < OTHER_SEEDS; i++)
        violations += is_violation(run("$MXSIM run configs/rules/%s.yaml --set sim.seed=%d", rules[_i], 2 + i));
    ck_assert_msg(2 * violations > OTHER_SEEDS, "%s: %d of %d seeds", rules[_i], violations, OTHER_SEEDS);
}
END_TEST

START_TEST(the_same_run_is_clean_with_the_rule)
{
    json_t *result = run_result("run configs/rules/%s.yaml --set sim.break_rule=none", rules[_i]);
    ck_assert_uint_eq(field_count(result, "check.violations"), 0);
    ck_assert_uint_ge(field_count(result, "gc.collections.old"), 3);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, breaking_the_rule_is_a_violation, 0, COUNT_OF(rules));
    tcase_add_loop_test(tests, the_violation_needs_no_lucky_seed, 0, COUNT_OF(rules));
    tcase_add_loop_test(tests, the_same_run_is_clean_with_the_rule, 0, COUNT_OF(rules));
}
