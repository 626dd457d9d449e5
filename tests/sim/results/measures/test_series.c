/* Series and heap use: worked by hand, and held against the totals of real runs. */
#include <string.h>

#include "models/context.h"
#include "models/isa/object.h"
#include "models/isa/platform.h"
#include "models/network/topology.h"
#include "sim/machine/heap_use.h"
#include "sim/results/measures/series.h"
#include "sim/support/json.h"
#include "tests/support/test.h"

struct digest {
    uint64_t sum, max, last, falls;
};

/* Of an array of counts, or of one field of an array of objects. */
static struct digest digest(json_t *result, const char *name, const char *member)
{
    struct digest digest = {0};
    size_t i = 0;
    json_t *value = NULL;
    json_array_foreach (field(result, name), i, value) {
        uint64_t count = member ? field_count(value, member) : (uint64_t)json_integer_value(value);
        digest =
            (struct digest){digest.sum + count, later(digest.max, count), count, digest.falls + (count < digest.last)};
    }
    return digest;
}

static double at(json_t *result, const char *name, size_t index)
{
    return json_number_value(json_array_get(field(result, name), index));
}

START_TEST(intervals_merge_as_the_region_grows)
{
    const uint64_t start = 5000;
    struct series *series = series_create(1, 4, 2);
    series_add_pause(series, 10, 900);
    series_begin_region(series, start);
    ck_assert_uint_eq(series_next_boundary(series, start - 100, 1), start + 1024);
    series_add_sample(series, &(struct sample){start, start + 1024, .traps = 3, .deepest_queue = 9,
                                               .link_cycles = (uint64_t[]){512, 0, 0, 0}, .heap_used_bytes = 80});
    series_add_sample(series, &(struct sample){start + 1024, start + 2048, .traps = 4, .deepest_queue = 2,
                                               .link_cycles = (uint64_t[]){0, 256, 0, 0}, .heap_used_bytes = 40});
    series_add_pause(series, start + 2000, start + 4096);
    series_add_sample(series, &(struct sample){start + 2048, start + 204801, .deepest_queue = 5, .queue_depth = 1,
                                               .link_cycles = (uint64_t[4]){0}, .heap_used_bytes = 16});
    series_end_region(series, start + 204801);
    json_t *result = json_object();
    series_report(series, result);

    ck_assert_uint_eq(field_count(result, "series.interval_cycles"), 2048);
    ck_assert_uint_eq(json_array_size(field(result, "series.traps")), 101);
    char *text = json_to_text(result);
    assert_contains(text, "\"heap_used_bytes\": [40, 16, 16,");
    assert_contains(text, "\"max_pause_cycles\": [0, 2096, 0,");
    assert_contains(text, "\"paused_cycles\": [48, 2048, 0,");
    assert_contains(text, "\"traps\": [7, 0,");
    assert_contains(text, "\"gcu_queue_max\": [9, 5, 1, 1,");
    ck_assert_double_eq(at(result, "series.link_load", 0), 0.25);
    ck_assert_double_eq(json_real_value(field(result, "network.max_link_load")), 512.0 / 204801);
    ck_assert_double_eq(json_real_value(field(result, "network.mean_link_load")), 384.0 / 204801);
}
END_TEST

START_TEST(only_links_on_a_route_count)
{
    static const unsigned cases[][3] = {{TOPOLOGY_CROSSBAR, 1, 0}, {TOPOLOGY_CROSSBAR, 4, 8}, {TOPOLOGY_RING, 2, 2},
                                        {TOPOLOGY_RING, 5, 10},    {TOPOLOGY_MESH, 4, 8},     {TOPOLOGY_MESH, 9, 24}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct network_shape shape = topology_shape((enum topology)cases[i][0], cases[i][1]);
        ck_assert_uint_eq(topology_routed_links(&shape), cases[i][2]);
    }
}
END_TEST

START_TEST(heap_use_is_the_objects_that_are_not_freed)
{
    struct heap_use use = {0};
    heap_use_allocate(&use, HEAP_BASE + 16, header_make(2, 1));
    heap_use_allocate(&use, HEAP_BASE + 496, header_make(0, 99));
    ck_assert_uint_eq(heap_use_bytes(&use), 832);
    heap_use_keep_words(&use, HEAP_BASE, ~UINT64_C(0xf));
    ck_assert_uint_eq(heap_use_bytes(&use), 800);
    heap_use_slide_begin(&use, HEAP_BASE, UINT64_C(1) << 32);
    heap_use_allocate(&use, HEAP_BASE, header_make(0, 2));
    ck_assert_uint_eq(heap_use_bytes(&use), 800);
    heap_use_slide_end(&use);
    ck_assert_uint_eq(heap_use_bytes(&use), 24);
    heap_use_free(&use, HEAP_BASE, 4096);
    heap_use_free(&use, HEAP_BASE, 4096);
    ck_assert_uint_eq(heap_use_bytes(&use), 0);
    ck_assert_uint_eq(use.peak_bytes, 832);
}
END_TEST

static void assert_sums_to_totals(json_t *result)
{
    uint64_t interval_cycles = field_count(result, "series.interval_cycles");
    uint64_t length = (field_count(result, "cycles") + interval_cycles - 1) / interval_cycles;
    ck_assert(length <= MAX_INTERVALS && (length > MAX_INTERVALS / 2 || interval_cycles == SHORTEST_INTERVAL_CYCLES));
    const char *key = NULL;
    json_t *member = NULL;
    json_object_foreach (field(result, "series"), key, member)
        ck_assert_msg(json_is_integer(member) || json_array_size(member) == length, "%s has another length", key);
    uint64_t traps = 0;
    json_object_foreach (field(result, "traps"), key, member)
        traps += (uint64_t)json_integer_value(member);
    ck_assert_uint_eq(digest(result, "series.traps", NULL).sum, traps);
    ck_assert_uint_eq(digest(result, "series.paused_cycles", NULL).sum, field_count(result, "pauses.total_cycles"));
    ck_assert_uint_eq(digest(result, "series.max_pause_cycles", NULL).max, field_count(result, "pauses.max_cycles"));
    ck_assert_uint_eq(digest(result, "series.dram_bytes", NULL).sum,
                      field_count(result, "dram.bytes_read") + field_count(result, "dram.bytes_written"));
    ck_assert_uint_eq(digest(result, "series.gcu_queue_max", NULL).max, field_count(result, "gcu.max_queue_depth"));
    ck_assert_uint_eq(digest(result, "gcu.units", "objects_marked").sum, field_count(result, "gcu.objects_marked"));
    ck_assert_uint_eq(digest(result, "gcu.units", "busy_cycles").sum, field_count(result, "gcu.busy_cycles"));
    ck_assert_uint_le(digest(result, "series.heap_used_bytes", NULL).max,
                      field_count(result, "gc.max_heap_used_bytes"));
    ck_assert_uint_le(field_count(result, "gc.max_heap_used_bytes"), field_count(result, "config.heap.size"));
}

#define SMALL_RUN \
    "run configs/%s.yaml --set workload.name=gcbench --set workload.scale=%s --set collector.stress_bytes=128KiB"

static const char *const collectors[] = {"maxwell", "stw-generational", "g1", "pauseless", "accelerator", "steele"};

START_TEST(a_real_run_sums_to_its_totals_and_frees_memory)
{
    json_t *result = run_result(SMALL_RUN, collectors[_i], strcmp(collectors[_i], "steele") == 0 ? "0.005" : "0.02");
    assert_sums_to_totals(result);
    ck_assert_uint_gt(digest(result, "series.heap_used_bytes", NULL).falls, 0);
}
END_TEST

START_TEST(the_checker_changes_no_series)
{
    json_t *checked = run_result(SMALL_RUN " --set sim.check=true", "maxwell", "0.02");
    json_t *unchecked = run_result(SMALL_RUN " --set sim.check=false", "maxwell", "0.02");
    ck_assert(json_equal(field(checked, "series"), field(unchecked, "series")));
    ck_assert_uint_gt(field_count(checked, "gcu.max_queue_depth"), 0);
    ck_assert_double_gt(json_real_value(field(checked, "network.mean_link_load")), 0);
}
END_TEST

START_TEST(without_a_collector_the_heap_holds_all_that_was_allocated)
{
    json_t *result = run_result("run configs/maxwell.yaml --set collector.name=none --set workload.name=binary-trees "
                                "--set workload.scale=0.005");
    assert_sums_to_totals(result);
    struct digest heap = digest(result, "series.heap_used_bytes", NULL);
    ck_assert_uint_eq(heap.falls, 0);
    ck_assert_uint_eq(heap.last, field_count(result, "allocation.bytes"));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, intervals_merge_as_the_region_grows);
    tcase_add_test(tests, only_links_on_a_route_count);
    tcase_add_test(tests, heap_use_is_the_objects_that_are_not_freed);
    tcase_add_loop_test(tests, a_real_run_sums_to_its_totals_and_frees_memory, 0, COUNT_OF(collectors));
    tcase_add_test(tests, the_checker_changes_no_series);
    tcase_add_test(tests, without_a_collector_the_heap_holds_all_that_was_allocated);
}
