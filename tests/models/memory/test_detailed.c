/* The detailed model. Each rule is shown to hold a request that comes a cycle early, and not one that comes on time. */
#include <stdlib.h>

#include "tests/models/rig.h"

/* All differ, and each is the longest rule in the case that tests it. */
enum {
    CONTROLLER = 50,
    PRECHARGE = 13,
    ACTIVATE = 37,
    COLUMN = 19,
    WRITE_COLUMN = 16,
    BURST = 4,
    ROW_ACTIVE = 61,
    READ_TO_PRECHARGE = 11,
    WRITE_RECOVERY = 23,
    COLUMN_GAP = 5,
    COLUMN_GAP_IN_GROUP = 8,
    ACTIVATE_GAP = 9,
    ACTIVATE_GAP_IN_GROUP = 14,
    WINDOW = 47,
    WRITE_TO_READ = 6,
    WRITE_TO_READ_IN_GROUP = 12,
    TURNAROUND = 3,
    REFRESH = 300,
    INTERVAL = 100000,
    ENTRIES = 6,
    BATCH = 3,

    ROW_BYTES = 1024,
    BANKS = 8,
    OTHER_GROUP = 1,
    GROUPS = 4, /* so this bank is in the group of bank 0 */
    OTHER_RANK = BANKS,

    HIT = CONTROLLER + COLUMN + BURST,
    MISS = HIT + PRECHARGE + ACTIVATE,
    FORWARDED = CONTROLLER + BURST,
    START = 10000,
    REFRESH_DUE = INTERVAL - PRECHARGE - REFRESH,
};

static struct dram dram;

static uint64_t address_of(uint64_t bank, uint64_t row, uint64_t column)
{
    return (row * 2 * BANKS + bank) * ROW_BYTES + column * LINE_BYTES;
}

static uint64_t read_at(uint64_t cycle, uint64_t address)
{
    return dram_read(&dram, address, LINE_BYTES, cycle) - cycle;
}

static uint64_t write_at(uint64_t cycle, uint64_t address)
{
    return dram_write(&dram, address, LINE_BYTES, cycle) - cycle;
}

static void make_idle_dram(const char *settings)
{
    rig_init(format("machine.dram.channels=1 %s", settings));
    rig.hardware.context.scheduler->now = 0;
    dram_init(&dram, &rig.hardware.context);
    rig.hardware.context.counters = (struct counters){0};
}

/* Row 0 of every bank is open. */
static void make_dram(const char *settings)
{
#define D " machine.dram."
    make_idle_dram(
        format(D "ranks=2" D "banks=%d" D "bank_groups=%d" D "row_size=%d" D "mapping=plain" D "controller_latency=%d" D
                 "precharge=%d" D "activate=%d" D "column=%d" D "write_column=%d" D "burst=%d" D "row_active=%d" D
                 "read_to_precharge=%d" D "write_recovery=%d" D "column_gap=%d" D "column_gap_in_group=%d" D
                 "activate_gap=%d" D "activate_gap_in_group=%d" D "four_activate_window=%d" D "write_to_read=%d" D
                 "write_to_read_in_group=%d" D "turnaround=%d" D "refresh=%d" D "refresh_interval=%d" D
                 "write_queue_entries=%d" D "write_batch=1 %s",
               BANKS, GROUPS, ROW_BYTES, CONTROLLER, PRECHARGE, ACTIVATE, COLUMN, WRITE_COLUMN, BURST, ROW_ACTIVE,
               READ_TO_PRECHARGE, WRITE_RECOVERY, COLUMN_GAP, COLUMN_GAP_IN_GROUP, ACTIVATE_GAP, ACTIVATE_GAP_IN_GROUP,
               WINDOW, WRITE_TO_READ, WRITE_TO_READ_IN_GROUP, TURNAROUND, REFRESH, INTERVAL, ENTRIES, settings));
#undef D
    for (uint64_t bank = 0; bank < 2 * BANKS; bank++)
        assert_equal(read_at(200 * bank, address_of(bank, 0, 0)), HIT + ACTIVATE);
    rig.hardware.context.counters = (struct counters){0};
}

/* The first access is to bank 0. The second is a read, which is free to go `gap` cycles later. */
static const struct rule_case {
    bool first_writes;
    uint64_t first_row, bank, row, gap;
} rules[] = {
    {false, 0, OTHER_GROUP, 0, COLUMN_GAP},
    {false, 0, GROUPS, 0, COLUMN_GAP_IN_GROUP},
    {false, 0, OTHER_RANK, 0, BURST + TURNAROUND},
    {false, 0, 0, 1, READ_TO_PRECHARGE},
    {false, 1, 0, 2, PRECHARGE + ROW_ACTIVE},
    {false, 1, OTHER_GROUP, 1, ACTIVATE_GAP},
    {false, 1, GROUPS, 1, ACTIVATE_GAP_IN_GROUP},
    {false, 1, OTHER_RANK, 1, BURST + TURNAROUND},
    {true, 0, OTHER_GROUP, 0, WRITE_COLUMN + BURST + WRITE_TO_READ},
    {true, 0, GROUPS, 0, WRITE_COLUMN + BURST + WRITE_TO_READ_IN_GROUP},
    {true, 0, OTHER_RANK, 0, WRITE_COLUMN + BURST + TURNAROUND - COLUMN},
    {true, 0, 0, 1, WRITE_COLUMN + BURST + WRITE_RECOVERY},
};

START_TEST(a_read_keeps_its_distance)
{
    const struct rule_case *rule = &rules[_i];
    for (uint64_t early = 0; early <= 1; early++) {
        make_dram("");
        (rule->first_writes ? write_at : read_at)(START, address_of(0, rule->first_row, 0));
        assert_equal(read_at(START + rule->gap - early, address_of(rule->bank, rule->row, 1)),
                     (rule->row ? MISS : HIT) + early);
    }
}

/* The write's own time shows in when its row can be closed. */
START_TEST(a_write_waits_for_the_bus_to_turn)
{
    const uint64_t gap = COLUMN + BURST + TURNAROUND - WRITE_COLUMN;
    for (uint64_t early = 0; early <= 1; early++) {
        make_dram("");
        read_at(START, address_of(OTHER_GROUP, 0, 0));
        write_at(START + gap - early, address_of(0, 0, 0));
        assert_equal(read_at(START + gap + WRITE_COLUMN + BURST + WRITE_RECOVERY - early, address_of(0, 1, 0)),
                     MISS + early);
    }
}

START_TEST(a_fifth_activation_waits_for_the_window)
{
    for (uint64_t early = 0; early <= 1; early++) {
        make_dram("");
        for (uint64_t bank = 0; bank < 4; bank++)
            assert_equal(read_at(START + bank * ACTIVATE_GAP, address_of(bank, 1, 0)), MISS);
        assert_equal(read_at(START + WINDOW - early, address_of(4, 1, 0)), MISS + early);
    }
}

START_TEST(an_activation_goes_before_four_others_only_outside_their_window)
{
    for (uint64_t late = 0; late <= 1; late++) {
        make_dram("");
        for (uint64_t bank = 0; bank < 4; bank++)
            read_at(START + bank * ACTIVATE_GAP, address_of(bank, 1, 0));
        uint64_t cycle = START + 3 * ACTIVATE_GAP - WINDOW + late;
        assert_equal(cycle + read_at(cycle, address_of(5, 1, 0)), (late ? START + WINDOW : cycle) + MISS);
    }
}

START_TEST(a_refresh_closes_the_rows_of_one_rank_and_holds_it)
{
    const uint64_t last_cycle = REFRESH_DUE - READ_TO_PRECHARGE - CONTROLLER;
    const uint64_t free_cycle = INTERVAL - CONTROLLER;
    for (uint64_t off = 0; off <= 1; off++) {
        make_dram("");
        assert_equal(read_at(last_cycle + off, 0), off ? free_cycle - last_cycle - 1 + HIT + ACTIVATE : HIT);
        make_dram("");
        assert_equal(read_at(free_cycle - off, 0), HIT + ACTIVATE + off);
        assert_equal(read_at(free_cycle - REFRESH / 2, address_of(OTHER_RANK, 0, 0)), HIT + ACTIVATE);
        assert_equal(read_at(free_cycle + INTERVAL / 2 - off, address_of(OTHER_RANK, 0, 0)), HIT + ACTIVATE + off);
    }
}

START_TEST(a_row_hit_overtakes_a_miss_if_it_does_not_delay_it)
{
    const uint64_t last_cycle = START + PRECHARGE + ROW_ACTIVE - READ_TO_PRECHARGE;
    for (uint64_t late = 0; late <= 1; late++) {
        make_dram("");
        read_at(START, address_of(0, 1, 0));
        assert_equal(read_at(START, address_of(0, 2, 0)), PRECHARGE + ROW_ACTIVE + MISS);
        uint64_t done = last_cycle + late + read_at(last_cycle + late, address_of(0, 1, 1));
        assert_equal(done, late ? START + 2 * (PRECHARGE + ROW_ACTIVE) + MISS : last_cycle + HIT);
        assert_equal(COUNTED(dram_row_hits), !late);
    }
}

START_TEST(a_request_does_not_wait_for_later_ones)
{
    make_dram("");
    assert_equal(read_at(START + 200, address_of(0, 0, 1)), HIT);
    assert_equal(read_at(START + 400, address_of(0, 2, 0)), MISS);
    assert_equal(read_at(START, address_of(0, 1, 0)), MISS);
    assert_equal(COUNTED(dram_activates), 3); /* row 0 must be opened again */
    assert_equal(read_at(START + 380, address_of(0, 2, 1)), MISS);
}

START_TEST(writes_wait_for_a_batch_and_answer_reads_meanwhile)
{
    make_dram(format("machine.dram.write_batch=%d", BATCH));
    uint64_t cycle = START;
    for (uint64_t i = 0; i < BATCH - 1; i++) {
        assert_equal(write_at(cycle += 1000, address_of(0, 1, i)), CONTROLLER);
        assert_equal(write_at(cycle += 1000, address_of(0, 1, i)), CONTROLLER);
        assert_equal(read_at(cycle += 1000, address_of(0, 1, 0)), FORWARDED);
    }
    assert_equal(COUNTED(dram_queue_hits), 2 * (BATCH - 1));
    write_at(cycle += 1000, address_of(0, 1, BATCH));
    assert_equal(read_at(cycle + 1000, address_of(0, 1, 0)), HIT);
    assert_equal(COUNTED(dram_write_batches), 1);
}

START_TEST(a_batch_gathers_the_writes_of_each_row)
{
    make_dram("");
    for (uint64_t i = 0; i < ENTRIES; i++)
        write_at(START, address_of(0, 1 + i % 2, i));
    assert_equal(COUNTED(dram_write_batches), 1);
    assert_equal(COUNTED(dram_activates), 2);
}

START_TEST(a_write_waits_only_for_a_full_queue)
{
    make_dram("");
    for (uint64_t i = 0; i < 2 * ENTRIES; i++)
        assert_equal(write_at(START, address_of(0, 1, i)),
                     CONTROLLER + (i < ENTRIES ? 0 : PRECHARGE + ACTIVATE + (i - ENTRIES) * COLUMN_GAP_IN_GROUP));
}

START_TEST(a_write_does_not_wait_for_a_queue_that_fills_later)
{
    make_dram("");
    for (uint64_t i = 0; i < 2 * ENTRIES; i++)
        write_at(START + 1000, address_of(0, 1, i));
    assert_equal(write_at(START, address_of(1, 1, 0)), CONTROLLER);
}

START_TEST(groups_in_any_order_fill_a_busy_bus)
{
    const uint64_t count = 400;
    make_dram("");
    unsigned short seed[3] = {1, 2, 3};
    uint64_t cycles = 0;
    for (uint64_t i = 0; i < count; i++)
        cycles = later(cycles, read_at(START, address_of((uint64_t)nrand48(seed) % GROUPS, 0, 0)));
    ck_assert_uint_ge(cycles, HIT + (count - 1) * COLUMN_GAP);
    ck_assert_uint_le(cycles, HIT + count * COLUMN_GAP * 105 / 100); /* in their own order they would take 15% more */
}

/* 2.5 ns is 3.5 cycles at the first clock, and under one at the last. Both models. */
START_TEST(bandwidth_does_not_depend_on_the_core_clock)
{
    const uint64_t lines = 2000;
    const uint64_t megahertz = (uint64_t[]){1400, 3330, 300}[_i / 2];
    make_idle_dram(format("machine.dram.device=ddr4-3200 machine.clock=%dMHz %s", (int)megahertz,
                          _i % 2 ? "machine.dram.model=simple" : "machine.dram.refresh_interval=0"));
    double nanoseconds = (double)dram_read(&dram, 0, lines * LINE_BYTES, 0) * 1000 / (double)megahertz;
    ck_assert_double_eq_tol(nanoseconds, 20 + 2 * 13.75 + 2.5 * (double)lines, 20);
}

START_TEST(only_a_map_with_the_groups_low_streams_at_the_peak)
{
    const uint64_t lines = 64;
    const bool has_groups_low = _i >= 2;
    make_idle_dram(format("machine.dram.device=ddr4-3200 machine.clock=1.6GHz machine.dram.mapping=%s",
                          (const char *[]){"plain", "hashed", "groups-low", "hashed-groups-low"}[_i]));
    dram_read(&dram, 0, lines * LINE_BYTES, 0);
    assert_equal(COUNTED(dram_activates), has_groups_low ? 4 : 1);
    uint64_t first_cycles = read_at(2000, 0);
    assert_equal(dram_read(&dram, 0, lines * LINE_BYTES, 3000) - 3000,
                 first_cycles + (lines - 1) * (has_groups_low ? 4 : 8));
}

START_TEST(an_access_longer_than_the_devices_refresh_interval_still_ends)
{
    make_idle_dram("machine.dram.activate=10000 machine.dram.precharge=10000 machine.dram.burst=10000");
    assert_equal(read_at(0, 0), 56 + 10000 + 17 + 10000);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_read_keeps_its_distance, 0, sizeof rules / sizeof *rules);
    tcase_add_test(tests, a_write_waits_for_the_bus_to_turn);
    tcase_add_test(tests, a_fifth_activation_waits_for_the_window);
    tcase_add_test(tests, an_activation_goes_before_four_others_only_outside_their_window);
    tcase_add_test(tests, a_refresh_closes_the_rows_of_one_rank_and_holds_it);
    tcase_add_test(tests, a_row_hit_overtakes_a_miss_if_it_does_not_delay_it);
    tcase_add_test(tests, a_request_does_not_wait_for_later_ones);
    tcase_add_test(tests, writes_wait_for_a_batch_and_answer_reads_meanwhile);
    tcase_add_test(tests, a_batch_gathers_the_writes_of_each_row);
    tcase_add_test(tests, a_write_waits_only_for_a_full_queue);
    tcase_add_test(tests, a_write_does_not_wait_for_a_queue_that_fills_later);
    tcase_add_test(tests, groups_in_any_order_fill_a_busy_bus);
    tcase_add_loop_test(tests, bandwidth_does_not_depend_on_the_core_clock, 0, 6);
    tcase_add_loop_test(tests, only_a_map_with_the_groups_low_streams_at_the_peak, 0, 4);
    tcase_add_test(tests, an_access_longer_than_the_devices_refresh_interval_still_ends);
}
