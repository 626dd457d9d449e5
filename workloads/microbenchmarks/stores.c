/* The store buffer. Every store misses the L1D and hits the L2. */
#include "workloads/microbenchmarks/harness.h"
#include "workloads/runtime/fence.h"

SETTING(l1d_bytes, "machine.l1d.size");

enum {
    MOST_STORES = 32
};

/* Lines that only the L2 has, in a page that the TLB has. */
static uint64_t lines_in_l2(void)
{
    uint64_t lines = fresh_memory(MOST_STORES * (uint64_t)LINE_BYTES);
    uint64_t others = fresh_memory(l1d_bytes.value * 2);
    for (uint64_t i = 0; i < MOST_STORES; i++)
        touch(lines + i * LINE_BYTES);
    for (uint64_t offset = 0; offset < l1d_bytes.value * 2; offset += LINE_BYTES)
        touch(others + offset);
    translate(lines);
    store_load_fence();
    return lines;
}

static uint64_t time_miss(uint64_t unused)
{
    (void)unused;
    uint64_t lines = lines_in_l2();
    uint64_t cycles;
    TIME(cycles, lines, "stx %%g0, [%2]");
    return cycles;
}

static uint64_t time_fenced_misses(uint64_t unused)
{
    (void)unused;
    uint64_t lines = lines_in_l2();
    uint64_t cycles;
    TIME(cycles, lines, "stx %%g0, [%2]\n stx %%g0, [%2 + 64]\n membar #StoreLoad");
    return cycles;
}

static uint64_t time_forwarded_load(uint64_t unused)
{
    (void)unused;
    uint64_t lines = lines_in_l2();
    uint64_t cycles;
    TIME(cycles, lines, "stx %%g0, [%2]\n ldx [%2], %1\n add %1, 1, %1");
    return cycles - 2;
}

static uint64_t time_load_beside_store(uint64_t unused)
{
    (void)unused;
    uint64_t lines = lines_in_l2();
    uint64_t cycles;
    TIME(cycles, lines, "stx %%g0, [%2]\n ldx [%2 + 8], %%g0");
    return cycles;
}

/* The stores that issue before one stalls. A turn of the loop is far shorter than the wait for the L2. */
static uint64_t count_entries(uint64_t unused)
{
    (void)unused;
    uint64_t lines = lines_in_l2();
    uint64_t shortest = UINT64_MAX;
    for (uint64_t count = 0; count < MOST_STORES; count++) {
        uint64_t cycles;
        TIME(cycles, lines + count * LINE_BYTES, "stx %%g0, [%2]");
        if (cycles > shortest)
            return count;
        shortest = cycles;
    }
    return MOST_STORES;
}

void measure(void)
{
    report("miss", median(time_miss, 0), 1);
    report("fenced", median(time_fenced_misses, 0), 1);
    report("forwarded", median(time_forwarded_load, 0), 1);
    report("beside", median(time_load_beside_store, 0), 1);
    report("entries", median(count_entries, 0), 1);
}
