#include "models/cache/l1.h"

#include <stdlib.h>

void l1_init(struct l1 *l1, uint64_t size_bytes, uint64_t ways, uint64_t tlb_entries, uint64_t page_bytes)
{
    uint64_t line_count = size_bytes / LINE_BYTES;
    l1->accesses = 0;
    l1->lines = must_allocate(line_count, sizeof *l1->lines);
    l1->ways = ways;
    l1->set_mask = line_count / ways - 1;
    for (uint64_t i = 0; i < line_count; i++)
        l1_invalidate(&l1->lines[i]);
    l1_invalidate(&l1->never_matches);
    l1_drop_hints(l1);
    tlb_init(&l1->tlb, tlb_entries, page_bytes);
}

void l1_release(struct l1 *l1)
{
    free(l1->lines);
    tlb_release(&l1->tlb);
}

void l1_drop_hints(struct l1 *l1)
{
    for (unsigned i = 0; i < L1_HINTS; i++)
        l1->hints[i] = &l1->never_matches;
}
