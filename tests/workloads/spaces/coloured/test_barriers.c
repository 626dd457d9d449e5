/* Each barrier of the Pauseless family, under each collector that has it. */
#include "tests/support/scenario.h"

#define GUEST "tests/workloads/spaces/coloured/guest/barriers.c"

/* No thread of zgc holds a stale reference, so it has no barrier on comparison. */
enum {
    WITH_PROTECTION = 2
};

static const char *const collectors[] = {"pauseless", "accelerator", "zgc"};

static void is_needed(const char *barrier, int collector, const char *function, unsigned argument, const char *rule)
{
    static const char config[] = "heap.size: 4MiB\nsim.jitter: true\n"
                                 "collector: {region_size: 64KiB, occupancy_trigger: 90}";
    struct scenario whole = {GUEST, collectors[collector], function, config, argument};
    struct scenario broken = {format(GUEST ".without-%s", barrier), collectors[collector], function, config, argument};
    scenario_result(whole);
    assert_matches(run_failure(scenario_arguments(broken), "violation").message, rule);
}

START_TEST(without_the_read_barrier_an_object_is_lost)
{
    is_needed("READ_BARRIER", _i, "hides_from_the_marker", 0, "freed while reachable, through root 1");
}

/* A comparison touches no memory, so what catches the rest is the program's own check of the answer. */
START_TEST(without_the_comparison_barrier_an_object_is_not_itself)
{
    is_needed("STALE_COMPARISON", _i, "compares_both_names", 0, "expected same_object\\(\\*old, copy");
}

START_TEST(without_the_healing_cas_a_swap_fails_wrongly)
{
    is_needed("HEALING_CAS", _i / 2, "swaps_an_unhealed_slot", (unsigned)_i % 2, "expected cas_ref\\(roots");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, without_the_read_barrier_an_object_is_lost, 0, COUNT_OF(collectors));
    tcase_add_loop_test(tests, without_the_comparison_barrier_an_object_is_not_itself, 0, WITH_PROTECTION);
    tcase_add_loop_test(tests, without_the_healing_cas_a_swap_fails_wrongly, 0, 2 * COUNT_OF(collectors));
}
