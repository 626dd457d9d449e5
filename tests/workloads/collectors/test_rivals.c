/* Directed programs under each of Maxwell's rivals. Most expectations are in the scenarios. */
#include "tests/support/scenario.h"
#include "tests/workloads/collectors/rivals.h"

#define FOLDER "tests/workloads/spaces/software/guest/"
#define THREADS "workload.threads: 1\nsim.jitter: true\n"
#define SMALL_HEAP THREADS "heap.size: 512KiB\n"

/* With no workers, there are as many as the default. */
static struct scenario with_workers(int rival, int workers, const char *function, unsigned argument, const char *config)
{
    char *threads = workers ? format("collector.threads: %d\n", collector_threads(&rivals[rival], workers)) : "";
    return (struct scenario){"tests/workloads/collectors/guest/any.c", rivals[rival].name, function,
                             format("%s%s%s", rivals[rival].config, threads, config), argument};
}

static struct scenario under(int rival, const char *function, unsigned argument, const char *config)
{
    return with_workers(rival, 3, function, argument, config);
}

START_TEST(large_objects_are_freed_and_their_space_reused)
{
    /* A collector may end its run with nearly a heapful still to free. */
    json_t *result = scenario_result(under(_i, "churns_large_objects", 200, SMALL_HEAP));
    ck_assert_uint_gt(field_count(result, "gc.old_bytes_freed"), 2 * field_count(result, "config.heap.size"));
}
END_TEST

/* Small objects under every rival, and large ones under each way of paying for them. */
static struct filling {
    int rival;
    unsigned words;
} fillings[2 * MAX_RIVALS];

static int find_fillings(void)
{
    int count = 0;
    for (int i = 0; i < rival_count; i++)
        fillings[count++] = (struct filling){i, 60};
    bool has_met_regions = false;
    for (int i = 0; i < rival_count; i++) {
        if (!has(&rivals[i], TRAIT_REGIONS) || has(&rivals[i], TRAIT_GENERATIONAL) || !has_met_regions)
            fillings[count++] = (struct filling){i, 2000};
        has_met_regions |= has(&rivals[i], TRAIT_REGIONS);
    }
    return count;
}

START_TEST(a_live_set_of_four_fifths_of_the_heap_finishes)
{
    char *config = format(THREADS "heap.size: %dMiB", _i < rival_count ? 1 : 2);
    json_t *result = scenario_result(under(fillings[_i].rival, "fills_the_heap", fillings[_i].words, config));
    ck_assert_uint_gt(field_count(result, "gc.old_bytes_freed"), field_count(result, "config.heap.size") / 2);
}
END_TEST

START_TEST(a_live_set_beyond_the_heap_is_out_of_memory)
{
    struct scenario scenario = under(fillings[_i].rival, "overfills_the_heap", fillings[_i].words, SMALL_HEAP);
    assert_contains(run_failure(scenario_arguments(scenario), "out_of_memory").message, "raise heap.size");
}
END_TEST

START_TEST(threads_start_block_and_exit_around_pauses)
{
    json_t *result = scenario_result(
        with_workers(_i, 0, "comes_and_goes", 20,
                     "heap.size: 1MiB\nworkload.threads: 9\ncollector.stress_bytes: 24KiB\nsim.jitter: true"));
    ck_assert_uint_eq(field_count(result, "mutators.threads"), 1 + 4 + 4 * 20);
    ck_assert_uint_gt(field_count(result, works_by_handshakes(&rivals[_i]) ? "gc.handshakes" : "gc.stop_the_world"), 5);
}
END_TEST

START_TEST(nobody_scans_a_copy_that_is_still_being_made)
{
    json_t *result = scenario_result(
        with_workers(_i, 6, "shares_what_moves", 0, "heap.size: 512KiB\nworkload.threads: 1\nsim.quantum: 20"));
    ck_assert_uint_gt(field_count(result, "gc.copied_bytes") + field_count(result, "gc.tenured_bytes"),
                      16 * UINT64_C(512));
}
END_TEST

START_TEST(evacuation_failure_loses_nothing)
{
    json_t *result = scenario_result(under(_i, "overflows_the_reserve", 0, THREADS "heap.size: 1MiB"));
    ck_assert_uint_gt(field_count(result, "gc.evacuation_failures"), 0);
    ck_assert_uint_ge(field_count(result, "gc.full_collections"), field_count(result, "gc.evacuation_failures"));
    /* Nothing dies, so only the ends of buffers are freed, which are about half as big as their objects. */
    ck_assert_uint_lt(field_count(result, "gc.old_bytes_freed"),
                      (field_count(result, "allocation.bytes") + field_count(result, "gc.copied_bytes")) * 6 / 10);
}
END_TEST

static json_t *allocates_while_marking(int rival, unsigned objects)
{
    struct scenario scenario =
        under(rival, "allocates_while_marking", objects, SMALL_HEAP "collector.occupancy_trigger: 100");
    scenario.file = FOLDER "outrun.c";
    return scenario_result(scenario);
}

START_TEST(a_marking_that_is_outrun_ends_in_a_pause)
{
    json_t *calm = allocates_while_marking(_i, 2);
    ck_assert_uint_eq(field_count(calm, "gc.markings_outrun"), 0);
    ck_assert_uint_gt(field_count(calm, "gc.phase_cycles.concurrent_mark"),
                      10 * field_count(calm, "gc.phase_cycles.final_mark"));
    json_t *hurried = allocates_while_marking(_i, 32);
    ck_assert_uint_ge(field_count(hurried, "gc.markings_outrun"), 1);
    ck_assert_uint_gt(field_count(hurried, "gc.phase_cycles.final_mark"),
                      field_count(calm, "gc.phase_cycles.concurrent_mark") / 4);
    ck_assert_uint_gt(field_count(hurried, "pauses.by_kind.allocation_stall.count"), 0);
}
END_TEST

static bool has_workers(const struct rival *rival)
{
    return !rival->has_one_thread;
}

/* One with colours does not fail to evacuate. */
static bool may_fail_to_evacuate(const struct rival *rival)
{
    return has(rival, TRAIT_REGIONS) && !has(rival, TRAIT_COLOURS);
}

static bool takes_a_snapshot(const struct rival *rival)
{
    return has(rival, TRAIT_SNAPSHOT);
}

void add_tests(TCase *tests)
{
    find_rivals();
    int filling_count = find_fillings();
    add_rival_test(tests, large_objects_are_freed_and_their_space_reused, NULL);
    tcase_add_loop_test(tests, a_live_set_of_four_fifths_of_the_heap_finishes, 0, filling_count);
    tcase_add_loop_test(tests, a_live_set_beyond_the_heap_is_out_of_memory, 0, filling_count);
    add_rival_test(tests, threads_start_block_and_exit_around_pauses, NULL);
    add_rival_test(tests, nobody_scans_a_copy_that_is_still_being_made, has_workers);
    add_rival_test(tests, evacuation_failure_loses_nothing, may_fail_to_evacuate);
    add_rival_test(tests, a_marking_that_is_outrun_ends_in_a_pause, takes_a_snapshot);
}
