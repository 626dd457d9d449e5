/* The data TLB's page size, reach and miss. */
#include "workloads/microbenchmarks/harness.h"

enum {
    LARGEST_PAGE_BYTES = 1 << 30,
    MOST_ENTRIES = 4096,
    PASSES = 8,
};

static uint64_t page_bytes, entries;

ALWAYS_INLINE bool misses(uint64_t address)
{
    return time_translation(address) > 1;
}

static uint64_t find_page_bytes(uint64_t page)
{
    uint64_t bytes = LINE_BYTES;
    translate(page);
    while (bytes < LARGEST_PAGE_BYTES && !misses(page + bytes))
        bytes *= 2;
    return bytes;
}

/* Whether going round some pages stops missing. Used bits are not LRU: the stack's entry takes some passes to leave. */
static bool fits(uint64_t pages, uint64_t count, uint64_t stride)
{
    /* This drops them, and those of any earlier call, from the TLB. */
    extended_order(OP3_PAGE, PAGE_UNPROTECT, pages, MOST_ENTRIES * 2 * stride, 0);
    for (uint64_t pass = 0; pass < PASSES; pass++) {
        bool missed = false;
        for (uint64_t i = 0; i < count; i++)
            missed |= misses(pages + i * stride);
        if (!missed)
            return true;
    }
    return false;
}

static uint64_t find_entries(uint64_t pages)
{
    uint64_t most = 1;
    while (most < MOST_ENTRIES && fits(pages, 2 * most, page_bytes))
        most *= 2;
    for (uint64_t step = most / 2; step; step /= 2)
        most += fits(pages, most + step, page_bytes) ? step : 0;
    return most;
}

/* A load that hits in the L1D, after its page has been pushed out of the TLB. */
static uint64_t time_miss(uint64_t pages)
{
    uint64_t stride = page_bytes;
    uint64_t last = pages + 2 * entries * stride;
    touch(pages);
    for (uint64_t page = pages + stride; page <= last; page += stride)
        translate(page);
    return time_load(pages);
}

void measure(void)
{
    /* Aligned to any page, which fresh_memory is not. This program has no other data. */
    uint64_t pages = HEAP_BASE;
    page_bytes = find_page_bytes(pages);
    entries = find_entries(pages);
    report("page_bytes", page_bytes, 1);
    report("reach_bytes", entries * page_bytes, 1);
    report("miss", median(time_miss, pages), 1);
}
