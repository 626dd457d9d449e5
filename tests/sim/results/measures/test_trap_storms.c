/* Trap storms: the bookkeeping by itself, and real runs against the counters that see the same traps another way. */
#include <string.h>

#include "sim/results/measures/trap_storms.h"
#include "sim/support/json.h"
#include "tests/support/test.h"

#define SPLAY \
    "--set workload.name=splay --set workload.scale=0.02 --set heap.size=2MiB --set collector.stress_bytes=64KiB"

static struct storms storms;

static void trap(uint64_t cycle, uint64_t length_cycles)
{
    storms_end_trap(&storms, storms_start_trap(&storms, cycle), cycle + length_cycles);
}

static json_t *finish(uint64_t length_cycles)
{
    storms_end_region(&storms, length_cycles);
    return storms_to_json(&storms);
}

static void assert_tally(json_t *result, const char *group, uint64_t traps, uint64_t cycles)
{
    ck_assert_uint_eq(field_count(field(result, group), "traps"), traps);
    ck_assert_uint_eq(field_count(field(result, group), "cycles"), cycles);
}

START_TEST(a_trap_belongs_to_the_last_flip_before_it_began)
{
    trap(10, 1000);
    storms_flip(&storms, FLIP_MARKING, 5000);
    trap(4990, 1); /* on a strand that is behind */
    trap(5999, 2);
    trap(6000, 4);
    struct trap_start straddler = storms_start_trap(&storms, 8990);
    storms_flip(&storms, FLIP_RELOCATION, 9000);
    storms_end_trap(&storms, straddler, 9010);
    trap(9100, 50);
    storms_flip(&storms, FLIP_MARKING, 10000);
    trap(11500, 100);
    json_t *result = finish(12000);

    ck_assert_uint_eq(field_count(result, "marking.flips"), 2);
    assert_tally(result, "marking", 5, 127);
    assert_tally(result, "marking.worst", 1, 100);
    ck_assert_uint_eq(field_count(result, "marking.worst.flip_cycle"), 10000);
    assert_tally(result, "marking.by_age.0", 2, 3);
    assert_tally(result, "marking.by_age.1000", 2, 104);
    assert_tally(result, "marking.by_age.3000", 1, 20);
    ck_assert_uint_eq(field_count(result, "marking.by_age.1000.elapsed_cycles"), 2000 + 1000);
    ck_assert_uint_eq(field_count(result, "marking.by_age.3000.elapsed_cycles"), 1000);
    ck_assert_uint_eq(json_object_size(field(result, "marking.by_age")), 3);
    assert_tally(result, "relocation", 1, 50);
    ck_assert_str_eq(json_dumps(json_array_get(field(result, "first"), 1), 0),
                     "{\"kind\": \"relocation\", \"flip_cycle\": 9000, \"traps\": 1, \"cycles\": 50}");
}
END_TEST

START_TEST(only_the_measured_region_counts)
{
    storms_flip(&storms, FLIP_RELOCATION, 100);
    trap(200, 7);
    storms_flip(&storms, FLIP_MARKING, 1000);
    trap(1100, 7);
    struct trap_start straddler = storms_start_trap(&storms, 4990);
    storms_begin_region(&storms, 5000);
    storms_end_trap(&storms, straddler, 5010);
    trap(5100, 30);
    storms_end_region(&storms, 500);
    trap(5600, 7);
    storms_flip(&storms, FLIP_RELOCATION, 5700);
    json_t *result = storms_to_json(&storms);

    ck_assert_uint_eq(field_count(result, "marking.flips"), 0);
    assert_tally(result, "marking", 1, 30);
    ck_assert_int_eq(json_integer_value(field(result, "marking.worst.flip_cycle")), -4000);
    ck_assert_str_eq(json_dumps(field(result, "marking.by_age"), 0),
                     "{\"3000\": {\"traps\": 1, \"cycles\": 30, \"elapsed_cycles\": 500}}");
    ck_assert_str_eq(json_dumps(field(result, "relocation"), 0), "{\"flips\": 0, \"traps\": 0, \"cycles\": 0}");
}
END_TEST

START_TEST(the_list_is_bounded_and_the_totals_are_not)
{
    for (uint64_t i = 1; i <= 1000; i++) {
        storms_flip(&storms, FLIP_MARKING, 2000 * i);
        trap(2000 * i, i);
    }
    trap(UINT64_C(1) << 40, 1);
    json_t *result = finish(UINT64_C(1) << 41);
    ck_assert_uint_eq(json_array_size(field(result, "first")), LISTED_STORMS);
    assert_tally(result, "marking", 1001, 500501);
    assert_tally(result, "marking.worst", 2, 1001);
    assert_tally(result, "marking.by_age.1000000000", 1, 1);
}
END_TEST

static uint64_t of_both(json_t *result, const char *name)
{
    return field_count(result, format("trap_storms.marking.%s", name)) +
           field_count(result, format("trap_storms.relocation.%s", name));
}

/* Returns the result, once its summary has been seen to show both kinds. */
static json_t *stormy_run(const char *collector, const char *options)
{
    char *path = scratch_path("result.json");
    struct command command = run("$MXSIM run configs/%s.yaml " SPLAY " %s --json %s", collector, options, path);
    ck_assert_msg(command.status == 0, "%s", command.err);
    assert_contains(command.out, "\nMark storms ");
    assert_contains(command.out, "\nMove storms ");
    ck_assert_int_eq(strstr(command.out, "\nAccelerator ") != NULL, strcmp(collector, "accelerator") == 0);
    json_t *result = json_load_file(path, 0, NULL);
    ck_assert_uint_gt(field_count(result, "trap_storms.marking.traps"), 0);
    ck_assert_uint_gt(field_count(result, "trap_storms.relocation.traps"), 0);
    return result;
}

/* With one mutator no trap can cross an edge of the region, since that thread marks the edges. */
START_TEST(the_storms_of_pauseless_are_its_traps)
{
    /* A shoot-down that interrupts a handler lengthens its trap, but is an activity of its own. */
    json_t *result = stormy_run("pauseless", "--set workload.threads=1 --set machine.tlb.shootdown_latency=0");
    ck_assert_uint_eq(of_both(result, "traps"), field_count(result, "traps.nmt") +
                                                    field_count(result, "traps.protected_reference") +
                                                    field_count(result, "traps.protected_access"));
    ck_assert_uint_eq(of_both(result, "cycles"),
                      field_count(result, "strand_cycles.trap") + field_count(result, "strand_cycles.barrier"));
}
END_TEST

START_TEST(those_of_zgc_are_its_slow_paths)
{
    json_t *result = stormy_run("zgc", "--set workload.threads=1");
    ck_assert_uint_eq(of_both(result, "traps"), field_count(result, "barriers.load.slow"));
    ck_assert_uint_eq(of_both(result, "cycles"), field_count(result, "strand_cycles.barrier"));
}
END_TEST

/* The driver is slow to notice that pages are protected, so mutators fault on them long before it does. */
START_TEST(the_accelerators_relocation_storm_starts_when_it_protects)
{
    json_t *result = stormy_run("accelerator", "--set collector.poll_cycles=50000");
    uint64_t nmt_faults = field_count(result, "accelerator.nmt_faults");
    uint64_t moving_faults = field_count(result, "accelerator.relocation_faults");
    uint64_t traps = of_both(result, "traps");
    ck_assert_uint_le(traps, nmt_faults + moving_faults + field_count(result, "accelerator.stale_faults"));
    ck_assert_uint_ge(of_both(result, "cycles"),
                      traps * field_count(result, "config.machine.accelerator.command_latency"));
    ck_assert_uint_gt(moving_faults, 0);
    ck_assert_uint_ge(field_count(result, "trap_storms.relocation.traps"), moving_faults);
    ck_assert_uint_gt(field_count(result, "trap_storms.relocation.by_age.3000.traps"), 0);
    /* A cycle shoots down once to protect, and the next once to unprotect. */
    ck_assert_double_eq_tol(2 * (double)field_count(result, "trap_storms.relocation.flips"),
                            (double)field_count(result, "tlb.shootdowns"), 1.5);
}
END_TEST

START_TEST(traps_without_flips_are_no_storm)
{
    json_t *result =
        run_result("run configs/maxwell.yaml --set workload.scale=0.01 --set collector.stress_bytes=64KiB");
    ck_assert_uint_gt(field_count(result, "strand_cycles.trap"), 0);
    ck_assert_ptr_null(json_field(result, "trap_storms"));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_trap_belongs_to_the_last_flip_before_it_began);
    tcase_add_test(tests, only_the_measured_region_counts);
    tcase_add_test(tests, the_list_is_bounded_and_the_totals_are_not);
    tcase_add_test(tests, the_storms_of_pauseless_are_its_traps);
    tcase_add_test(tests, those_of_zgc_are_its_slow_paths);
    tcase_add_test(tests, the_accelerators_relocation_storm_starts_when_it_protects);
    tcase_add_test(tests, traps_without_flips_are_no_storm);
}
