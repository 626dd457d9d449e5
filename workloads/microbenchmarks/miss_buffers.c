/* How many of a burst of prefetches the L2 takes. DRAM must be so slow that none arrives before the last is sent. */
#include "workloads/microbenchmarks/harness.h"
#include "workloads/runtime/prefetch.h"

enum {
    BURST_LINES = 1024,
    SETTLING_CYCLES = 1000000,
    SLOWER_THAN_A_HIT_CYCLES = 5000,
};

static uint64_t count_taken(uint64_t unused)
{
    (void)unused;
    uint64_t lines = fresh_memory(BURST_LINES * LINE_BYTES);
    translate(lines);
#pragma GCC unroll 16
    for (uint64_t i = 0; i < BURST_LINES; i++)
        prefetch_line(lines + i * LINE_BYTES, 0);
    sleep_until(current_cycle() + SETTLING_CYCLES);
    uint64_t taken = 0;
    for (uint64_t i = 0; i < BURST_LINES; i++)
        taken += time_load(lines + i * LINE_BYTES) < SLOWER_THAN_A_HIT_CYCLES;
    return taken;
}

void measure(void)
{
    report("buffers", median(count_taken, 0), 1);
}
