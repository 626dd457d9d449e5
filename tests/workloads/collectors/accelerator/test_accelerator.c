/* The whole collector. Some expectations are in the scenarios. */
#include "tests/support/scenario.h"

#define GUEST "tests/workloads/collectors/accelerator/guest/"
/* No cycle starts unless the scenario asks. */
#define CONFIG "heap.size: 1MiB\nworkload.threads: 1\ncollector.threads: 1\ncollector.occupancy_trigger: 100\n"

static json_t *passes(const char *function, unsigned argument, const char *config)
{
    return scenario_result(
        (struct scenario){GUEST "driver.c", "accelerator", function, format(CONFIG "%s", config), argument});
}

START_TEST(memory_returns_before_remapping_and_nobody_is_stopped)
{
    json_t *result = passes("frees_memory_before_remapping", 0, "");
    ck_assert_uint_gt(field_count(result, "gc.regions_remapped"), 20);
    ck_assert_uint_eq(field_count(result, "gc.stop_the_world"), 0);
    ck_assert_uint_eq(field_count(result, "gc.objects_marked_by_software"), 0);
}
END_TEST

START_TEST(with_pauses_a_cycle_that_relocates_has_three)
{
    json_t *result = passes("frees_memory_before_remapping", 0, "collector.synchronisation: pauses");
    ck_assert_uint_eq(field_count(result, "gc.stop_the_world"), 3 + 2);
}
END_TEST

START_TEST(a_slot_faults_once_with_no_trap_and_the_wait_is_a_pause)
{
    json_t *once = passes("loads_stale_references", 1, "");
    json_t *thrice = passes("loads_stale_references", 3, "");
    uint64_t faults = field_count(once, "accelerator.stale_faults");
    ck_assert_uint_gt(faults, 200);
    ck_assert_uint_eq(field_count(thrice, "accelerator.stale_faults"), faults);
    ck_assert_uint_eq(field_count(once, "strand_cycles.trap"), 0);
    uint64_t least_cycles = field_count(once, "config.machine.accelerator.command_latency");
    ck_assert_uint_ge(field_count(once, "strand_cycles.barrier"), faults * least_cycles);
    ck_assert_uint_ge(field_count(once, "gc.max_pause_cycles"), least_cycles);
}
END_TEST

START_TEST(a_report_during_the_last_checkpoint_calls_for_another)
{
    passes("reports_during_the_last_checkpoint", 0, "");
}
END_TEST

enum {
    LISTS = 400
};

static json_t *marks_stopped(const char *collector)
{
    json_t *result = scenario_result((struct scenario){GUEST "comparison.c", collector, "marks_lists",
                                                       CONFIG "collector.stopped_marking: true", LISTS});
    ck_assert_uint_eq(field_count(result, "gc.stop_the_world"), 1);
    ck_assert_uint_eq(field_count(result, "gc.phase_cycles.concurrent_mark"), 0);
    ck_assert_uint_ge(field_count(result, "world_stops.p50_cycles"), field_count(result, "gc.phase_cycles.mark") / 2);
    return result;
}

START_TEST(stopped_marking_compares_with_one_core_on_the_same_heap)
{
    json_t *device = marks_stopped("accelerator");
    json_t *core = marks_stopped("pauseless");
    uint64_t objects = field_count(device, "accelerator.objects_marked");
    ck_assert_uint_gt(objects, 8 * LISTS);
    ck_assert_uint_eq(field_count(core, "gc.objects_marked_by_software"), objects);

    /* The port takes one request a cycle, and each of these objects needs two. */
    uint64_t cycles = field_count(device, "gc.phase_cycles.mark");
    ck_assert_uint_ge(cycles, 2 * objects);
    ck_assert_uint_lt(cycles, field_count(core, "gc.phase_cycles.mark"));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, memory_returns_before_remapping_and_nobody_is_stopped);
    tcase_add_test(tests, with_pauses_a_cycle_that_relocates_has_three);
    tcase_add_test(tests, a_slot_faults_once_with_no_trap_and_the_wait_is_a_pause);
    tcase_add_test(tests, a_report_during_the_last_checkpoint_calls_for_another);
    tcase_add_test(tests, stopped_marking_compares_with_one_core_on_the_same_heap);
}
