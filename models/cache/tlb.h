/*
 * A fully associative TLB. Translation is the identity, so it only costs time (walk.h). A hit sets the entry's used
 * bit, a miss replaces the first entry without one, and all are cleared when the last is set.
 */
#ifndef MODELS_CACHE_TLB_H
#define MODELS_CACHE_TLB_H

#include "models/cache/flight.h"

enum {
    TLB_GUESSES = 256
};

struct tlb_entry {
    uint64_t page;
    bool used;
};

struct tlb {
    struct tlb_entry *entries;
    struct flight *flights;    /* by entry */
    uint64_t last_ready_cycle; /* of all those */
    uint64_t entry_count, used_count;
    unsigned page_shift;
    uint32_t guesses[TLB_GUESSES]; /* where a page with this hash was last found */
};

struct tlb_outcome {
    bool missed;
    /* Until this is next true, looking the same page up again would hit and change nothing, and may be skipped. */
    bool cleared_used_bits;
};

void tlb_init(struct tlb *tlb, uint64_t entries, uint64_t page_bytes);
void tlb_release(struct tlb *tlb);
struct tlb_outcome tlb_search(struct tlb *tlb, uint64_t page, uint32_t *guess);

/* It changes nothing. */
bool tlb_holds(const struct tlb *tlb, uint64_t address);

/* Drops the entries for a range, and returns how many there were. */
uint64_t tlb_invalidate(struct tlb *tlb, uint64_t start, uint64_t bytes);

static inline uint32_t *tlb_guess(struct tlb *tlb, uint64_t page)
{
    return &tlb->guesses[page * HASH_MULTIPLIER >> 56];
}

/* If so, a look-up would change nothing. */
static inline bool tlb_is_sure_to_hit(struct tlb *tlb, uint64_t address)
{
    uint64_t page = address >> tlb->page_shift;
    const struct tlb_entry *entry = &tlb->entries[*tlb_guess(tlb, page)];
    return entry->page == page && entry->used;
}

static inline struct tlb_outcome tlb_look_up(struct tlb *tlb, uint64_t address)
{
    if (tlb_is_sure_to_hit(tlb, address))
        return (struct tlb_outcome){false, false};
    uint64_t page = address >> tlb->page_shift;
    return tlb_search(tlb, page, tlb_guess(tlb, page));
}

/* Both are for the address that was last looked up. The first says when the entry that a miss has made will arrive. */
static inline void tlb_expect(struct tlb *tlb, uint64_t address, struct flight flight)
{
    tlb->flights[*tlb_guess(tlb, address >> tlb->page_shift)] = flight;
    tlb->last_ready_cycle = later(tlb->last_ready_cycle, flight.ready_cycle);
}

static inline void tlb_await(struct tlb *tlb, uint64_t address, uint64_t *cycle)
{
    if (*cycle < tlb->last_ready_cycle)
        flight_await(&tlb->flights[*tlb_guess(tlb, address >> tlb->page_shift)], cycle);
}

#endif
