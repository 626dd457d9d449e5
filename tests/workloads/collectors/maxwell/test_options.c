/* Each of the note's options, shown by the same program under each of its values. */
#include <stdbool.h>

#include "tests/support/scenario.h"

#define SCENARIOS "tests/workloads/collectors/maxwell/guest/options.c"

enum {
    LENGTH = 100
};

static json_t *under(const char *function, unsigned argument, const char *config)
{
    json_t *result = scenario_result((struct scenario){SCENARIOS, "maxwell", function, config, argument});
    ck_assert_uint_eq(field_count(result, "gc.stop_the_world"), 0);
    return result;
}

START_TEST(software_marks_the_same_objects_as_the_units)
{
    json_t *units = under("marks_a_list", LENGTH, "collector.marking: gcu");
    json_t *software = under("marks_a_list", LENGTH, "collector.marking: software");
    ck_assert_uint_eq(field_count(units, "gcu.objects_swept"), LENGTH / 2);
    ck_assert_uint_eq(field_count(units, "gcu.objects_marked"), 2 * LENGTH);
    ck_assert_uint_eq(field_count(units, "gc.objects_marked_by_software"), 0);
    ck_assert_uint_eq(field_count(software, "gcu.objects_swept"), LENGTH / 2);
    ck_assert_uint_eq(field_count(software, "gc.objects_marked_by_software"), 2 * LENGTH);
    ck_assert_uint_eq(field_count(software, "gcu.objects_marked"), 0);
    ck_assert_uint_eq(field_count(software, "network.messages"), 0);
    ck_assert_uint_eq(field_count(software, "translator.lines_cleaned"), 0);
}
END_TEST

static const char *const old_barriers[] = {"collector.old_read_barrier: copy-back", "collector.old_read_barrier: trap",
                                           "collector.marking: software"};

START_TEST(a_dirty_object_line_is_copied_back_or_traps)
{
    json_t *result = under("reads_cached_dirty_lines", LENGTH, old_barriers[_i]);
    const char *const ways[] = {"barriers.copy_backs", "traps.old_space_load"};
    /* A line that has left the L1D meanwhile comes back Clean. */
    ck_assert_uint_gt(field_count(result, ways[_i > 0]), LENGTH * 9 / 10);
    ck_assert_uint_le(field_count(result, ways[_i > 0]), LENGTH);
    ck_assert_uint_eq(field_count(result, ways[_i == 0]), 0);
    ck_assert_uint_eq(field_count(result, "gcu.objects_swept"), 0);
}
END_TEST

/* Under None, only the lines of the head and of the young node are left to trap, in the last three cycles. */
START_TEST(none_removes_the_spurious_traps)
{
    json_t *without = under("reads_old_lines_in_young_cycles", LENGTH, "collector.none_state: false");
    json_t *with = under("reads_old_lines_in_young_cycles", LENGTH, "collector.none_state: true");
    ck_assert_uint_ge(field_count(without, "traps.new_space_load"), 7 * (LENGTH - 1));
    ck_assert_uint_eq(field_count(without, "gc.lines_set_none"), 0);
    ck_assert_uint_le(field_count(with, "traps.new_space_load"), 2 * 3);
    ck_assert_uint_gt(field_count(with, "traps.new_space_load"), 0);
    ck_assert_uint_eq(field_count(with, "barriers.none_lines_ended"), 1);
}
END_TEST

/* The scenario keeps the collector away for 300,000 cycles, or until the walk is over. */
START_TEST(a_mutator_that_waits_has_one_long_pause_for_many_short_ones)
{
    json_t *helps = under("reads_from_space_references", LENGTH, "collector.trapped_mutator: help");
    json_t *waits = under("reads_from_space_references", LENGTH, "collector.trapped_mutator: wait");
    ck_assert_uint_ge(field_count(helps, "traps.new_space_load"), LENGTH - 1);
    ck_assert_uint_eq(field_count(helps, "gc.trap_waits"), 0);
    ck_assert_uint_lt(field_count(helps, "gc.max_pause_cycles"), 30000);
    ck_assert_uint_gt(field_count(waits, "gc.trap_waits"), 0);
    ck_assert_uint_gt(field_count(waits, "gc.max_pause_cycles"), 250000);
}
END_TEST

START_TEST(zeroing_by_stores_fetches_each_line)
{
    const char *machine = "machine.l2.size: 64KiB\nheap.new_size: 256KiB\ncollector.zeroing";
    uint64_t lines = 2 * 256 * 1024 / 64;
    json_t *block_init = under("reuses_new_space", 0, format("%s: block-init", machine));
    json_t *stores = under("reuses_new_space", 0, format("%s: stores", machine));
    ck_assert_uint_eq(field_count(block_init, "gc.lines_zeroed_by_stores"), 0);
    ck_assert_uint_lt(field_count(block_init, "dram.reads"), lines / 4);
    ck_assert_uint_ge(field_count(stores, "gc.lines_zeroed_by_stores"), lines);
    ck_assert_uint_ge(field_count(stores, "dram.reads"), lines);
}
END_TEST

static const char *const pretenurings[] = {
    "collector.pretenuring: false",
    "collector.pretenuring: true",
    "collector: {pretenuring: true, none_state: true, zeroing: stores, marking: software}",
};

START_TEST(a_pretenured_object_is_never_copied)
{
    json_t *result = under("hints_at_long_lives", _i > 0, pretenurings[_i]);
    ck_assert_uint_eq(field_count(result, "gc.pretenured_bytes"), _i ? 500 * 32 : 0);
    ck_assert_uint_eq(field_count(result, "gc.tenured_bytes"), _i ? 500 * 16 : 500 * (32 + 16));
}
END_TEST

START_TEST(concatenation_makes_a_list_that_fits_the_cache_miss)
{
    uint64_t loads = 20 * LENGTH;
    static const char *const encodings[] = {"xor", "add", "concatenate"};
    json_t *result =
        under("walks_a_list_again_and_again", LENGTH, format("machine.address_encoding: %s", encodings[_i]));
    if (_i < 2)
        ck_assert_uint_lt(field_count(result, "caches.l1d.misses"), loads / 10);
    else
        ck_assert_uint_gt(field_count(result, "caches.l1d.misses"), loads);
}
END_TEST

/* The writers' objects do not fit the caches, so their lines are being written back all the time. */
#define THRASHING "machine.l1d.size: 4KiB\nmachine.l2.size: 16KiB\ncollector.threads: 2\n"

static double fragmentation(json_t *result, const char *when)
{
    return json_number_value(field(result, format("gc.fragmentation.after_%s", when)));
}

START_TEST(compaction_moves_objects_that_are_being_written)
{
    json_t *result =
        under("thins_old_space", true, format(THRASHING "collector.compaction: %s", _i ? "software" : "translator"));
    uint64_t moved = field_count(result, "gc.compaction.objects");
    ck_assert_uint_gt(moved, 50);
    ck_assert_uint_eq(field_count(result, "gc.compaction.bytes"), moved * 41 * 8);
    ck_assert_uint_eq(field_count(result, "translator.objects_relocated"), _i ? 0 : moved);
    ck_assert_int_eq(field_count(result, "gc.compaction.retries") > 0, _i);
    ck_assert_double_gt(fragmentation(result, "sweep"), 0.7);
    ck_assert_double_lt(fragmentation(result, "cycle"), fragmentation(result, "sweep") - 0.2);
    ck_assert_uint_lt(field_count(result, "gc.fragmentation.final_page_bytes"),
                      field_count(result, "gc.fragmentation.swept_page_bytes") / 2);
}
END_TEST

START_TEST(nothing_moves_without_compaction_or_below_its_trigger)
{
    json_t *result = under("thins_old_space", false,
                           _i ? THRASHING "collector.compaction_trigger: 90" : THRASHING "collector.compaction: none");
    ck_assert_uint_eq(field_count(result, "gc.compaction.passes"), 0);
    ck_assert_double_gt(fragmentation(result, "cycle"), 0.7);
}
END_TEST

START_TEST(without_the_modified_bit_software_relocation_loses_a_write)
{
    struct scenario scenario = {SCENARIOS, "maxwell", "thins_old_space",
                                THRASHING "collector.compaction: software\nsim.break_rule: modified-bit", true};
    assert_contains(run_failure(scenario_arguments(scenario), "violation").message, "a write was lost");
}
END_TEST

static const char *const combinations[] = {
    "collector: {marking: software, none_state: true, trapped_mutator: wait, compaction: software}",
    "collector: {old_read_barrier: trap, zeroing: stores, tenure_age: 0}\nmachine.address_encoding: concatenate\n"
    "machine.gcu: {mapping: hash, filter_entries: 16, table_cache_lines: 8}\nmachine.network.topology: mesh",
};

START_TEST(options_together_leave_a_workloads_checksum_alone)
{
    const char *workload = "workload: {name: gcbench, scale: 0.01, threads: 3}";
    json_t *plain = run_result("run %s", scratch_file("none.yaml", format("%s\ncollector.name: none\n", workload)));
    const char *harsh = "collector.pretenuring: true\ncollector.compaction_trigger: 5\ncollector.stress_bytes: 64KiB\n"
                        "heap.size: 4MiB\nmachine.l2.size: 64KiB\nsim.jitter: true";
    json_t *result =
        run_result("run %s", scratch_file("all.yaml", format("%s\n%s\n%s\n", workload, harsh, combinations[_i])));
    ck_assert(json_equal(field(result, "workload.checksum"), field(plain, "workload.checksum")));
    ck_assert_uint_gt(field_count(result, "gc.collections.old"), 2);
    ck_assert_uint_gt(field_count(result, "gc.pretenured_bytes"), 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, software_marks_the_same_objects_as_the_units);
    tcase_add_loop_test(tests, a_dirty_object_line_is_copied_back_or_traps, 0, COUNT_OF(old_barriers));
    tcase_add_test(tests, none_removes_the_spurious_traps);
    tcase_add_test(tests, a_mutator_that_waits_has_one_long_pause_for_many_short_ones);
    tcase_add_test(tests, zeroing_by_stores_fetches_each_line);
    tcase_add_loop_test(tests, a_pretenured_object_is_never_copied, 0, COUNT_OF(pretenurings));
    tcase_add_loop_test(tests, concatenation_makes_a_list_that_fits_the_cache_miss, 0, 3);
    tcase_add_loop_test(tests, compaction_moves_objects_that_are_being_written, 0, 2);
    tcase_add_loop_test(tests, nothing_moves_without_compaction_or_below_its_trigger, 0, 2);
    tcase_add_test(tests, without_the_modified_bit_software_relocation_loses_a_write);
    tcase_add_loop_test(tests, options_together_leave_a_workloads_checksum_alone, 0, COUNT_OF(combinations));
}
