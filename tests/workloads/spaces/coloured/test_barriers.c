/* Each barrier of the Pauseless family, under each collector that has it. */
#include "tests/support/scenario.h"

/* No thread of zgc holds a stale reference, so it has no barrier on comparison. */
enum {
    WITH_PROTECTION = 2
};

static const char *const collectors[] = {"pauseless", "accelerator", "zgc"};

static struct scenario under(int collector, const char *function, int argument)
{
    return (struct scenario){
        "tests/workloads/spaces/coloured/guest/barriers.c", collectors[collector], function,
        "heap.size: 4MiB\nsim.jitter: true\ncollector: {region_size: 64KiB, occupancy_trigger: 90}",
        (unsigned)argument};
}

START_TEST(without_the_read_barrier_an_object_is_lost)
{
    is_needed("READ_BARRIER", under(_i, "hides_from_the_marker", 0), "freed while reachable, through root 1");
}

/* A comparison touches no memory, so what catches the rest is the program's own check of the answer. */
START_TEST(without_the_comparison_barrier_an_object_is_not_itself)
{
    is_needed("STALE_COMPARISON", under(_i, "compares_both_names", 0), "expected same_object\\(\\*old, copy");
}

START_TEST(without_the_healing_cas_a_swap_fails_wrongly)
{
    is_needed("HEALING_CAS", under(_i / 2, "swaps_an_unhealed_slot", _i % 2), "expected cas_ref\\(roots");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, without_the_read_barrier_an_object_is_lost, 0, COUNT_OF(collectors));
    tcase_add_loop_test(tests, without_the_comparison_barrier_an_object_is_not_itself, 0, WITH_PROTECTION);
    tcase_add_loop_test(tests, without_the_healing_cas_a_swap_fails_wrongly, 0, 2 * COUNT_OF(collectors));
}
