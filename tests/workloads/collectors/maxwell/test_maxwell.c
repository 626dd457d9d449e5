/* Directed programs under maxwell. Most expectations are in the scenarios; here are the configs and the counts. */
#include "models/isa/probe.h"
#include "tests/support/scenario.h"

#define FOLDER "tests/workloads/collectors/maxwell/guest/"
#define ANY "tests/workloads/collectors/guest/any.c"
#define SMALL_HEAP "heap.size: 512KiB\nworkload.threads: 1\ncollector.threads: 2\n"

static json_t *passes(const char *file, const char *function, unsigned argument, const char *config)
{
    json_t *result = scenario_result((struct scenario){file, "maxwell", function, config, argument});
    ck_assert_uint_eq(field_count(result, "gc.stop_the_world"), 0);
    ck_assert_uint_eq(field_count(result, "strand_cycles.stop_the_world"), 0);
    return result;
}

static json_t *generations(const char *function, unsigned argument, const char *config)
{
    return passes(FOLDER "generations.c", function, argument, config);
}

static json_t *concurrency(const char *function, unsigned argument, const char *config)
{
    return passes(FOLDER "concurrency.c", function, argument, config);
}

static const unsigned ages[] = {0, 1, 4, 15};

START_TEST(an_object_is_tenured_at_the_configured_age)
{
    json_t *result = generations("ages", ages[_i], format("collector.tenure_age: %u", ages[_i]));
    ck_assert_uint_eq(field_count(result, "gc.copied_bytes"), UINT64_C(32) * ages[_i]);
    ck_assert_uint_eq(field_count(result, "gc.tenured_bytes"), 32);
    ck_assert_uint_eq(field_count(result, "gc.collections.young"), ages[_i] + 2);
}
END_TEST

static const unsigned holder_slots[] = {1, 64, 65, 5000};

START_TEST(an_old_or_large_object_keeps_a_young_one)
{
    json_t *result = generations("points_from_old_to_new", holder_slots[_i], "collector.tenure_age: 3");
    ck_assert_uint_eq(field_count(result, "barriers.remembered_log_entries"), holder_slots[_i] <= 64 ? 2 : 0);
}
END_TEST

START_TEST(without_the_log_the_young_one_is_lost)
{
    struct scenario scenario = {FOLDER "generations.c", "maxwell", "points_from_old_to_new",
                                "collector.tenure_age: 3\nsim.break_rule: remembered-log", 1};
    assert_contains(run_failure(scenario_arguments(scenario), "violation").message,
                    "freed while reachable, through slot 0 of object OID");
}
END_TEST

START_TEST(tenuring_adds_to_the_remembered_set)
{
    json_t *result = generations("tenures_the_parent_first", 0, "collector.tenure_age: 2");
    ck_assert_uint_eq(field_count(result, "barriers.remembered_log_entries"), 0);
}
END_TEST

START_TEST(a_dead_object_leaves_the_remembered_set)
{
    json_t *result = generations("drops_a_remembered_object", 0, "collector.tenure_age: 15");
    ck_assert_uint_eq(field_count(result, "gcu.objects_swept"), 1);
}
END_TEST

START_TEST(collect_garbage_frees_all_that_is_dead)
{
    json_t *result = generations("collects_on_request", 0, NULL);
    ck_assert_uint_eq(field_count(result, "gcu.objects_swept"), 10);
    ck_assert_uint_eq(field_count(result, "gc.old_bytes_freed"), 10 * 32 + 4608);
}
END_TEST

START_TEST(large_objects_are_freed_and_their_space_reused)
{
    json_t *result = passes(ANY, "churns_large_objects", 600, SMALL_HEAP "sim.jitter: true");
    ck_assert_uint_gt(field_count(result, "gc.old_bytes_freed"), 8 * field_count(result, "config.heap.size"));
    ck_assert_uint_gt(field_count(result, "gc.large_objects_marked"), 0);
}
END_TEST

START_TEST(oids_and_storage_are_reused)
{
    json_t *result = generations("churns_old_objects", 50000, SMALL_HEAP "collector.tenure_age: 0\nsim.jitter: true");
    uint64_t heap_bytes = field_count(result, "config.heap.size");
    ck_assert_uint_gt(field_count(result, "gc.tenured_bytes"), 4 * heap_bytes);
    ck_assert_uint_gt(field_count(result, "gcu.objects_allocated") * 16, heap_bytes);
}
END_TEST

static const unsigned filling_words[] = {30, 63, 1000};

START_TEST(a_live_set_of_four_fifths_of_the_heap_finishes)
{
    json_t *result = passes(ANY, "fills_the_heap", filling_words[_i], "heap: {size: 2MiB, new_size: 128KiB}");
    ck_assert_uint_gt(field_count(result, "gc.old_bytes_freed"), field_count(result, "config.heap.size") / 2);
}
END_TEST

/* Objects of 520 and 696 bytes leave long tails in PLABs. A quarter of the heap is live. */
static const struct {
    unsigned words;
    const char *config;
} bulk_runs[] = {
    {32, SMALL_HEAP "heap.new_size: 128KiB"},
    {43, "heap: {size: 1MiB, new_size: 256KiB}\nsim.jitter: true"},
};

START_TEST(survivors_fit_while_old_space_is_full_of_garbage)
{
    json_t *result = generations("survives_in_bulk", bulk_runs[_i].words, bulk_runs[_i].config);
    ck_assert_uint_gt(field_count(result, "gc.old_bytes_freed"), field_count(result, "config.heap.size"));
}
END_TEST

/* Slow wake-ups make the collector fall behind. */
START_TEST(a_thread_that_floods_the_log_is_held_back)
{
    json_t *result = generations("floods_the_log", 90000, SMALL_HEAP "machine.core.wake_latency: 10000");
    ck_assert_uint_eq(field_count(result, "barriers.remembered_log_entries"), 90000);
    ck_assert_uint_gt(field_count(result, "pauses.by_kind.allocation_stall.count"), 0);
}
END_TEST

START_TEST(young_cycles_run_during_an_old_cycle)
{
    concurrency("overlaps_the_cycles", 0, NULL);
}
END_TEST

START_TEST(an_object_equals_its_copy)
{
    json_t *result = concurrency("holds_both_copies", _i, format("collector.tenure_age: %d", !_i));
    ck_assert_uint_ge(field_count(result, "traps.forwarded"), 2);
    ck_assert_uint_gt(field_count(result, "strand_cycles.barrier"), 0);
}
END_TEST

START_TEST(a_blocked_thread_holds_up_no_cycle)
{
    ck_assert_uint_eq(field_count(concurrency("collects_for_a_sleeper", 0, NULL), "gc.collections.old"), 2);
}
END_TEST

START_TEST(a_child_inherits_its_parents_handshake)
{
    concurrency("starts_threads_in_handshakes", _i, NULL);
}
END_TEST

START_TEST(threads_start_block_and_exit_during_cycles)
{
    json_t *result = passes(ANY, "comes_and_goes", 80,
                            format("heap.size: 2MiB\nworkload.threads: 9\ncollector.stress_bytes: 8KiB\n"
                                   "machine.l2.size: 256KiB\nsim.jitter: true\nsim.seed: %d",
                                   _i));
    ck_assert_uint_eq(field_count(result, "mutators.threads"), 1 + 4 + 4 * 80);
    ck_assert_uint_gt(field_count(result, "gc.collections.young"), 5);
    ck_assert_uint_gt(field_count(result, "gc.collections.old"), 2);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, an_object_is_tenured_at_the_configured_age, 0, COUNT_OF(ages));
    tcase_add_loop_test(tests, an_old_or_large_object_keeps_a_young_one, 0, COUNT_OF(holder_slots));
    tcase_add_test(tests, without_the_log_the_young_one_is_lost);
    tcase_add_test(tests, tenuring_adds_to_the_remembered_set);
    tcase_add_test(tests, a_dead_object_leaves_the_remembered_set);
    tcase_add_test(tests, collect_garbage_frees_all_that_is_dead);
    tcase_add_test(tests, large_objects_are_freed_and_their_space_reused);
    tcase_add_test(tests, oids_and_storage_are_reused);
    tcase_add_loop_test(tests, a_live_set_of_four_fifths_of_the_heap_finishes, 0, COUNT_OF(filling_words));
    tcase_add_loop_test(tests, survivors_fit_while_old_space_is_full_of_garbage, 0, COUNT_OF(bulk_runs));
    tcase_add_test(tests, a_thread_that_floods_the_log_is_held_back);
    tcase_add_test(tests, young_cycles_run_during_an_old_cycle);
    tcase_add_loop_test(tests, an_object_equals_its_copy, 0, 2);
    tcase_add_test(tests, a_blocked_thread_holds_up_no_cycle);
    tcase_add_loop_test(tests, a_child_inherits_its_parents_handshake, 0, COLLECTION_KINDS);
    tcase_add_loop_test(tests, threads_start_block_and_exit_during_cycles, 0, 3);
}
