/*
 * A write that waits in the queue answers a read sooner than an open row does. So a strand can count how many lines it
 * writes before the first has left. Needs no refresh, and a precharge that lasts until the queue has been filled.
 */
#include "workloads/microbenchmarks/dram_access.h"

enum {
    MOST_LINES = 8192,
    BUSY_BANK = 1,
    HEAD_START_CYCLES = 200,
};

static uint64_t forwarded_cycles;
static uint64_t batch_lines;

/* Leaves the queue empty. */
static uint64_t count_batch(uint64_t unused)
{
    (void)unused;
    uint64_t lines = 0;
    do
        uncached_store(dram_address(0, 0, lines++), 0);
    while (uncached_load_cycles(dram_address(0, 0, 0)) <= forwarded_cycles && lines < MOST_LINES);
    return lines;
}

static void count_beside_a_read(uint64_t index)
{
    static uint64_t row;
    if (index == 1) {
        uncached_load(dram_address(BUSY_BANK, ++row, 0));
    } else {
        sleep_until(current_cycle() + HEAD_START_CYCLES);
        batch_lines = count_batch(0);
    }
}

static uint64_t count_busy_batch(uint64_t unused)
{
    (void)unused;
    run_on_strands(count_beside_a_read, 2, 0, 1);
    return batch_lines;
}

static uint64_t time_command(uint64_t unused)
{
    (void)unused;
    struct timed_access access = time_uncached_store(dram_address(0, 0, 0));
    return access.end_cycle - access.start_cycle;
}

static uint64_t time_read(uint64_t unused)
{
    (void)unused;
    return uncached_load_cycles(dram_address(0, 0, 0));
}

void measure(void)
{
    uint64_t command_cycles = median(time_command, 0);
    forwarded_cycles = median(time_read, 0);
    report("forwarded", forwarded_cycles - command_cycles, 1);
    report("batch", median(count_batch, 0), 1);
    report("entries", median(count_busy_batch, 0), 1);
}
