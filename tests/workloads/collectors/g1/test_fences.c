/* The fences between g1's card barrier and its refinement: where they are, and that each is needed under TSO. */
#include "tests/support/scenario.h"

/* The scenario's `enum way`. */
enum {
    BY_STORE,
    BY_CAS,
    BY_COPY,
};

enum {
    TRIES = 200
};

static struct scenario racing(unsigned way, const char *machine)
{
    return (struct scenario){"tests/workloads/collectors/g1/guest/refinement.c", "g1", "stores_during_refinement",
                             format("heap.size: 1MiB\nworkload.threads: 1\n"
                                    "collector: {threads: 1, dirty_card_buffer: 1, refinement_buffers: 1}\n%s",
                                    machine),
                             way};
}

/* Each try has two plain stores into an old object, and a third in the given way. */
START_TEST(a_store_or_a_copy_into_an_old_object_has_one_fence_and_a_cas_none)
{
    json_t *result = scenario_result(racing((unsigned)_i, ""));
    ck_assert_uint_eq(field_count(result, "barriers.card.fences"), TRIES * (_i == BY_CAS ? UINT64_C(2) : 3));
}
END_TEST

START_TEST(a_young_object_needs_no_fence)
{
    struct scenario scenario = racing((unsigned)_i, "");
    scenario.function = "stores_into_eden";
    json_t *result = scenario_result(scenario);
    ck_assert_uint_eq(field_count(result, "barriers.card.fast"), 1);
    ck_assert_uint_eq(field_count(result, "barriers.card.fences"), 0);
}
END_TEST

#define TSO "machine.core.memory_model: tso\nsim.jitter: true\n"

static const struct {
    const char *fence;
    unsigned way;
} fences[] = {
    {"CARD_AFTER_STORE", BY_STORE},
    {"CARD_AFTER_COPY", BY_COPY},
    {"REFINEMENT", BY_CAS},
};

/* The last also shows that a CAS needs no fence of its own. */
START_TEST(without_a_fence_a_reference_is_not_remembered)
{
    struct scenario scenario = racing(fences[_i].way, TSO);
    scenario_result(scenario);
    assert_matches(run_failure(scenario_arguments_without(fences[_i].fence, scenario), "violation").message,
                   "freed while reachable, through slot");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_store_or_a_copy_into_an_old_object_has_one_fence_and_a_cas_none, BY_STORE,
                        BY_COPY + 1);
    tcase_add_loop_test(tests, without_a_fence_a_reference_is_not_remembered, 0, COUNT_OF(fences));
    tcase_add_loop_test(tests, a_young_object_needs_no_fence, BY_STORE, BY_COPY + 1);
}
