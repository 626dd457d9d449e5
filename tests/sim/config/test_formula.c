#include <string.h>

#include "sim/config/keys/formula.h"
#include "tests/support/test.h"

static bool find(void *context, const char *name, int64_t *value)
{
    (void)context;
    *value = strcmp(name, "heap.size") == 0 ? 4096 : 1;
    return strcmp(name, "heap.size") == 0 || strcmp(name, "a.b=block-init") == 0 || strcmp(name, "order") == 0;
}

static bool count_calls(void *context, const char *name, const int64_t *arguments, size_t count, int64_t *value)
{
    if (value) {
        *value = arguments[0];
        ++*(int *)context;
    }
    return strcmp(name, "draw") == 0 && count == 1;
}

static const struct {
    const char *text;
    int64_t value;
} values[] = {
    {"1 + 2 * 3", 7},
    {"(1 + 2) * 3", 9},
    {"10 - 3 - 2", 5},
    {"10-3", 7},
    {"100 / 7 / 2", 7},
    {"1 - 4", -3},
    {"4KiB + 1e3 + 20_000", 25096},
    {"heap.size / 8", 512},
    {"a.b=block-init and order", 1},
    {"heap.size==4096", 1},
    {"2 <= 2 and 2 >= 2 and 1 < 2 and 2 > 1 and 1 != 2", 1},
    {"2 < 2 or 2 > 2 or 3 <= 2 or 2 >= 3 or 1 == 2", 0},
    {"1 or 0 and 0", 1},
    {"not 1 == 2 and not false", 1},
    {"not true or true", 1},
    {"min(5, 3, 4) + 10 * max(1, 9, 2)", 93},
    {"clamp(0, 1, 8) + clamp(20, 1, 8) + clamp(4, 1, 8)", 13},
    {"power_of_two_below(1023) + power_of_two_below(8)", 520},
    {"if(0, 1 / 0, 5) + if(2, 6, 1 / 0)", 11},
    {"(0 and 1 / 0) + (1 or 1 / 0)", 1},
};

START_TEST(a_formula_has_its_value)
{
    struct phrase problem;
    int64_t value = 0;
    struct formula_scope scope = {.find = find};
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        ck_assert_msg(formula_evaluate(values[i].text, &scope, &value, &problem), "%s %s", values[i].text,
                      problem.text);
        ck_assert_msg(value == values[i].value, "%s is %ld", values[i].text, value);
    }
}
END_TEST

static const struct {
    const char *text, *problem;
    bool depends_on_values;
} faults[] = {
    {"", "needs a number or a name at its end", false},
    {"1 +", "needs a number or a name at its end", false},
    {"1 2", "needs an operator before '2'", false},
    {"(1", "needs ')'", false},
    {"min(1 2)", "needs ')' before '2)'", false},
    {"1.5", "not a whole number", false},
    {"heap.siz", "unknown name 'heap.siz'", false},
    {"heap.size-order", "put spaces around a minus", false},
    {"if(1, 2, nothing)", "unknown name 'nothing'", false},
    {"clamp(1, 2)", "calls clamp with 2 arguments", false},
    {"max(1, 2, 3, 4, 5, 6, 7, 8, 9)", "limit of 8 arguments", false},
    {"((((((((((((((((((((((((((((((((((((1", "nests deeper", false},
    {"1 / (heap.size - 4KiB)", "divides by zero", true},
    {"1TiB * 1TiB", "more than 2^63", true},
};

START_TEST(a_fault_is_named)
{
    struct phrase problem;
    int64_t value = 0;
    struct formula_scope scope = {.find = find};
    for (size_t i = 0; i < COUNT_OF(faults); i++) {
        ck_assert_msg(!formula_evaluate(faults[i].text, &scope, &value, &problem), "%s", faults[i].text);
        assert_contains(problem.text, faults[i].problem);
        ck_assert_msg(formula_check(faults[i].text, &scope, &problem) == faults[i].depends_on_values, "%s",
                      faults[i].text);
    }
}
END_TEST

START_TEST(a_callers_function_runs_only_in_the_branch_that_is_taken)
{
    int calls = 0;
    struct formula_scope scope = {find, count_calls, &calls};
    struct phrase problem;
    int64_t value = 0;
    ck_assert(formula_evaluate("if(draw(0), draw(1), draw(2))", &scope, &value, &problem));
    ck_assert_int_eq(value, 2);
    ck_assert_int_eq(calls, 2);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_formula_has_its_value);
    tcase_add_test(tests, a_fault_is_named);
    tcase_add_test(tests, a_callers_function_runs_only_in_the_branch_that_is_taken);
}
