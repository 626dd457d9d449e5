/* pauseless and zgc: self-healing, the order of freeing, and what stops the world. */
#include "tests/support/scenario.h"

enum {
    SLOTS = 8 /* of the scenarios' array */
};

static const char *const collectors[] = {"pauseless", "zgc"};

static json_t *result_of(const char *collector, const char *function, unsigned argument, const char *config)
{
    return scenario_result((struct scenario){
        "tests/workloads/spaces/healing/guest/healing.c", collector, function,
        format("heap.size: 4MiB\ncollector: {threads: 2, region_size: 64KiB, occupancy_trigger: 90}\n%s", config),
        argument});
}

/* The argument is the moment: after the flip, or after relocation. */
static const struct {
    const char *collector;
    unsigned argument;
    const char *slow, *activity;
} healings[] = {
    {"pauseless", 0, "traps.nmt", "trap"},
    {"pauseless", 1, "traps.protected_reference", "trap"},
    {"zgc", 0, "barriers.load.slow", "barrier"},
    {"zgc", 1, "barriers.load.slow", "barrier"},
};

START_TEST(a_healed_slot_never_traps_twice)
{
    json_t *result = result_of(healings[_i].collector, "loads_again_and_again", healings[_i].argument, "");
    ck_assert_uint_eq(field_count(result, healings[_i].slow), SLOTS);
    ck_assert_uint_eq(field_count(result, format("pauses.by_kind.%s.count", healings[_i].activity)), SLOTS);
    ck_assert_uint_eq(field_count(result, "traps.protected_access"), 0);
    ck_assert_uint_eq(field_count(result, "barriers.read_barriers") + field_count(result, "barriers.load.fast") +
                          field_count(result, "barriers.load.slow"),
                      UINT64_C(3) * SLOTS);
}

START_TEST(memory_returns_before_remap_and_addresses_after)
{
    json_t *before = result_of(collectors[_i], "frees_memory_then_addresses", 0, "");
    ck_assert_uint_ge(field_count(before, "gc.regions_evacuated"), SLOTS);
    ck_assert_uint_eq(field_count(before, "gc.regions_remapped"), 0);
    json_t *after = result_of(collectors[_i], "frees_memory_then_addresses", 1, "");
    ck_assert_uint_eq(field_count(after, "gc.regions_remapped"), field_count(before, "gc.regions_evacuated"));
}

START_TEST(a_mutator_copies_what_has_not_been_copied)
{
    json_t *result = result_of("pauseless", "copies_for_itself", 0, "");
    ck_assert_uint_eq(field_count(result, "gc.relocated_by_mutators"), 2);
    ck_assert_uint_eq(field_count(result, "traps.protected_reference"), 1);
    ck_assert_uint_eq(field_count(result, "traps.protected_access"), 1);
}

static const struct {
    const char *collector, *synchronisation;
    uint64_t stops;
} cycles[] = {
    {"pauseless", "checkpoints", 0},
    {"pauseless", "pauses", 3},
    {"zgc", "checkpoints", 1},
    {"zgc", "pauses", 3},
};

START_TEST(checkpoints_take_the_place_of_pauses)
{
    json_t *result = result_of(cycles[_i].collector, "runs_through_a_cycle", 0,
                               format("collector.synchronisation: %s", cycles[_i].synchronisation));
    ck_assert_uint_eq(field_count(result, "gc.collections.old"), 1);
    ck_assert_uint_gt(field_count(result, "gc.regions_evacuated"), 0);
    ck_assert_uint_eq(field_count(result, "gc.stop_the_world"), cycles[_i].stops);
    ck_assert_uint_eq(field_count(result, "pauses.by_kind.stop_the_world.count"), cycles[_i].stops);
}

START_TEST(a_shoot_down_is_a_pause)
{
    json_t *result = result_of("pauseless", "runs_through_a_cycle", 0, "machine.tlb.shootdown_latency: 300000");
    ck_assert_uint_eq(field_count(result, "tlb.shootdowns"), 1);
    ck_assert_uint_eq(field_count(result, "tlb.pages_protected"), field_count(result, "gc.regions_evacuated"));
    ck_assert_uint_eq(field_count(result, "strand_cycles.shootdown"), 300000);
    ck_assert_uint_ge(field_count(result, "gc.max_pause_cycles"), 300000);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_healed_slot_never_traps_twice, 0, COUNT_OF(healings));
    tcase_add_loop_test(tests, memory_returns_before_remap_and_addresses_after, 0, COUNT_OF(collectors));
    tcase_add_test(tests, a_mutator_copies_what_has_not_been_copied);
    tcase_add_loop_test(tests, checkpoints_take_the_place_of_pauses, 0, COUNT_OF(cycles));
    tcase_add_test(tests, a_shoot_down_is_a_pause);
}
