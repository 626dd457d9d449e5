/* Lines that another core's L1D holds. Needs two cores. */
#include "workloads/microbenchmarks/harness.h"
#include "workloads/runtime/fence.h"

static uint64_t line;

static void write_line(uint64_t index)
{
    field_store(WORD_BYTES, line, 0, index);
}

static uint64_t line_modified_by_peer(void)
{
    line = fresh_memory(LINE_BYTES);
    run_on_strands(write_line, 1, 1, 1);
    return line;
}

static uint64_t time_transfer(uint64_t unused)
{
    (void)unused;
    return time_translated_load(line_modified_by_peer());
}

static uint64_t time_upgrade(uint64_t unused)
{
    (void)unused;
    uint64_t address = line_modified_by_peer();
    touch(address);
    store_load_fence();
    uint64_t cycles;
    TIME(cycles, address, "stx %%g0, [%2]\n membar #StoreLoad");
    return cycles;
}

void measure(void)
{
    report("transfer", median(time_transfer, 0), 1);
    report("upgrade", median(time_upgrade, 0), 1);
}
