/* Every workload under each of Maxwell's rivals: its checksum, and whether the figures hang together. */
#include <stdio.h>

#include "models/core/format.h"
#include "models/isa/opcodes.h"
#include "tests/workloads/collectors/rivals.h"
#include "tests/workloads/programs/reference.h"

/* The ways of moving objects while the mutators run. */

static bool has_brooks_word(const struct rival *rival)
{
    return has(rival, TRAIT_CONCURRENT_COPYING) && has(rival, TRAIT_REGIONS) && !has(rival, TRAIT_COLOURS);
}

static bool has_software_load_barrier(const struct rival *rival)
{
    return has(rival, TRAIT_COLOURS) && !has(rival, TRAIT_PAGE_PROTECTION);
}

static bool takes_locks(const struct rival *rival)
{
    return has(rival, TRAIT_CONCURRENT_COPYING) && !has(rival, TRAIT_REGIONS);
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
    ck_assert_int_eq(concurrent > 0, has(rival, TRAIT_CONCURRENT_MARKING) || has(rival, TRAIT_CONCURRENT_COPYING));
    if (works_by_handshakes(rival) && !has_software_load_barrier(rival))
        ck_assert_uint_eq(field_count(result, "gc.stop_the_world"), field_count(result, "gc.full_collections"));
    /* One with a software load barrier stops only to relocate, which a cycle need not do. */
    if (works_by_handshakes(rival) && !json_object_get(result, "world_stops")) {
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
    ck_assert_int_eq(barrier_runs(result, "card") > 0, reads(rival, "collector.card_size"));
    ck_assert_int_eq(barrier_runs(result, "snapshot") > 0, has(rival, TRAIT_SNAPSHOT));
    ck_assert_int_eq(barrier_runs(result, "brooks_write") > 0, has_brooks_word(rival));
    ck_assert_int_eq(field_count(result, "barriers.brooks_read.fast") > 0, has_brooks_word(rival));
    ck_assert_int_eq(barrier_runs(result, "load") > 0, has_software_load_barrier(rival));
    ck_assert_int_eq(field_count(result, "barriers.read_barriers") > 0, has(rival, TRAIT_PAGE_PROTECTION));
    ck_assert_int_eq(field_count(result, "accelerator.objects_marked") > 0, has(rival, TRAIT_ACCELERATOR));
    ck_assert_int_eq(field_count(result, "strand_cycles.lock") > 0, takes_locks(rival));
    ck_assert_int_eq(json_object_get(result, "trap_storms") != NULL, has(rival, TRAIT_COLOURS));

    uint64_t metadata_bytes = field_count(result, "gc.metadata_bytes");
    ck_assert_uint_gt(metadata_bytes, field_count(result, "gc.remembered_set_bytes"));
    ck_assert_uint_lt(metadata_bytes, field_count(result, "config.heap.size") / 4);
    if (!has(rival, TRAIT_REGIONS) || !reads(rival, "collector.card_size"))
        ck_assert_uint_eq(field_count(result, "gc.remembered_set_bytes"), 0);
    else if (field_count(result, "gc.cards.scanned"))
        ck_assert_uint_gt(field_count(result, "gc.remembered_set_bytes"), 0);
}

START_TEST(a_workload_gives_the_host_checksum_and_sane_figures)
{
    const struct rival *rival = &rivals[_i % rival_count];
    const char *workload = workloads[_i / rival_count];
    const char *scale = takes_locks(rival) ? "0.002" : "0.005"; /* locks are slow to simulate */
    char *config = format("%scollector: {name: %s, threads: %d, stress_bytes: 32KiB, zeroing: %s}\nheap.size: 640KiB\n"
                          "workload: {name: %s, threads: 3, scale: %s}\nsim: {jitter: true, max_cycles: 1e9}\n",
                          rival->config, rival->name, collector_threads(rival, 3), _i % 3 ? "block-init" : "stores",
                          workload, scale);
    json_t *result = run_result("run %s", scratch_file("run.yaml", config));
    ck_assert_str_eq(json_string_value(field(result, "workload.checksum")), host_checksum(workload, 1, scale));
    ck_assert_uint_ge(field_count(result, "gc.collections.old"), 1);
    check_phases(rival, result);
    check_barriers_and_metadata(rival, result);
}
END_TEST

/* One with locks reads headers raw only so that the checker lets it see a relocated cell's. That needs no hardware. */
static bool is_maxwell_instruction(const uint8_t *bytes, bool may_read_raw)
{
    static const uint8_t op3s[] = {OP3_LDR,       OP3_STR,     OP3_CASR, OP3_RAW_LOAD,
                                   OP3_RAW_STORE, OP3_RAW_CAS, OP3_LINE, OP3_GCU};
    unsigned op3 = (bytes[0] << 8 | bytes[1]) >> 3 & 0x3f;
    if (may_read_raw && (op3 == OP3_RAW_LOAD || op3 == OP3_RAW_STORE))
        return false;
    return bytes[0] >> 6 == OP_MEMORY && memchr(op3s, (int)op3, sizeof op3s);
}

static uint64_t maxwell_instructions_in(const char *collector, bool may_read_raw)
{
    char *path = scratch_path("text");
    struct command copy =
        run("sparc64-linux-gnu-objcopy -O binary -j .text \"$BUILD/guest/%s.elf\" %s", collector, path);
    FILE *text = fopen(path, "rb");
    ck_assert_msg(copy.status == 0 && text, "%s", copy.err);
    uint64_t count = 0;
    for (uint8_t bytes[4]; fread(bytes, sizeof bytes, 1, text);)
        count += is_maxwell_instruction(bytes, may_read_raw);
    ck_assert_int_gt(ftell(text), 10000);
    fclose(text);
    return count;
}

START_TEST(only_maxwell_has_maxwell_instructions)
{
    for (size_t i = 0; i < built_in_collector_count(); i++)
        if (collector_trait(collector_at(i), TRAIT_GC_UNITS))
            ck_assert_uint_gt(maxwell_instructions_in(collector_at(i)->name, false), 100);
    ck_assert_uint_eq(maxwell_instructions_in(collector_at(reference_collector())->name, false), 0);
    for (const struct rival *rival = rivals; rival < rivals + rival_count; rival++)
        ck_assert_msg(maxwell_instructions_in(rival->name, takes_locks(rival)) == 0, "%s has one", rival->name);
}
END_TEST

void add_tests(TCase *tests)
{
    find_rivals();
    tcase_add_loop_test(tests, a_workload_gives_the_host_checksum_and_sane_figures, 0, rival_count * LENGTH(workloads));
    tcase_add_test(tests, only_maxwell_has_maxwell_instructions);
}
