/* Many TLB misses at once, by one core's strands and by the accelerator. A miss must take far longer than all else. */
#include "models/isa/relocation.h"
#include "workloads/microbenchmarks/harness.h"

SETTING(strands, "machine.strands_per_core");
SETTING(page_bytes, "machine.tlb.page_size");
SETTING(miss_cycles, "machine.tlb.miss_latency");

enum {
    STARTING_MISSES = 8, /* more than a strand has before it is ready */
    OBJECTS = 64,
    HEAP_PAGE_SHIFT = 13,
};

static uint64_t start_cycle, served_at_once;

static void miss_with_the_rest(uint64_t index)
{
    uint64_t page = HEAP_BASE + index * page_bytes.value;
    sleep_until(start_cycle);
    if (time_translation(page) < miss_cycles.value * 3 / 2)
        __atomic_add_fetch(&served_at_once, 1, __ATOMIC_SEQ_CST);
}

static void unit_write(enum accelerator_register name, uint64_t value)
{
    extended_order(OP3_ACCELERATOR, ACCELERATOR_WRITE, name, value, 0);
}

/* Each object has a page to itself. The first miss, on the roots' page, is left out. */
static uint64_t misses_in_series_to_mark(void)
{
    uint64_t roots = METADATA_BASE;
    for (uint64_t i = 0; i < OBJECTS; i++) {
        uint64_t object = HEAP_BASE + i * (page_bytes.value + LINE_BYTES);
        raw_store(object, 0, header_make(0, 0));
        raw_store(roots, (int64_t)(i * WORD_BYTES), object);
    }
    unit_write(ACCELERATOR_PAGE_SHIFT, HEAP_PAGE_SHIFT);
    unit_write(ACCELERATOR_MARK, 1);
    unit_write(ACCELERATOR_COLOUR, NMT_BIT);
    unit_write(ACCELERATOR_MARKING, MARKING_ON);
    unit_write(ACCELERATOR_ROOTS, roots);
    uint64_t start = current_cycle();
    unit_write(ACCELERATOR_ROOT_COUNT, OBJECTS);
    while (extended_read(OP3_ACCELERATOR, ACCELERATOR_READ, ACCELERATOR_BUSY, 0))
        continue;
    return (current_cycle() - start + miss_cycles.value / 2) / miss_cycles.value - 1;
}

void measure(void)
{
    start_cycle = current_cycle() + strands.value * STARTING_MISSES * miss_cycles.value;
    run_on_strands(miss_with_the_rest, strands.value, 0, 1);
    report("core", served_at_once, 1);
    report("accelerator", misses_in_series_to_mark(), 1);
}
