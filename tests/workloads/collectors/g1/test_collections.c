/* Young, mixed and full collections, and refinement. Most expectations are in the scenarios. */
#include "tests/support/scenario.h"

static json_t *passes(const char *function, unsigned argument, const char *config)
{
    return scenario_result((struct scenario){"tests/workloads/collectors/g1/guest/pauses.c", "g1", function,
                                             format("heap.size: 1MiB\nworkload.threads: 1\n%s", config), argument});
}

START_TEST(an_object_goes_from_eden_through_survivors_to_old)
{
    unsigned age = 2 * (unsigned)_i;
    json_t *result = passes("ages", age, format("collector.tenure_age: %u", age));
    ck_assert_uint_eq(field_count(result, "gc.copied_bytes"), age * field_count(result, "gc.tenured_bytes"));
    ck_assert_uint_eq(field_count(result, "gc.collections.young"), age + 2);
    ck_assert_uint_eq(field_count(result, "gc.collections.old"), 0);
}
END_TEST

enum {
    LIVE_BYTES = 256 * 256,
    DEAD_BYTES = 3 * LIVE_BYTES,
};

START_TEST(mixed_pauses_free_sparse_old_regions)
{
    json_t *result = passes("thins_old_space", 0, "");
    ck_assert_uint_gt(field_count(result, "gc.mixed_collections"), 0);
    ck_assert_uint_eq(field_count(result, "gc.full_collections"), 0);
    ck_assert_uint_eq(field_count(result, "gc.tenured_bytes"), 0);
    ck_assert_double_eq_tol((double)field_count(result, "gc.copied_bytes") / LIVE_BYTES, 1, 0.15);
    ck_assert_double_eq_tol((double)field_count(result, "gc.old_bytes_freed") / DEAD_BYTES, 1, 0.15);
    ck_assert_uint_gt(field_count(result, "gc.cards.scanned"), 0);
}
END_TEST

START_TEST(a_full_collection_frees_all_that_is_dead)
{
    json_t *result = passes("thins_old_space", 1, "");
    ck_assert_uint_eq(field_count(result, "gc.full_collections"), 1);
    ck_assert_uint_eq(field_count(result, "gc.collections.old"), 1);
    ck_assert_uint_eq(field_count(result, "gc.stop_the_world"), 1);
    ck_assert_uint_eq(field_count(result, "gc.old_bytes_freed"), DEAD_BYTES);
    ck_assert_double_eq_tol((double)field_count(result, "gc.compaction.bytes") / LIVE_BYTES, 1, 0.05);
}
END_TEST

START_TEST(a_young_pause_makes_room_for_a_large_object)
{
    json_t *result = passes("crowds_out_a_large_object", 0, "collector.initial_eden: 60");
    ck_assert_uint_eq(field_count(result, "gc.collections.young"), 1);
    ck_assert_uint_eq(field_count(result, "gc.collections.old"), 0);
}
END_TEST

static json_t *refines(unsigned buffers, unsigned threshold)
{
    return passes("dirties_two_cards", 20,
                  format("collector: {dirty_card_buffer: 1, refinement_buffers: %u, hot_card_threshold: %u}", buffers,
                         threshold));
}

START_TEST(refinement_runs_once_enough_buffers_are_full)
{
    json_t *eager = refines(1, 255);
    ck_assert_uint_eq(field_count(eager, "barriers.card.slow"), 20);
    ck_assert_uint_eq(field_count(eager, "gc.cards.refined"), 20);
    ck_assert_uint_eq(field_count(eager, "gc.cards.hot"), 0);
    ck_assert_uint_gt(field_count(eager, "gc.phase_cycles.concurrent_refine"), 0);

    json_t *lazy = refines(5, 255);
    ck_assert_uint_eq(field_count(lazy, "barriers.card.slow"), 2);
    ck_assert_uint_eq(field_count(lazy, "barriers.card.fast"), 18);
    ck_assert_uint_eq(field_count(lazy, "gc.phase_cycles.concurrent_refine"), 0);
}
END_TEST

/* Each card is refined three times, and queued a fourth. The first is then set aside; the second is never handed in. */
START_TEST(a_hot_card_waits_for_the_pause)
{
    json_t *result = refines(1, 3);
    ck_assert_uint_eq(field_count(result, "gc.cards.hot"), 1);
    ck_assert_uint_eq(field_count(result, "barriers.card.slow"), 2 * (3 + UINT64_C(1)));
    ck_assert_uint_eq(field_count(result, "gc.cards.refined"), 2 * (3 + UINT64_C(1)));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, an_object_goes_from_eden_through_survivors_to_old, 0, 2);
    tcase_add_test(tests, mixed_pauses_free_sparse_old_regions);
    tcase_add_test(tests, a_full_collection_frees_all_that_is_dead);
    tcase_add_test(tests, a_young_pause_makes_room_for_a_large_object);
    tcase_add_test(tests, refinement_runs_once_enough_buffers_are_full);
    tcase_add_test(tests, a_hot_card_waits_for_the_pause);
}
