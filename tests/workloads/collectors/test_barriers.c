/* Each software barrier, under each collector that has it: a scenario passes with it, and is caught without it. */
#include <stdbool.h>
#include <string.h>

#include "tests/support/scenario.h"

#define FOLDER "tests/workloads/spaces/software/guest/"
#define SMALL "heap.size: 1MiB\ncollector.threads: 2\nworkload.threads: 2\nsim.jitter: true\n"
#define BIG_EDEN SMALL "collector.initial_eden: 30\n"
#define NO_GENERATIONS SMALL "collector.generational: false\n"
#define BIG_REGIONS                                                                         \
    "heap.size: 4MiB\ncollector: {threads: 2, region_size: 64KiB, occupancy_trigger: 90}\n" \
    "workload.threads: 2\nsim.jitter: true\n"

static const char lost[] = "freed while reachable|not allocated, but reachable";
static const char evacuated[] = "a mutator accessed an evacuated copy";

/* In the order of the scenarios' `enum way`. */
static const char *const ways[] = {"STORE", "CAS", "COPY"};

struct user {
    const char *collector, *config;
};

static const struct user card_users[] = {
    {"stw-generational", SMALL "heap.new_size: 512KiB"},
    {"g1", BIG_EDEN},
    {"g1", NO_GENERATIONS},
};

START_TEST(without_a_card_barrier_an_object_is_lost)
{
    struct user user = card_users[_i / 3];
    unsigned way = (unsigned)_i % 3;
    is_needed(format("CARD_ON_%s", ways[way]),
              (struct scenario){FOLDER "cards.c", user.collector, "points_from_old", user.config, way}, lost);
}
END_TEST

static const struct user snapshot_users[] = {
    {"region-satb", SMALL},
    {"g1", SMALL},
    {"g1", NO_GENERATIONS},
    {"shenandoah", SMALL},
};

START_TEST(without_a_snapshot_barrier_an_object_is_lost)
{
    struct user user = snapshot_users[_i / 3];
    unsigned way = (unsigned)_i % 3;
    bool copies_by_stores = way == 2 && strcmp(user.collector, "shenandoah") == 0;
    json_t *result =
        is_needed(format("SNAPSHOT_ON_%s", ways[copies_by_stores ? 0 : way]),
                  (struct scenario){FOLDER "snapshot.c", user.collector, "hides_from_the_marker", user.config, way},
                  "freed while reachable, through root 2");
    ck_assert_uint_eq(field_count(result, "barriers.snapshot.slow"), 1);
}
END_TEST

/* A comparison touches no memory, so what catches the last two is the program's own check of the answer. */
static const struct {
    const char *barrier, *function;
    unsigned argument;
    const char *rule, *counter;
} brooks_barriers[] = {
    {"BROOKS_READ", "reads_by_the_old_name", 0, evacuated, "barriers.brooks_read.fast"},
    {"BROOKS_WRITE", "writes_during_the_copy", 0, evacuated, "barriers.brooks_write.slow"},
    {"BROOKS_STORED_VALUE", "stores_the_old_name", 0, lost, "gc.regions_evacuated"},
    {"BROOKS_STORED_VALUE", "stores_the_old_name", 1, lost, "barriers.brooks_cas.fast"},
    {"BROOKS_COMPARISON", "compares_both_names", 0, "expected same_object\\(old, copy", "barriers.comparison.slow"},
    {"BROOKS_CAS", "swaps_by_either_name", 0, "expected cas_ref\\(\\*array, 0, copy", "barriers.brooks_cas.slow"},
};

static struct scenario brooks(const char *function, unsigned argument)
{
    return (struct scenario){"tests/workloads/collectors/shenandoah/guest/brooks.c", "shenandoah", function,
                             BIG_REGIONS, argument};
}

START_TEST(without_a_brooks_barrier_the_copies_come_apart)
{
    struct scenario scenario = brooks(brooks_barriers[_i].function, brooks_barriers[_i].argument);
    json_t *result = is_needed(brooks_barriers[_i].barrier, scenario, brooks_barriers[_i].rule);
    ck_assert_uint_gt(field_count(result, brooks_barriers[_i].counter), 0);
}
END_TEST

START_TEST(a_lock_moves_with_its_object)
{
    ck_assert_uint_gt(field_count(scenario_result(brooks("locks_what_moves", 0)), "gc.regions_evacuated"), 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, without_a_card_barrier_an_object_is_lost, 0, 3 * COUNT_OF(card_users));
    tcase_add_loop_test(tests, without_a_snapshot_barrier_an_object_is_lost, 0, 3 * COUNT_OF(snapshot_users));
    tcase_add_loop_test(tests, without_a_brooks_barrier_the_copies_come_apart, 0, COUNT_OF(brooks_barriers));
    tcase_add_test(tests, a_lock_moves_with_its_object);
}
