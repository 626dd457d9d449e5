/* heap.size as a multiple of the live size. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/support/test.h"

#define TREES "configs/maxwell.yaml --set workload.scale=0.01"
#define TINY "configs/maxwell.yaml --set workload.scale=0.001"

enum {
    /* At scale 0.01 the tree that stretches the heap has depth 10, and a node 32 bytes. */
    TREE_BYTES = 2047 * 32,
    /* The statics, and a few small arrays of the runtime and the crews. */
    RUNTIME_BYTES = 2048,
    OBJECT_BYTES = 512,
};

/* Sampling may miss up to a 32nd of the peak, or 1KiB. */
static void assert_live_size(json_t *result, uint64_t peak_bytes)
{
    ck_assert_uint_ge(field_count(result, "heap.live_bytes"), peak_bytes - peak_bytes / 32);
    ck_assert_uint_le(field_count(result, "heap.live_bytes"), peak_bytes + RUNTIME_BYTES);
}

/* In each round the threads take turns to root `objects` each, and then drop them all. */
static char *write_trace(unsigned threads, const unsigned *objects, size_t rounds)
{
    char *path = scratch_path("rounds.trace");
    FILE *file = fopen(path, "w");
    ck_assert_ptr_nonnull(file);
    unsigned next = 1;
    for (size_t turn = 0; turn < rounds * threads; turn++) {
        unsigned first = next;
        for (; next < first + objects[turn / threads]; next++)
            fprintf(file, "a T%zu O%u S%d N0\n+ T%zu O%u\n", turn % threads, next, OBJECT_BYTES, turn % threads, next);
        for (unsigned object = first; object < next; object++)
            fprintf(file, "- T%zu O%u\n", turn % threads, object);
    }
    ck_assert_int_eq(fclose(file), 0);
    return path;
}

START_TEST(the_live_size_is_the_deepest_tree_and_the_ballast)
{
    assert_live_size(run_result("run " TREES " --set heap.size=30x"), TREE_BYTES);
    assert_live_size(run_result("run " TREES " --set heap.size=30x --set workload.ballast=100KiB"),
                     TREE_BYTES + 100 * 1024);
}
END_TEST

START_TEST(the_live_size_depends_on_the_workload_alone)
{
    static const char *const variants[] = {
        "--set collector.name=shenandoah --set collector.tlab_size=1KiB",
        "--set collector.name=g1 --set machine.cores=3 --set machine.l2.latency=90 --set sim.quantum=7",
        "--set collector.name=pauseless",
        "--set collector.name=steele",
        "--set sim.jitter=true --set sim.seed=5 --set sim.check=false",
    };
    const char *shuffle = "run " TINY " --set workload.name=shuffle --set heap.size=200x";
    json_t *first = run_result("%s", shuffle);
    for (size_t i = 0; i < COUNT_OF(variants); i++)
        ck_assert_msg(json_equal(field(run_result("%s %s", shuffle, variants[i]), "heap"), field(first, "heap")), "%s",
                      variants[i]);
}
END_TEST

START_TEST(the_run_is_the_one_that_the_same_bytes_give)
{
    const char *trees = "run " TINY " --set workload.ballast=64KiB --set collector.name=region";
    json_t *result = run_result("%s --set heap.size=40.5x", trees);
    uint64_t bytes = field_count(result, "config.heap.size");
    ck_assert_uint_eq(bytes, (field_count(result, "heap.live_bytes") * 81 / 2 + 1023) / 1024 * 1024);
    ck_assert_uint_eq(bytes, field_count(result, "heap.size_bytes"));
    ck_assert_double_eq(json_real_value(field(result, "heap.multiple")), 40.5);
    ck_assert_uint_eq(field_count(result, "config.collector.region_size"), 16 << 10);
    ck_assert_uint_eq(field_count(result, "config.heap.new_size"), bytes / 8 / 1024 * 1024);

    json_t *in_bytes = run_result("%s --set heap.size=3x --set heap.size=%" PRIu64, trees, bytes);
    json_object_del(result, "heap");
    json_object_del(result, "host");
    json_object_del(in_bytes, "host");
    ck_assert(json_equal(result, in_bytes));
}
END_TEST

START_TEST(the_printed_config_runs_with_the_same_heap)
{
    const char *path = scratch_file("multiple.yaml", "heap: {size: 250 X}\nworkload: {scale: 0.001}\n");
    struct command printed = run("$MXSIM config %s", path);
    assert_contains(printed.out, "# heap.size is 250x this workload's live size of ");
    json_t *again = run_result("run %s", scratch_file("printed.yaml", printed.out));
    ck_assert(json_equal(field(again, "config"), field(run_result("run %s", path), "config")));
    assert_contains(run("$MXSIM run %s", path).out, "250x ");
}
END_TEST

START_TEST(too_small_a_multiple_is_refused_with_the_least_that_fits)
{
    static const char *const collectors[] = {"maxwell", "g1", "none"};
    const char *config = format("$MXSIM config " TINY " --set collector.name=%s", collectors[_i]);
    struct command refused = run("%s --set heap.size=1.5x", config);
    assert_refused(refused, "--set heap.size=1.5x: heap.size: 1.5x the live size of ");
    assert_contains(refused.err, "KiB, which is too small");
    const char *fix = strstr(refused.err, "raise it to ");
    ck_assert_ptr_nonnull(fix);
    double least = strtod(fix + strlen("raise it to "), NULL);
    ck_assert_int_eq(run("%s --set heap.size=%.3fx", config, least).status, 0);
    assert_refused(run("%s --set heap.size=%.3fx", config, least - 0.001), fix);
}
END_TEST

START_TEST(what_is_no_multiple_is_refused)
{
    static const char *const texts[] = {"x", "0x", "0.999x", "-2x", "2.5001x", "2,5x", "2MiBx", "1e7x"};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        assert_refused(run("$MXSIM config --set heap.size=%s", texts[i]), "is not a multiple of the live size");
    assert_refused(run("$MXSIM config --set heap.size=2.5"), "or a multiple of the live size such as 2.5x");
    assert_refused(run("$MXSIM config --set heap.new_size=2x"), "is not a size");
    assert_refused(run("$MXSIM replay %s --set heap.size=1e6x", scratch_file("big.trace", "a T0 O1 S2000000 N0\n")),
                   "over the limit of 1TiB");
}
END_TEST

START_TEST(a_piped_trace_is_measured_at_its_peak)
{
    const char *path = write_trace(1, (const unsigned[]){100, 1500, 100}, 3);
    struct command command = run("cat %s | $MXSIM replay /dev/stdin --set heap.size=4x --json -", path);
    ck_assert_msg(command.status == 0, "%s", command.err);
    json_t *result = json_loads(command.out, 0, NULL);
    assert_live_size(result, 1500 * OBJECT_BYTES);
    ck_assert_uint_eq(field_count(result, "trace.objects_allocated"), 1700);
    ck_assert_uint_eq(field_count(result, "trace.live_objects"), 0);
}
END_TEST

/* Run side by side, the threads would hold twelve times as much as in the file's order. */
START_TEST(lanes_follow_the_resolved_heap_and_do_not_change_the_live_size)
{
    const char *replay = format("replay %s --set collector.name=region", write_trace(12, (const unsigned[]){10}, 1));
    json_t *roomy = run_result("%s --set heap.size=1000x", replay);
    assert_live_size(roomy, 10 * OBJECT_BYTES);
    ck_assert_uint_eq(field_count(roomy, "trace.lanes"), 12);

    /* 32 regions of 8KiB, and 16KiB for each of four collector threads and five lanes, with 8KiB to spare. */
    double multiple = (256.0 + 16 * 9 + 8) * 1024 / (double)field_count(roomy, "heap.live_bytes");
    json_t *tight = run_result("%s --set heap.size=%.3fx", replay, multiple);
    ck_assert_uint_eq(field_count(tight, "trace.lanes"), 5);
    ck_assert(json_equal(field(tight, "heap.live_bytes"), field(roomy, "heap.live_bytes")));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_live_size_is_the_deepest_tree_and_the_ballast);
    tcase_add_test(tests, the_live_size_depends_on_the_workload_alone);
    tcase_add_test(tests, the_run_is_the_one_that_the_same_bytes_give);
    tcase_add_test(tests, the_printed_config_runs_with_the_same_heap);
    tcase_add_loop_test(tests, too_small_a_multiple_is_refused_with_the_least_that_fits, 0, 3);
    tcase_add_test(tests, what_is_no_multiple_is_refused);
    tcase_add_test(tests, a_piped_trace_is_measured_at_its_peak);
    tcase_add_test(tests, lanes_follow_the_resolved_heap_and_do_not_change_the_live_size);
}
