/* A walk of the page table whose last line is in the L2, and one whose last line is in DRAM. */
#include "workloads/microbenchmarks/harness.h"

SETTING(page_bytes, "machine.tlb.page_size");

static uint64_t lines_used;

/* Of the first page that a line of the table maps, which no walk has read. */
static uint64_t unwalked_page(void)
{
    return HEAP_BASE + lines_used++ * LINE_WORDS * page_bytes.value;
}

static uint64_t time_warm_walk(uint64_t unused)
{
    (void)unused;
    uint64_t page = unwalked_page();
    translate(page);
    return time_translation(page + page_bytes.value);
}

static uint64_t time_cold_walk(uint64_t unused)
{
    (void)unused;
    open_other_rows();
    return time_translation(unwalked_page());
}

void measure(void)
{
    report("warm", median(time_warm_walk, 0), 1);
    report("cold", median(time_cold_walk, 0), 1);
}
