/* Every workload under each of Maxwell's rivals: its checksum, and whether the figures hang together. */
#include <stdio.h>

#include "models/core/format.h"
#include "models/isa/opcodes.h"
#include "tests/workloads/collectors/rivals.h"
#include "tests/workloads/programs/reference.h"

static bool is_one_of(const struct rival *rival, const char *names)
{
    return strstr(format(" %s ", names), format(" %s ", rival->name));
}

static void check_phases(const struct rival *rival, json_t *result)
{
    double stopped = 0;
    double concurrent = 0;
    json_t *phases = field(result, "gc.phase_cycles");
    for (void *at = json_object_iter(phases); at; at = json_object_iter_next(phases, at))
        *(strstr(json_object_iter_key(at), "concurrent") ? &concurrent : &stopped) +=
            json_number_value(json_object_iter_value(at));
    ck_assert_double_le(stopped + concurrent, (double)field_count(result, "cycles"));
    ck_assert_int_eq(concurrent > 0, !is_one_of(rival, "stw-generational region region-scan"));
    if (is_one_of(rival, "pauseless accelerator steele"))
        ck_assert_uint_eq(field_count(result, "gc.stop_the_world"), field_count(result, "gc.full_collections"));
    /* zgc stops only to relocate, which a cycle need not do. */
    if (is_one_of(rival, "pauseless zgc accelerator steele") && !json_object_get(result, "world_stops")) {
        ck_assert_uint_le(field_count(result, "gc.stop_the_world"), 1);
        ck_assert(stopped == 0 || field_count(result, "gc.stop_the_world"));
        return;
    }

    /* A stop may be under way at either end of the measured region. */
    double stops = (double)field_count(result, "world_stops.count");
    ck_assert_double_eq_tol(stops, (double)field_count(result, "gc.stop_the_world"), 1.5);
    double total = (double)field_count(result, "world_stops.total_cycles");
    ck_assert_double_eq_tol(stopped, total,
                            total / 20 + 1000 * stops + (double)field_count(result, "world_stops.max_cycles"));
}

static uint64_t barrier_runs(json_t *result, const char *name)
{
    return field_count(result, format("barriers.%s.fast", name)) +
           field_count(result, format("barriers.%s.slow", name));
}

static void check_barriers_and_metadata(const struct rival *rival, json_t *result)
{
    ck_assert_int_eq(barrier_runs(result, "card") > 0, is_one_of(rival, "stw-generational g1"));
    ck_assert_int_eq(barrier_runs(result, "snapshot") > 0, is_one_of(rival, "region-satb g1 shenandoah"));
    ck_assert_int_eq(barrier_runs(result, "brooks_write") > 0, is_one_of(rival, "shenandoah"));
    ck_assert_int_eq(field_count(result, "barriers.brooks_read.fast") > 0, is_one_of(rival, "shenandoah"));
    ck_assert_int_eq(barrier_runs(result, "load") > 0, is_one_of(rival, "zgc"));
    ck_assert_int_eq(field_count(result, "barriers.read_barriers") > 0, is_one_of(rival, "pauseless accelerator"));
    ck_assert_int_eq(field_count(result, "accelerator.objects_marked") > 0, is_one_of(rival, "accelerator"));
    ck_assert_int_eq(field_count(result, "strand_cycles.lock") > 0, is_one_of(rival, "steele"));
    ck_assert_int_eq(json_object_get(result, "trap_storms") != NULL, is_one_of(rival, "pauseless zgc accelerator"));

    uint64_t metadata_bytes = field_count(result, "gc.metadata_bytes");
    ck_assert_uint_gt(metadata_bytes, field_count(result, "gc.remembered_set_bytes"));
    ck_assert_uint_lt(metadata_bytes, field_count(result, "config.heap.size") / 4);
    if (!is_one_of(rival, "g1"))
        ck_assert_uint_eq(field_count(result, "gc.remembered_set_bytes"), 0);
    else if (field_count(result, "gc.cards.scanned"))
        ck_assert_uint_gt(field_count(result, "gc.remembered_set_bytes"), 0);
}

START_TEST(a_workload_gives_the_host_checksum_and_sane_figures)
{
    const struct rival *rival = &rivals[_i % RIVALS];
    const char *workload = workloads[_i / RIVALS];
    const char *scale = _i % RIVALS == STEELE ? "0.002" : "0.005"; /* steele is slow to simulate */
    char *config = format("%scollector: {name: %s, threads: %d, stress_bytes: 32KiB, zeroing: %s}\nheap.size: 640KiB\n"
                          "workload: {name: %s, threads: 3, scale: %s}\nsim: {jitter: true, max_cycles: 1e9}\n",
                          rival->config, rival->name, collector_threads(_i % RIVALS, 3),
                          _i % 3 ? "block-init" : "stores", workload, scale);
    json_t *result = run_result("run %s", scratch_file("run.yaml", config));
    ck_assert_str_eq(json_string_value(field(result, "workload.checksum")), host_checksum(workload, 1, scale));
    ck_assert_uint_ge(field_count(result, "gc.collections.old"), 1);
    check_phases(rival, result);
    check_barriers_and_metadata(rival, result);
}
END_TEST

/* steele reads headers raw only so that the checker lets it see a relocated cell's. That needs no hardware. */
static bool is_maxwell_instruction(const uint8_t *bytes, const char *collector)
{
    static const uint8_t op3s[] = {OP3_LDR,       OP3_STR,     OP3_CASR, OP3_RAW_LOAD,
                                   OP3_RAW_STORE, OP3_RAW_CAS, OP3_LINE, OP3_GCU};
    unsigned op3 = (bytes[0] << 8 | bytes[1]) >> 3 & 0x3f;
    if (strcmp(collector, "steele") == 0 && (op3 == OP3_RAW_LOAD || op3 == OP3_RAW_STORE))
        return false;
    return bytes[0] >> 6 == OP_MEMORY && memchr(op3s, (int)op3, sizeof op3s);
}

static uint64_t maxwell_instructions_in(const char *collector)
{
    char *path = scratch_path("text");
    struct command copy =
        run("sparc64-linux-gnu-objcopy -O binary -j .text \"$BUILD/guest/%s.elf\" %s", collector, path);
    FILE *text = fopen(path, "rb");
    ck_assert_msg(copy.status == 0 && text, "%s", copy.err);
    uint64_t count = 0;
    for (uint8_t bytes[4]; fread(bytes, sizeof bytes, 1, text);)
        count += is_maxwell_instruction(bytes, collector);
    ck_assert_int_gt(ftell(text), 10000);
    fclose(text);
    return count;
}

START_TEST(only_maxwell_has_maxwell_instructions)
{
    ck_assert_uint_gt(maxwell_instructions_in("maxwell"), 100);
    ck_assert_uint_eq(maxwell_instructions_in("none"), 0);
    for (int i = 0; i < RIVALS; i++)
        ck_assert_msg(maxwell_instructions_in(rivals[i].name) == 0, "%s has one", rivals[i].name);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_workload_gives_the_host_checksum_and_sane_figures, 0, RIVALS * LENGTH(workloads));
    tcase_add_test(tests, only_maxwell_has_maxwell_instructions);
}
