/* The parts that collectors share, run on the simulated machine. The expectations are in the scenarios. */
#include "tests/support/scenario.h"

#define STORAGE "tests/workloads/spaces/guest/storage.c"
#define STEALING "tests/workloads/spaces/guest/stealing.c"

static const struct {
    const char *file, *function, *config;
} scenarios[] = {
    {STORAGE, "bitmaps_match_an_array", NULL},
    {STORAGE, "a_number_set_gives_its_lowest", NULL},
    {STORAGE, "a_number_set_skips_long_gaps", NULL},
    {STORAGE, "a_number_set_loses_no_concurrent_addition", "sim.jitter: true\nsim.quantum: 3"},
    {STORAGE, "holes_never_overlap_and_all_come_back", NULL},
    {STORAGE, "freed_neighbours_coalesce", NULL},
    {STORAGE, "holes_outlast_a_request_that_fits_none", NULL},
    {STORAGE, "holes_are_closed_only_while_their_pages_are_evacuated", NULL},
    {STORAGE, "large_space_keeps_to_its_budget_and_reuses_gaps", NULL},
    {STORAGE, "a_sweep_keeps_what_is_allocated_meanwhile", NULL},
    {STEALING, "the_owner_takes_the_newest_and_a_thief_the_oldest", NULL},
    {STEALING, "a_full_deque_spills_and_loses_nothing", NULL},
    {STEALING, "workers_share_the_items_and_do_each_once", "sim.quantum: 1"},
    {STEALING, "workers_share_the_items_and_do_each_once", "sim.jitter: true\nsim.quantum: 20"},
};

START_TEST(the_scenario_passes)
{
    scenario_result((struct scenario){scenarios[_i].file, "none", scenarios[_i].function, scenarios[_i].config, 0});
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_scenario_passes, 0, COUNT_OF(scenarios));
}
