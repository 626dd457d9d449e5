#include "models/cache/tlb.h"

#include <stdlib.h>

void tlb_init(struct tlb *tlb, uint64_t entries, uint64_t page_bytes)
{
    *tlb = (struct tlb){
        .entries = must_allocate(entries, sizeof *tlb->entries),
        .flights = must_allocate(entries, sizeof *tlb->flights),
        .entry_count = entries,
        .page_shift = (unsigned)__builtin_ctzll(page_bytes),
    };
    for (uint64_t i = 0; i < entries; i++)
        tlb->entries[i].page = NEVER;
}

void tlb_release(struct tlb *tlb)
{
    free(tlb->entries);
    free(tlb->flights);
}

static uint32_t choose_victim(const struct tlb *tlb)
{
    for (uint32_t i = 0; i < tlb->entry_count; i++)
        if (!tlb->entries[i].used)
            return i;
    return 0; /* a TLB of one entry */
}

struct tlb_outcome tlb_search(struct tlb *tlb, uint64_t page, uint32_t *guess)
{
    uint32_t index = tlb->entries[*guess].page == page ? *guess : 0;
    while (index < tlb->entry_count && tlb->entries[index].page != page)
        index++;
    struct tlb_outcome outcome = {.missed = index == tlb->entry_count};
    if (outcome.missed)
        index = choose_victim(tlb);
    *guess = index;

    struct tlb_entry *entry = &tlb->entries[index];
    if ((outcome.missed || !entry->used) && ++tlb->used_count >= tlb->entry_count) {
        for (uint64_t i = 0; i < tlb->entry_count; i++)
            tlb->entries[i].used = false;
        tlb->used_count = 1;
        outcome.cleared_used_bits = true;
    }
    *entry = (struct tlb_entry){page, true};
    return outcome;
}

bool tlb_holds(const struct tlb *tlb, uint64_t address)
{
    for (uint64_t i = 0; i < tlb->entry_count; i++)
        if (tlb->entries[i].page == address >> tlb->page_shift)
            return true;
    return false;
}

uint64_t tlb_invalidate(struct tlb *tlb, uint64_t start, uint64_t bytes)
{
    uint64_t dropped = 0;
    for (struct tlb_entry *entry = tlb->entries; bytes && entry < tlb->entries + tlb->entry_count; entry++) {
        if (entry->page < start >> tlb->page_shift || entry->page > (start + bytes - 1) >> tlb->page_shift)
            continue;
        tlb->used_count -= entry->used;
        *entry = (struct tlb_entry){NEVER, false};
        dropped++;
    }
    return dropped;
}
