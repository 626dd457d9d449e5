/* Results and summaries of made-up outcomes, whose derived figures can be worked out by hand. */
#include <stdlib.h>
#include <string.h>

#include "sim/config/load.h"
#include "sim/results/result.h"
#include "sim/results/sheet.h"
#include "sim/support/json.h"
#include "tests/support/test.h"

enum {
    STRANDS = 8,
    SCREEN_LINES = 24,
};

static json_t *build(enum run_kind kind, const struct outcome *outcome, const char *input_path, const char *setting)
{
    const char *settings[] = {"machine.cores=2", "machine.strands_per_core=4", "machine.clock=2GHz",
                              "machine.gcu.count=2", setting};
    struct config_request request = {.settings = settings, .setting_count = setting ? 5 : 4, .is_for_any_run = true};
    struct config config;
    ck_assert(config_load(&request, &config, stderr));
    struct run_description description = {.kind = kind, .config = &config, .input_path = input_path};
    char *text = json_to_text(result_build(&description, outcome));
    json_t *result = json_loads(text, 0, NULL);
    ck_assert_msg(result, "not JSON: %.2000s", text);
    return result;
}

static char *summary_of(const json_t *result)
{
    char *text = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&text, &length);
    result_print_summary(stream, result);
    fclose(stream);
    return text;
}

static void assert_real(json_t *result, const char *name, double expected)
{
    ck_assert_msg(json_is_real(field(result, name)), "%s is not a real", name);
    ck_assert_double_eq_tol(json_real_value(field(result, name)), expected, expected * 1e-9 + 1e-15);
}

static void assert_absent(const json_t *result, const char *name)
{
    ck_assert_msg(!json_field(result, name), "the result has %s", name);
}

/* One mutator for 20,000 cycles, with traps of 100 and 300 cycles and a handshake of 1,600. */
static struct outcome small_outcome(void)
{
    struct outcome outcome = {.ledger = ledger_create(STRANDS), .total_instructions = 3000000, .host_seconds = 0.5};
    static const struct {
        uint64_t cycle;
        enum activity activity;
    } changes[] = {{0, ACTIVITY_MUTATOR},    {1000, ACTIVITY_TRAP},    {1100, ACTIVITY_MUTATOR},
                   {1500, ACTIVITY_TRAP},    {1800, ACTIVITY_MUTATOR}, {15000, ACTIVITY_HANDSHAKE},
                   {16600, ACTIVITY_MUTATOR}};
    ledger_set_mutator(outcome.ledger, 3, 0, true);
    for (size_t i = 0; i < sizeof changes / sizeof changes[0]; i++)
        ledger_set_activity(outcome.ledger, 3, changes[i].cycle, changes[i].activity);
    outcome.cycles = ledger_end_region(outcome.ledger, 20000);
    outcome.reports[REPORT_CHECKSUM] = UINT64_C(0xf00000000000002a);
    outcome.trace.live_objects = 17;
    outcome.tallies = (struct tallies){
        .hardware = {.instructions = 15000,
                     .l1d_accesses = 4000,
                     .l1d_misses = 100,
                     .dram_reads = 30,
                     .dram_writes = 10,
                     .dram_row_hits = 8,
                     .gcu_busy_cycles = 4000,
                     .network_messages = 4,
                     .network_transit_cycles = 50,
                     .forwarded_traps = 2},
        .collections = {[COLLECTION_YOUNG] = 4},
        .collection_cycles = {[COLLECTION_YOUNG] = 10000},
        .bytes_allocated = 4096,
    };
    return outcome;
}

START_TEST(rates_follow_from_counts)
{
    struct outcome outcome = small_outcome();
    json_t *result = build(KIND_RUN, &outcome, NULL, NULL);
    assert_real(result, "seconds", 1e-5);
    assert_real(result, "ipc", 0.75);
    assert_real(result, "allocation.bytes_per_second", 4096e5);
    assert_real(result, "gc.mean_collection_cycles.young", 2500);
    assert_absent(result, "gc.mean_collection_cycles.old");
    assert_real(result, "caches.l1d.miss_rate", 0.025);
    ck_assert_uint_eq(field_count(result, "dram.bytes_read"), 1920);
    ck_assert_uint_eq(field_count(result, "dram.bytes_written"), 640);
    assert_real(result, "dram.bytes_per_second", 2560e5);
    assert_real(result, "dram.row_hit_rate", 0.2);
    assert_real(result, "gcu.utilisation", 0.1);
    assert_real(result, "network.mean_transit_cycles", 12.5);
    assert_real(result, "host.mips", 6);
}
END_TEST

START_TEST(pauses_and_utilisation_follow_from_the_ledger)
{
    struct outcome outcome = small_outcome();
    json_t *result = build(KIND_RUN, &outcome, NULL, NULL);
    ck_assert_uint_eq(field_count(result, "strand_cycles.idle"), 140000);
    ck_assert_uint_eq(field_count(result, "gc.max_pause_cycles"), 1600);
    ck_assert_uint_eq(field_count(result, "pauses.p50_cycles"), 300);
    ck_assert_uint_eq(field_count(result, "pauses.p90_cycles"), 1600);
    ck_assert_uint_eq(field_count(result, "pauses.by_kind.trap.p50_cycles"), 100);
    assert_absent(result, "pauses.by_kind.barrier.p50_cycles");
    assert_real(result, "mutators.utilisation", 0.9);
    assert_real(result, "mutators.mmu.1000", 0);
    assert_real(result, "mutators.mmu.10000", 0.84);
    assert_absent(result, "mutators.mmu.30000");
}
END_TEST

START_TEST(each_command_has_its_own_answers)
{
    struct outcome outcome = small_outcome();
    json_t *result = build(KIND_RUN, &outcome, NULL, NULL);
    ck_assert_str_eq(json_string_value(field(result, "workload.checksum")), "f00000000000002a");
    assert_absent(result, "trace");

    result = build(KIND_REPLAY, &outcome, "traces/a.trace", NULL);
    ck_assert_uint_eq(field_count(result, "trace.live_objects"), 17);
    ck_assert_str_eq(json_string_value(field(result, "workload.checksum")), "f00000000000002a");
    assert_contains(summary_of(result), "17 live at the end");

    result = build(KIND_EXEC, &outcome, "a.elf", NULL);
    assert_absent(result, "trace");
    assert_absent(result, "workload");
    ck_assert_ptr_null(strstr(summary_of(result), "Collections"));
    ck_assert_ptr_null(strstr(summary_of(result), "Pauses"));
}
END_TEST

START_TEST(a_failed_run_has_no_answers)
{
    struct outcome outcome = small_outcome();
    outcome.status = RUN_VIOLATION;
    outcome.failure = "violation: freed a reachable object\n  strand 3: in main\n";
    assert_absent(build(KIND_REPLAY, &outcome, "a.trace", NULL), "trace");

    json_t *result = build(KIND_RUN, &outcome, NULL, NULL);
    assert_absent(result, "workload");
    ck_assert_str_eq(json_string_value(field(result, "status")), "violation");
    ck_assert_str_eq(json_string_value(field(result, "failure")), outcome.failure);
    ck_assert_uint_eq(field_count(result, "check.violations"), 1);
    assert_contains(summary_of(result), "FAILED (violation): figures stop at the failure, 1 violation\n");
    assert_contains(summary_of(result), " violation: freed a reachable object\nTime ");
}
END_TEST

START_TEST(a_run_of_no_cycles_has_no_rates)
{
    struct outcome outcome = {.ledger = ledger_create(STRANDS)};
    outcome.cycles = ledger_end_region(outcome.ledger, 0);
    json_t *result = build(KIND_RUN, &outcome, NULL, NULL);
    assert_absent(result, "ipc");
    assert_absent(result, "mutators.utilisation");
    assert_absent(result, "host.mips");
    ck_assert_uint_eq(field_count(result, "gc.max_pause_cycles"), 0);
    ck_assert_ptr_null(strstr(summary_of(result), "nan"));
    ck_assert_ptr_null(strstr(summary_of(result), "inf"));
}
END_TEST

START_TEST(bytes_that_are_not_utf8_are_escaped)
{
    struct outcome outcome = small_outcome();
    json_t *result = build(KIND_EXEC, &outcome, "caf\xe9.elf", NULL);
    ck_assert_str_eq(json_string_value(field(result, "host.input_path")), "caf\\xe9.elf");
    result = build(KIND_EXEC, &outcome, "caf\xc3\xa9.elf", NULL);
    ck_assert_str_eq(json_string_value(field(result, "host.input_path")), "caf\xc3\xa9.elf");
}
END_TEST

START_TEST(the_summary_gives_figures_with_their_units)
{
    struct outcome outcome = small_outcome();
    char *summary = summary_of(build(KIND_RUN, &outcome, NULL, NULL));
    assert_contains(summary, "2 cores, 8 strands, 2 GHz");
    assert_contains(summary, "ok, 0 violations, checksum f00000000000002a\n");
    assert_contains(summary, "15,000 instructions, IPC 0.75\n");
    assert_contains(summary, "87.5% idle, 11.2% mutator, 0.25% trap, 1.0% handshake\n");
    assert_contains(summary, "4 young (mean 2,500 cycles), 0 old, 0 stop-the-world\n");
    assert_contains(summary, "3 in all (2,000 cycles), 2 trap, 1 handshake\n");
    assert_contains(summary, "84.0% of 10,000 cycles\n");
    assert_contains(summary, "2 forwarded\n");
    assert_contains(summary, "1.88 KiB read, 640 B written, 244 MiB/s, 20.0% row hits\n");
}
END_TEST

START_TEST(an_unchecked_run_does_not_claim_to_be_free_of_violations)
{
    struct outcome outcome = small_outcome();
    assert_contains(summary_of(build(KIND_RUN, &outcome, NULL, "sim.check=false")), "ok, checker off, checksum");
}
END_TEST

/* No collector has both the accelerator and traps or GC units. */
static bool can_count(const char *name, bool is_accelerated)
{
    if (strstr(name, "traps.") == name || strstr(name, "gcu.") == name || strstr(name, "network.") == name)
        return !is_accelerated;
    return is_accelerated || strstr(name, "accelerator.") != name;
}

START_TEST(the_fullest_summary_fits_a_screen)
{
    struct outcome outcome = {.ledger = ledger_create(STRANDS), .status = RUN_DEADLOCK, .host_seconds = 1};
    outcome.failure = format("%0500d", 0);
#define X(member, name, meaning) outcome.tallies.hardware.member = can_count(name, _i) ? 987654 : 0;
    HARDWARE_COUNTERS(X)
#undef X
    ledger_set_mutator(outcome.ledger, 0, 0, true);
    uint64_t cycle = 0;
    for (unsigned activity = 0; activity < ACTIVITY_COUNT; activity++, cycle += 2000000) {
        ledger_set_activity(outcome.ledger, 0, cycle, (enum activity)activity);
        ledger_set_activity(outcome.ledger, 0, cycle + 987654, ACTIVITY_MUTATOR);
    }
    outcome.cycles = ledger_end_region(outcome.ledger, cycle);
    for (uint64_t kind = 0; _i && kind < FLIP_KINDS; kind++) {
        storms_flip(&outcome.storms, (enum flip)kind, kind * 2000000);
        storms_end_trap(&outcome.storms, storms_start_trap(&outcome.storms, kind * 2000000 + 5000),
                        kind * 2000000 + 992654);
    }
    storms_end_region(&outcome.storms, outcome.cycles);

    char *summary = summary_of(build(KIND_RUN, &outcome, NULL, NULL));
    assert_contains(summary, "000...\n");
    assert_contains(summary, _i ? "987,654 moved, 987,654 spills, 2.96 M healed\n" : "\nMark network ");
    if (_i)
        assert_contains(summary, "90% within 10,000 cycles of the flip\nMove storms    1 flip, 1 trap, 987,654 cycles");
    unsigned lines = 0;
    for (const char *line = summary; *line; line = strchr(line, '\n') + 1, lines++)
        ck_assert_msg(strcspn(line, "\n") <= SHEET_COLUMNS, "too wide:\n%s", summary);
    ck_assert_msg(lines <= SCREEN_LINES, "too long:\n%s", summary);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, rates_follow_from_counts);
    tcase_add_test(tests, pauses_and_utilisation_follow_from_the_ledger);
    tcase_add_test(tests, each_command_has_its_own_answers);
    tcase_add_test(tests, a_failed_run_has_no_answers);
    tcase_add_test(tests, a_run_of_no_cycles_has_no_rates);
    tcase_add_test(tests, bytes_that_are_not_utf8_are_escaped);
    tcase_add_test(tests, the_summary_gives_figures_with_their_units);
    tcase_add_test(tests, an_unchecked_run_does_not_claim_to_be_free_of_violations);
    tcase_add_loop_test(tests, the_fullest_summary_fits_a_screen, 0, 2);
}
