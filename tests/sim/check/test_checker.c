/* Each of the checker's rules, on a program that breaks it and on one that just keeps it. */
#include <string.h>

#include "tests/support/scenario.h"

static const char freed[] = "a mutator accessed freed memory";
static const char evacuated[] = "a mutator accessed an evacuated copy";
static const char overlaps[] = "allocated over an object that has not been freed";

static const struct mistake {
    const char *collector, *function, *rule;
} mistakes[] = {
    {"none", "loads_after_free", freed},
    {"none", "stores_after_free", freed},
    {"none", "swaps_after_free", freed},
    {"none", "uses_the_old_copy", evacuated},
    {"none", "reads_past_the_end", "a mutator accessed unallocated memory beyond its end"},
    {"none", "allocates_twice", overlaps},
    {"none", "overlaps_by_one_slot", overlaps},
    {"none", "allocates_past_the_heap", "allocated outside the heap"},
    {"none", "frees_past_the_heap", "freed, but outside the heap"},
    {"none", "evacuates_nothing", "evacuated, but not allocated"},
    {"none", "frees_a_root", "freed while reachable, through root 1 of the stack at 0x"},
    {"none", "frees_a_child", "freed while reachable, through slot 2 of object 0x"},
    {"none", "frees_the_new_copy", "freed while reachable, through the forwarding pointer of object 0x"},
    {"none", "relocates_to_two_places", "relocated to two places"},
    {"none", "releases_what_has_not_moved", "freed while reachable"},
    {"none", "frees_addresses_before_remap", "freed while reachable, through root 0"},
    {"none", "leaves_a_dangling_slot", "not allocated, but reachable, through slot 5 of object 0x"},
    {"none", "forwards_without_evacuating", "reachable, but its header is damaged"},
    {"none", "sweeps_a_root", "freed while reachable"},
    {"none", "loads_after_sweep", freed},
    {"none", "slides_over_a_root", "not allocated, but reachable, through root 0"},
    {"none", "reads_past_the_indirection", evacuated},
    {"none", "reads_without_the_indirection", evacuated},
    {"none", "writes_to_an_overtaken_copy", evacuated},
    {"maxwell", "forgets_a_young_root", freed},
    {"maxwell", "forgets_an_old_root", "a line of a freed object was fetched"},
    {"maxwell", "forgets_a_large_root", freed},
};

static struct scenario program(const char *collector, const char *function, unsigned argument)
{
    return (struct scenario){"tests/sim/check/guest/mistakes.c", collector, function, NULL, argument};
}

/* Returns the violation, once the correct twin has passed. */
static struct failed_run violation_of(const char *collector, const char *function)
{
    ck_assert_uint_eq(field_count(scenario_result(program(collector, function, 0)), "check.violations"), 0);
    struct failed_run failed = run_failure(scenario_arguments(program(collector, function, 1)), "violation");
    ck_assert_uint_eq(field_count(failed.result, "check.violations"), 1);
    ck_assert_msg(strncmp(failed.message, "violation: ", strlen("violation: ")) == 0, "%.2000s", failed.message);
    return failed;
}

START_TEST(a_violation_names_cycle_strand_function_object_and_rule)
{
    const struct mistake *mistake = &mistakes[_i];
    struct failed_run failed = violation_of(mistake->collector, mistake->function);
    assert_matches(failed.message, format("^violation: cycle [1-9][0-9]*, strand 0 in %s: object %s: %s",
                                          mistake->function, failed.out, mistake->rule));
}
END_TEST

START_TEST(a_violation_names_the_strand_that_erred)
{
    struct failed_run failed = violation_of("none", "errs_in_a_second_thread");
    assert_contains(failed.message, format(", strand 1 in use_in_thread: object %s: %s", failed.out, freed));
}
END_TEST

START_TEST(a_root_stack_popped_too_often_is_a_violation)
{
    struct failed_run failed = violation_of("none", "pops_too_often");
    assert_contains(failed.message, format("in pops_too_often: the root stack at %s is damaged", failed.out));
}
END_TEST

START_TEST(a_slide_keeps_the_number_and_size_of_what_is_reachable)
{
    assert_matches(violation_of("none", "slides_to_another_object").message,
                   "compaction changed what is reachable from 2 objects of [0-9]+ bytes to 1 of");
    assert_matches(run_failure(scenario_arguments(program("none", "slides_to_another_object", 2)), "violation").message,
                   "compaction changed what is reachable from 2 objects of [0-9]+ bytes to 2 of");
}
END_TEST

START_TEST(sim_check_turns_the_checker_off)
{
    struct scenario scenario = program("none", "loads_after_free", 1);
    scenario.config = "sim.check: false";
    ck_assert_uint_eq(field_count(scenario_result(scenario), "check.violations"), 0);
}
END_TEST

START_TEST(a_broken_invariant_is_a_violation_if_they_are_checked)
{
    const char *function = _i ? "damages_over_a_collection" : "damages_until_the_end";
    struct scenario scenario = {"tests/workloads/spaces/regions/guest/damage.c", "g1", function,
                                "sim.check_invariants: true", 0};
    scenario_result(scenario);
    scenario.argument = 1;
    assert_matches(run_failure(scenario_arguments(scenario), "violation").message,
                   "^violation: cycle .*: broken invariant: region 0: its flag and the collection set disagree");
    scenario.config = NULL;
    scenario_result(scenario);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_broken_invariant_is_a_violation_if_they_are_checked, 0, 2);
    tcase_add_loop_test(tests, a_violation_names_cycle_strand_function_object_and_rule, 0, COUNT_OF(mistakes));
    tcase_add_test(tests, a_violation_names_the_strand_that_erred);
    tcase_add_test(tests, a_root_stack_popped_too_often_is_a_violation);
    tcase_add_test(tests, a_slide_keeps_the_number_and_size_of_what_is_reachable);
    tcase_add_test(tests, sim_check_turns_the_checker_off);
}
