/* Each fence of the runtime: under total store order a scenario passes with it, and is caught without it. */
#include <stdbool.h>

#include "tests/support/scenario.h"

#define FENCES "tests/workloads/runtime/guest/fences.c"
/* A prefetcher would hide the misses that keep the scenarios' stores buffered. */
#define MACHINE(model, threads)                                                                     \
    "machine.l2.prefetcher: none\nmachine.core.memory_model: " model "\nworkload.threads: " threads \
    "\nsim: {jitter: true, quantum: 10}\n"

static const struct {
    const char *fence, *function, *tso, *sc, *status, *message;
} fences[] = {
    {"BLOCKING", "a_handshake_meets_a_thread_that_is_blocking", MACHINE("tso", "2"), MACHINE("sc", "2"), "deadlock",
     "wait"},
    {"POPPING", "an_owner_pops_while_thieves_steal", MACHINE("tso", "3"), MACHINE("sc", "3"), "violation",
     "an item was not taken exactly once"},
};

START_TEST(a_fence_is_needed_under_tso_and_only_there)
{
    struct scenario scenario = {FENCES, "none", fences[_i].function, fences[_i].tso, 0};
    scenario_result(scenario);
    assert_contains(run_failure(scenario_arguments_without(fences[_i].fence, scenario), fences[_i].status).message,
                    fences[_i].message);
    scenario.config = fences[_i].sc;
    run_result("%s", scenario_arguments_without(fences[_i].fence, scenario));
}
END_TEST

static struct scenario stores_then_loads(const char *config, bool has_fence)
{
    return (struct scenario){FENCES, "none", "two_mutators_store_and_then_load", config, has_fence};
}

START_TEST(a_mutator_needs_a_fence_under_tso_and_only_there)
{
    scenario_result(stores_then_loads(MACHINE("tso", "2"), true));
    assert_contains(run_failure(scenario_arguments(stores_then_loads(MACHINE("tso", "2"), false)), "violation").message,
                    "neither thread saw the other's store");
    scenario_result(stores_then_loads(MACHINE("sc", "2"), false));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_fence_is_needed_under_tso_and_only_there, 0, COUNT_OF(fences));
    tcase_add_test(tests, a_mutator_needs_a_fence_under_tso_and_only_there);
}
