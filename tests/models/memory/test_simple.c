#include "tests/models/rig.h"

enum {
    CONTROLLER = 50,
    PRECHARGE = 13,
    ACTIVATE = 17,
    COLUMN = 19,
    BURST = 8,
    ROW_BYTES = 1024,
    QUEUE_ENTRIES = 6,
    ROW_HIT = CONTROLLER + COLUMN + BURST,
    START = 100000,
};

static struct dram dram;

static void make_dram(unsigned channels, unsigned banks)
{
    rig_init(format("machine.dram.model=simple machine.dram.channels=%u machine.dram.banks=%u machine.dram.row_size=%d "
                    "machine.dram.controller_latency=%d machine.dram.precharge=%d machine.dram.activate=%d "
                    "machine.dram.column=%d machine.dram.burst=%d machine.dram.write_queue_entries=%d",
                    channels, banks, ROW_BYTES, CONTROLLER, PRECHARGE, ACTIVATE, COLUMN, BURST, QUEUE_ENTRIES));
    dram_init(&dram, &rig.hardware.context);
    rig.hardware.context.counters = (struct counters){0};
}

static uint64_t latency_at(uint64_t cycle, uint64_t address, uint64_t bytes)
{
    return dram_read(&dram, address, bytes, cycle) - cycle;
}

START_TEST(a_row_is_closed_open_or_in_the_way)
{
    make_dram(1, 1);
    assert_equal(latency_at(START, 0, 8), ROW_HIT + ACTIVATE);
    assert_equal(latency_at(START + 1000, ROW_BYTES - 8, 8), ROW_HIT);
    assert_equal(latency_at(START + 2000, ROW_BYTES, 8), ROW_HIT + PRECHARGE + ACTIVATE);
    assert_equal(dram_write(&dram, ROW_BYTES + 56, 16, START + 3000), START + 3000 + ROW_HIT + BURST);
    assert_equal(COUNTED(dram_reads), 3);
    assert_equal(COUNTED(dram_writes), 2);
    assert_equal(COUNTED(dram_row_hits), 3);
}

START_TEST(banks_open_rows_at_the_same_time)
{
    make_dram(1, 2);
    assert_equal(latency_at(START, 0, 8), ROW_HIT + ACTIVATE);
    assert_equal(latency_at(START, ROW_BYTES, 8), ROW_HIT + ACTIVATE + BURST);
    assert_equal(latency_at(START + 1000, 0, 8), ROW_HIT);

    make_dram(1, 1);
    latency_at(START, 0, 8);
    assert_equal(latency_at(START, ROW_BYTES, 8), ACTIVATE + BURST + PRECHARGE + ACTIVATE + ROW_HIT);
}

START_TEST(streams_a_power_of_two_apart_share_a_bank_only_by_chance)
{
    const uint64_t banks = 8;
    const uint64_t rows = 400;
    make_dram(1, (unsigned)banks);
    uint64_t distance = banks * ROW_BYTES << _i;
    uint64_t conflicts = 0;
    uint64_t cycle = START;
    for (uint64_t address = 0; address < rows * banks * ROW_BYTES; address += banks * ROW_BYTES) {
        latency_at(cycle += 1000, address, 8);
        latency_at(cycle += 1000, address + distance, 8);
        conflicts += latency_at(cycle += 1000, address, 8) != ROW_HIT;
    }
    ck_assert_uint_gt(conflicts, rows / banks / 2);
    ck_assert_uint_lt(conflicts, rows / banks * 2);
}

START_TEST(each_channel_moves_a_line_a_burst)
{
    unsigned channels = (unsigned)_i;
    uint64_t lines = 40 * ROW_BYTES / LINE_BYTES;
    make_dram(channels, 8);
    uint64_t cycles = latency_at(START, 0, lines * channels * LINE_BYTES);
    ck_assert_uint_ge(cycles, CONTROLLER + ACTIVATE + COLUMN + lines * BURST);
    ck_assert_uint_le(cycles, CONTROLLER + ACTIVATE + COLUMN + lines * BURST * 21 / 20);
    assert_equal(COUNTED(dram_row_hits), (lines - 40) * channels);
}

START_TEST(a_request_does_not_wait_for_later_ones)
{
    make_dram(1, 1);
    latency_at(START, 0, 8);
    latency_at(START + 2000, 0, ROW_BYTES);
    assert_equal(latency_at(START + 1000, 0, 8), ROW_HIT);
}

START_TEST(a_writer_is_held_only_by_a_full_queue)
{
    make_dram(1, 1);
    uint64_t cycle = START;
    for (unsigned i = 0; i < 200; i++) {
        uint64_t before = cycle;
        cycle = dram_posted(&dram, cycle, dram_write(&dram, 0, LINE_BYTES, cycle));
        if (i < QUEUE_ENTRIES || i >= 100)
            assert_equal(cycle - before, i < QUEUE_ENTRIES ? 0 : BURST);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_row_is_closed_open_or_in_the_way);
    tcase_add_test(tests, banks_open_rows_at_the_same_time);
    tcase_add_loop_test(tests, streams_a_power_of_two_apart_share_a_bank_only_by_chance, 0, 12);
    tcase_add_loop_test(tests, each_channel_moves_a_line_a_burst, 1, 5);
    tcase_add_test(tests, a_request_does_not_wait_for_later_ones);
    tcase_add_test(tests, a_writer_is_held_only_by_a_full_queue);
}
