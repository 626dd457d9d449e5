/* What PREFETCH costs, and what it leaves for the load that follows. */
#include "workloads/microbenchmarks/harness.h"
#include "workloads/runtime/prefetch.h"

enum {
    LONGER_THAN_A_MISS_CYCLES = 100000
};

static uint64_t cold_line(void)
{
    uint64_t line = fresh_memory(LINE_BYTES);
    translate(line);
    open_other_rows();
    return line;
}

static uint64_t time_issue(uint64_t unused)
{
    (void)unused;
    uint64_t cycles, line = cold_line();
    TIME(cycles, line, "prefetch [%2], #n_reads");
    return cycles;
}

/* From the PREFETCH to the first use of the load's result. The load finds its line on the way. */
static uint64_t time_merged_load(uint64_t unused)
{
    (void)unused;
    uint64_t cycles, line = cold_line();
    TIME(cycles, line, "prefetch [%2], #n_reads\n .rept 8\n nop\n .endr\n ldx [%2], %1\n add %1, 1, %1");
    return cycles - 1;
}

static uint64_t time_later_load(uint64_t unused)
{
    (void)unused;
    uint64_t line = cold_line();
    prefetch_line(line, 0);
    sleep_until(current_cycle() + LONGER_THAN_A_MISS_CYCLES);
    return time_translated_load(line);
}

void measure(void)
{
    report("issue", median(time_issue, 0), 1);
    report("merged", median(time_merged_load, 0), 1);
    report("arrived", median(time_later_load, 0), 1);
}
