/* Timelines: that they are sound Chrome traces, add up to their results, stay bounded and spare other files. */
#include <string.h>

#include "sim/results/timeline/tracks.h"
#include "sim/support/json.h"
#include "tests/support/test.h"

#define SMALL "--set workload.name=gcbench --set workload.scale=0.01 --set collector.stress_bytes=128KiB"

static const char *text_of(json_t *object, const char *name)
{
    return json_string_value(field(object, name));
}

static uint64_t count_or_0(const json_t *object, const char *name)
{
    return (uint64_t)json_integer_value(json_field(object, name));
}

static void add_to(json_t *sums, const char *name, uint64_t amount)
{
    json_set_field(sums, name, json_integer((json_int_t)count_or_0(sums, name) + (json_int_t)amount));
}

/* Times are cut to nanoseconds in the way of Perfetto's least careful importer. */
static void assert_follows(json_t *track_ends, json_t *slice)
{
    char track[32];
    snprintf(track, sizeof track, "%lld", json_integer_value(json_object_get(slice, "tid")));
    json_t *end = json_object_get(track_ends, track);
    json_int_t start_ns = (json_int_t)(json_real_value(json_object_get(slice, "ts")) * 1000);
    json_t *duration = json_object_get(slice, "dur");
    if (!end || !json_is_real(duration) || start_ns < json_integer_value(end))
        ck_abort_msg("overlaps, or has no length or named track: %s", json_dumps(slice, 0));
    json_integer_set(end, start_ns + (json_int_t)(json_real_value(duration) * 1000));
}

static void add_slice(json_t *sums, json_t *slice)
{
    const char *category = json_string_value(json_object_get(slice, "cat"));
    char name[96];
    snprintf(name, sizeof name, "%s.cycles", category);
    add_to(sums, name, count_or_0(slice, "args.cycles"));
    snprintf(name, sizeof name, "%s.%s", category, json_string_value(json_object_get(slice, "name")));
    add_to(sums, name, count_or_0(slice, "args.cycles"));
    snprintf(name, sizeof name, "%s.slices", category);
    add_to(sums, name, 1);
}

/* Checks the structure. Returns CATEGORY.NAME, CATEGORY.cycles and CATEGORY.slices for the measured region. */
static json_t *sums_of(json_t *timeline)
{
    json_t *sums = json_object();
    json_t *track_ends = json_object();
    size_t i = 0;
    json_t *event = NULL;
    json_array_foreach (json_object_get(timeline, "traceEvents"), i, event) {
        char phase = *json_string_value(json_object_get(event, "ph"));
        if (phase == 'X') {
            assert_follows(track_ends, event);
            add_slice(sums, event);
        } else if (phase == 'M' && json_object_get(event, "tid")) {
            add_to(track_ends, format("%d", (int)field_count(event, "tid")), 0);
        } else if (phase == 'C' && json_field(event, "args.bytes")) {
            json_set_field(sums, "last_heap_bytes", json_incref(json_field(event, "args.bytes")));
        } else if (phase == 'i') {
            json_object_clear(sums);
        }
    }
    return sums;
}

static void assert_same(json_t *sums, const char *sum, json_t *result, const char *name)
{
    ck_assert_msg(count_or_0(sums, sum) == count_or_0(result, name), "%s is %ju in the timeline and %ju in the result",
                  name, count_or_0(sums, sum), count_or_0(result, name));
}

static void assert_group_same(json_t *sums, const char *category, json_t *result, const char *group, const char *suffix)
{
    const char *key = NULL;
    json_t *member = NULL;
    json_object_foreach (field(result, group), key, member)
        if (strcmp(key, "idle") != 0)
            assert_same(sums, format("%s.%s", category, key), result, format("%s.%s%s", group, key, suffix));
}

static json_t *assert_adds_up(const char *path, json_t *result)
{
    json_t *timeline = json_load_file(path, JSON_REJECT_DUPLICATES, NULL);
    ck_assert_ptr_nonnull(timeline);
    ck_assert_uint_eq(field_count(timeline, "otherData.format"), 1);
    ck_assert_str_eq(text_of(timeline, "otherData.status"), text_of(result, "status"));
    json_t *sums = sums_of(timeline);
    assert_same(sums, "region.cycles", result, "cycles");
    assert_same(sums, "pause.slices", result, "pauses.count");
    assert_same(sums, "world.stop", result, "world_stops.total_cycles");
    assert_same(sums, "gcu.cycles", result, "gcu.busy_cycles");
    assert_same(sums, "accelerator.cycles", result, "accelerator.busy_cycles");
    assert_group_same(sums, "activity", result, "strand_cycles", "");
    assert_group_same(sums, "pause", result, "pauses.by_kind", ".total_cycles");
    assert_group_same(sums, "phase", result, "gc.phase_cycles", "");
    assert_group_same(sums, "collection", result, "gc.collection_cycles", "");
    return sums;
}

static const struct {
    const char *arguments, *must_show;
} runs[] = {
    {"run configs/maxwell.yaml " SMALL, "gcu.sweep"},
    {"run configs/g1.yaml " SMALL, "world.stop"},
    {"run configs/accelerator.yaml " SMALL, "accelerator.busy"},
    {"replay tests/traces/samples/queue.trace", "activity.mutator"},
    {"replay tests/traces/samples/ids-8.hprof", "collection.old"},
    {"exec $BUILD/tests/sim/cli/greet-0.elf", "activity.mutator"},
};

START_TEST(a_timeline_adds_up_to_the_result_and_leaves_it_unchanged)
{
    char *path = scratch_path("timeline.json");
    json_t *result = run_result("%s --timeline %s", runs[_i].arguments, path);
    ck_assert_uint_gt(field_count(assert_adds_up(path, result), runs[_i].must_show), 0);
    json_t *plain = run_result("%s", runs[_i].arguments);
    json_object_del(result, "host");
    json_object_del(plain, "host");
    ck_assert(json_equal(result, plain));
}
END_TEST

START_TEST(a_failed_run_has_one_too)
{
    char *path = scratch_path("timeline.json");
    struct command command =
        run("$MXSIM run configs/g1.yaml " SMALL " --set sim.max_cycles=300000 --json - --timeline %s", path);
    ck_assert_int_eq(command.status, 1);
    json_t *result = json_loads(command.out, 0, NULL);
    json_t *heap = field(result, "series.heap_used_bytes");
    ck_assert(json_equal(field(assert_adds_up(path, result), "last_heap_bytes"),
                         json_array_get(heap, json_array_size(heap) - 1)));
}
END_TEST

START_TEST(merging_bounds_the_file_and_loses_no_cycle)
{
    const uint64_t spans = 1000000;
    static const char *const kinds[] = {"work", "trap", "long"};
    const struct track_type type = {"activity", kinds, COUNT_OF(kinds), true};
    struct trace_file file;
    struct track track;
    trace_file_begin(&file, fopen(scratch_path("timeline.json"), "w"), 3000000000);
    file.next_doubling_slices = 10;
    track_init(&track, &file, GROUP_STRANDS, &type, "strand");
    for (uint64_t i = 0; i < spans; i++)
        track_add(&track, (struct span){i % 2, 2 * i, 2 * i + 2 - i % 2});
    track_add(&track, (struct span){2, 2 * spans, 2 * spans + 256});
    track_flush(&track);
    trace_file_end(&file, "{}");
    fclose(file.stream);

    json_t *timeline = json_load_file(scratch_path("timeline.json"), 0, NULL);
    json_t *sums = sums_of(timeline);
    ck_assert_uint_eq(field_count(sums, "activity.cycles"), spans / 2 * 3 + 256);
    ck_assert_uint_eq(field_count(sums, "activity.long"), 256);
    ck_assert_uint_eq(field_count(sums, "activity.trap"), 5);
    ck_assert_uint_lt(field_count(sums, "activity.slices"), SLICES_PER_GRAIN);
    ck_assert_uint_eq(file.coarsest_grain_cycles, FIRST_GRAIN_CYCLES);
    assert_contains(
        read_file(scratch_path("timeline.json")),
        "\"ts\":0.006,\"dur\":0.042,\"args\":{\"start_cycle\":20,\"cycles\":96,\"count\":64,\"work\":64,\"trap\":32}");
}
END_TEST

START_TEST(other_files_are_spared)
{
    char *config = scratch_file("config.yaml", "workload: {scale: 0.01}\n");
    char *start = format("cd %s && $MXSIM", scratch_path("."));
    assert_refused(run("%s run config.yaml --timeline ./config.yaml", start), "would overwrite an input");
    assert_refused(run("%s run config.yaml --timeline ./new --json new", start), "also the --json file");
    assert_refused(run("%s run config.yaml --timeline -", start), "name a file");
    assert_refused(run("%s run config.yaml --timeline missing/new", start), "cannot write missing/new");
    char *older = scratch_file("older", "kept");
    ck_assert_int_eq(run("%s exec config.yaml --timeline older", start).status, 2);
    struct command full = run("trap '' XFSZ; ulimit -f 4; %s run config.yaml --timeline older >/dev/null", start);
    ck_assert_int_eq(full.status, 2);
    assert_contains(full.err, "cannot write older: File too large");
    ck_assert_str_eq(read_file(older), "kept");
    assert_contains(read_file(config), "workload");
    ck_assert_ptr_null(strstr(run("ls -A %s", scratch_path(".")).out, ".mxsim-"));
}
END_TEST

START_TEST(a_closed_standard_output_does_not_lead_into_the_file)
{
    char *path = scratch_path("timeline.json");
    run("$MXSIM exec $BUILD/tests/sim/cli/greet-0.elf --timeline %s >&-", path);
    ck_assert_ptr_nonnull(json_load_file(path, 0, NULL));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_timeline_adds_up_to_the_result_and_leaves_it_unchanged, 0, COUNT_OF(runs));
    tcase_add_test(tests, a_failed_run_has_one_too);
    tcase_add_test(tests, merging_bounds_the_file_and_loses_no_cycle);
    tcase_add_test(tests, other_files_are_spared);
    tcase_add_test(tests, a_closed_standard_output_does_not_lead_into_the_file);
}
