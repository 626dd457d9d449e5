/* One strand reads one line over and over. Only a refresh makes a read slower than a row hit. */
#include "workloads/microbenchmarks/dram_access.h"

enum {
    /* More than the cycles of a turn of the loop, so that a read comes in every cycle before some refresh. */
    REFRESHES = 512,
};

static uint64_t time_read(uint64_t address)
{
    return uncached_load_cycles(address);
}

static struct timed_access next_slow_read(uint64_t address, uint64_t hit_cycles)
{
    for (;;) {
        struct timed_access access = time_uncached_load(address);
        if (access.end_cycle - access.start_cycle > hit_cycles)
            return access;
    }
}

static uint64_t total_cycles, longest_cycles;

__attribute__((noinline)) static void watch_refreshes(uint64_t address, uint64_t hit_cycles, uint64_t count)
{
    struct timed_access access = next_slow_read(address, hit_cycles);
    uint64_t first_cycle = access.end_cycle;
    longest_cycles = 0;
    for (uint64_t round = 0; round < count; round++) {
        sleep_until(access.end_cycle + REFRESHES + round);
        access = next_slow_read(address, hit_cycles);
        if (access.end_cycle - access.start_cycle > longest_cycles)
            longest_cycles = access.end_cycle - access.start_cycle;
    }
    total_cycles = access.end_cycle - first_cycle;
}

void measure(void)
{
    uint64_t address = dram_address(0, 0, 0);
    uint64_t hit_cycles = median(time_read, address);
    /* The first call fetches the code, which may close the row too. */
    for (uint64_t calls = opaque(2); calls--;) {
        uncached_load(address);
        watch_refreshes(address, hit_cycles, calls ? SAMPLES : REFRESHES);
    }
    report("interval", total_cycles, REFRESHES);
    report("longest", longest_cycles - hit_cycles, 1);
}
