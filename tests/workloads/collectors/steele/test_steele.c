/* Steele's collector: its barriers, its compaction and its accounts. Most expectations are in the scenarios. */
#include "tests/support/scenario.h"

#define FOLDER "tests/workloads/collectors/steele/guest/"
#define ON_REQUEST \
    "heap.size: 256KiB\ncollector.occupancy_trigger: 100\nworkload.threads: 2\nsim: {quantum: 20, max_cycles: 2e7}\n"
#define RUN "run /dev/null --set collector.name=steele "
#define SPLAY RUN "--set workload.name=splay --set workload.scale=0.005 --set collector.stress_bytes=32KiB "

static const char lost[] = "freed while reachable|not allocated, but reachable";

/* A comparison touches no memory, so what catches the last two is the program's own check of the answer. */
static const struct {
    const char *barrier, *function;
    unsigned argument;
    const char *rule, *counter;
} barriers[] = {
    {"STEELE_SELECT", "hides_in_a_scanned_stack", 0, lost, "gc.collections.old"},
    {"STEELE_CLOBBER", "hides_in_a_marked_object", 0, lost, "gc.collections.old"},
    {"STEELE_CLOBBER", "hides_in_a_marked_object", 1, lost, "gc.collections.old"},
    {"STEELE_CLOBBER", "hides_in_a_marked_object", 2, lost, "gc.collections.old"},
    {"STEELE_NORMALIZE", "reads_by_the_old_name", 0, "a mutator accessed an evacuated copy", "gc.copied_bytes"},
    {"STEELE_NORMALIZE", "stores_the_old_name", 0, lost, "gc.copied_bytes"},
    {"STEELE_MUNCH", "writes_during_the_copy", 0, "evacuated copy|expected load_word", "gc.munch_conflicts"},
    {"STEELE_IDENTITY", "compares_both_names", 0, "expected same_object\\(\\*old, copy", "gc.copied_bytes"},
    {"STEELE_IDENTITY", "swaps_by_the_old_name", 0, "expected cas_ref\\(statics\\(\\), 0, \\*old", "gc.copied_bytes"},
};

START_TEST(each_barrier_is_needed)
{
    struct scenario scenario = {FOLDER "primitives.c", "steele", barriers[_i].function, ON_REQUEST,
                                barriers[_i].argument};
    json_t *result = is_needed(barriers[_i].barrier, scenario, barriers[_i].rule);
    ck_assert_uint_gt(field_count(result, barriers[_i].counter), 0);
}
END_TEST

static json_t *in_spaces(const char *function, unsigned argument)
{
    return scenario_result((struct scenario){FOLDER "spaces.c", "steele", function, ON_REQUEST, argument});
}

/* The live cells of the upper half move, and no others. The statics and one last cell are allocated too. */
START_TEST(two_pointers_compact_a_space)
{
    json_t *result = in_spaces("compacts_a_space", 200);
    ck_assert_uint_eq(field_count(result, "gc.copied_bytes"), 100 * UINT64_C(32));
    ck_assert_uint_eq(field_count(result, "gc.old_bytes_freed"), 200 * UINT64_C(32));
    ck_assert_uint_eq(field_count(result, "allocation.objects"), 2 * 200 + 2);
}
END_TEST

START_TEST(memory_freed_in_one_cell_size_serves_another)
{
    json_t *result = in_spaces("changes_cell_size", (unsigned)_i);
    ck_assert_uint_gt(field_count(result, "allocation.bytes"), field_count(result, "config.heap.size") * 7 / 5);
}
END_TEST

START_TEST(scanning_a_stack_is_one_pause)
{
    json_t *result = in_spaces("has_a_deep_stack", 500);
    ck_assert_uint_le(field_count(result, "pauses.by_kind.handshake.count"), 3);
    ck_assert_uint_gt(field_count(result, "gc.max_pause_cycles"), 500 * UINT64_C(10));
}
END_TEST

/* Whether a waiter falls into step with the loop depends on how long a miss takes. */
START_TEST(a_tight_loop_starves_nobody_of_the_semaphore)
{
    json_t *result = scenario_result((struct scenario){FOLDER "spaces.c", "steele", "collects_beside_a_spinner",
                                                       format(ON_REQUEST "machine.l2.latency: %d", 20 + _i), 0});
    ck_assert_uint_eq(field_count(result, "gc.collections.old"), 1);
    ck_assert_uint_eq(field_count(result, "strand_cycles.stop_the_world"), 0);
}
END_TEST

START_TEST(time_on_locks_is_reported)
{
    json_t *alone = run_result(RUN "--set workload.name=splay --set workload.scale=0.005 --set workload.threads=1");
    ck_assert_uint_gt(field_count(alone, "gc.semaphore_operations"), field_count(alone, "allocation.objects"));
    ck_assert_uint_gt(field_count(alone, "strand_cycles.lock"), 4 * field_count(alone, "gc.semaphore_operations"));
    ck_assert_uint_eq(field_count(alone, "strand_cycles.lock_wait"), 0);

    struct command crowd = run("$MXSIM " SPLAY "--set workload.threads=4");
    ck_assert_int_eq(crowd.status, 0);
    assert_matches(crowd.out, "%[[:space:]]+lock,[[:space:]]+[0-9.]+%[[:space:]]+lock wait");
}
END_TEST

START_TEST(it_never_stops_the_world)
{
    json_t *result = run_result(SPLAY "--set workload.threads=4 --set sim.jitter=true");
    ck_assert_uint_gt(field_count(result, "gc.collections.old"), 0);
    ck_assert_uint_gt(field_count(result, "gc.copied_bytes"), 0);
    ck_assert_uint_eq(field_count(result, "gc.stop_the_world"), 0);
    ck_assert_uint_eq(field_count(result, "strand_cycles.stop_the_world"), 0);
    ck_assert_uint_gt(field_count(result, "pauses.by_kind.lock_wait.count"), 0);
}
END_TEST

START_TEST(a_second_collector_thread_is_refused)
{
    assert_refused(run("$MXSIM " RUN "--set collector.threads=2"),
                   "steele has one collector processor; make collector.threads 1");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_barrier_is_needed, 0, COUNT_OF(barriers));
    tcase_add_test(tests, two_pointers_compact_a_space);
    tcase_add_loop_test(tests, memory_freed_in_one_cell_size_serves_another, 0, 2);
    tcase_add_test(tests, scanning_a_stack_is_one_pause);
    tcase_add_loop_test(tests, a_tight_loop_starves_nobody_of_the_semaphore, 0, 4);
    tcase_add_test(tests, time_on_locks_is_reported);
    tcase_add_test(tests, it_never_stops_the_world);
    tcase_add_test(tests, a_second_collector_thread_is_refused);
}
