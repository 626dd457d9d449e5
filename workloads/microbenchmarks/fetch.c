/* The L1I and the instruction TLB, found by calling routines that only return. */
#include "workloads/microbenchmarks/harness.h"

SETTING(page_bytes, "machine.tlb.page_size");

enum {
    LARGEST_WAY_BYTES = 32 << 10,
    MOST_WAYS = 16,
    MOST_ENTRIES = 64,
    ROUTINES_BYTES = (MOST_WAYS + 2) * LARGEST_WAY_BYTES,
    PASSES = 8,
};

/* Every line is a routine. Code is decoded when it is loaded, so they cannot be written as they are needed. */
static uint64_t routines(void)
{
    uint64_t address;
    __asm__(".pushsection .text.routines, \"ax\"\n .balign %1\n"
            "1: .rept %2\n retl\n .rept 15\n nop\n .endr\n .endr\n"
            ".popsection\n"
            "set 1b, %0"
            : "=r"(address)
            : "i"(LARGEST_WAY_BYTES), "i"(ROUTINES_BYTES / LINE_BYTES));
    return address;
}

static uint64_t first_routine, rivals, rival_stride, sets_used;

ALWAYS_INLINE uint64_t time_call(uint64_t routine)
{
    uint64_t start, end;
    __asm__ volatile(".balign 64\n rd %%tick, %0\n call %2\n nop\n rd %%tick, %1"
                     : "=&r"(start), "=&r"(end)
                     : "r"(routine)
                     : "o7", "memory");
    return end - start;
}

/* Calls a routine, then its rivals, and times it again. Each call takes another set, in case this code is in one. */
static uint64_t time_recall(uint64_t unused)
{
    (void)unused;
    uint64_t routine = first_routine + sets_used++ % SAMPLES * LINE_BYTES;
    for (uint64_t i = 0, count = rivals, stride = rival_stride; i <= count; i++)
        time_call(routine + i * stride);
    return time_call(routine);
}

static uint64_t recall_cycles(uint64_t count, uint64_t stride)
{
    rivals = count;
    rival_stride = stride;
    return median(time_recall, 0);
}

static void measure_cache(uint64_t hit_cycles)
{
    uint64_t ways = 1, way_bytes = LINE_BYTES;
    while (ways <= MOST_WAYS && recall_cycles(ways, LARGEST_WAY_BYTES) <= hit_cycles)
        ways++;
    while (way_bytes < LARGEST_WAY_BYTES && recall_cycles(ways, way_bytes) <= hit_cycles)
        way_bytes *= 2;
    report("ways", ways, 1);
    report("bytes", ways * way_bytes, 1);
    report("miss", recall_cycles(ways, way_bytes) - hit_cycles, 1);
}

/* Whether going round some pages stops missing. It is aligned so that it lies in one page, which takes one entry. */
static __attribute__((noinline, aligned(1024))) bool fits(uint64_t first, uint64_t count, uint64_t stride,
                                                          uint64_t hit_cycles)
{
    for (uint64_t pass = 0; pass < PASSES; pass++) {
        bool missed = false;
        for (uint64_t i = 0; i < count; i++)
            missed |= time_call(first + i * stride) > hit_cycles;
        if (!missed)
            return true;
    }
    return false;
}

/* The L1I must hold all the routines that are called. */
static void measure_tlb(uint64_t hit_cycles)
{
    uint64_t stride = page_bytes.value + LINE_BYTES;
    uint64_t entries = 1;
    while (entries <= MOST_ENTRIES && fits(first_routine, entries, stride, hit_cycles))
        entries++;
    report("entries", entries, 1);
    report("tlb_miss", recall_cycles(2 * MOST_ENTRIES, stride) - hit_cycles, 1);
}

void measure(void)
{
    first_routine = routines();
    uint64_t hit_cycles = recall_cycles(0, LINE_BYTES);
    /* With small pages the rivals in a set would miss the TLB too, and with large ones nothing would. */
    if (page_bytes.value > ROUTINES_BYTES)
        measure_cache(hit_cycles);
    else
        measure_tlb(hit_cycles);
}
