/* Accesses that go straight to DRAM's channel 0, at places that are known under the plain mapping. */
#ifndef WORKLOADS_MICROBENCHMARKS_DRAM_ACCESS_H
#define WORKLOADS_MICROBENCHMARKS_DRAM_ACCESS_H

#include "workloads/microbenchmarks/harness.h"

SETTING(channels, "machine.dram.channels");
SETTING(ranks, "machine.dram.ranks");
SETTING(banks, "machine.dram.banks");
SETTING(row_bytes, "machine.dram.row_size");

/* Banks are numbered through the channel: consecutive ones are in different groups, and rank 1 follows rank 0. */
static inline uint64_t dram_address(uint64_t bank, uint64_t row, uint64_t column)
{
    uint64_t all_banks = ranks.value * banks.value;
    uint64_t first_row = HEAP_BASE / (channels.value * all_banks * row_bytes.value) + 1;
    return (((first_row + row) * all_banks + bank) * row_bytes.value + column * LINE_BYTES) * channels.value;
}

struct timed_access {
    uint64_t start_cycle, end_cycle;
};

/* Not inline, so that every caller runs the same instructions, and a store starts as far in as a load. */
__attribute__((noinline, unused)) static struct timed_access time_uncached_load(uint64_t address)
{
    uint64_t start_cycle = current_cycle();
    uncached_load(address);
    return (struct timed_access){start_cycle, current_cycle()};
}

__attribute__((noinline, unused)) static struct timed_access time_uncached_store(uint64_t address)
{
    uint64_t start_cycle = current_cycle();
    uncached_store(address, 0);
    return (struct timed_access){start_cycle, current_cycle()};
}

static inline uint64_t uncached_load_cycles(uint64_t address)
{
    struct timed_access access = time_uncached_load(address);
    return access.end_cycle - access.start_cycle;
}

#endif
