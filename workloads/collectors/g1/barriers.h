/* The snapshot barrier before each store, and after it the barrier that queues a card for the remembered sets. */
#ifndef WORKLOADS_COLLECTORS_G1_BARRIERS_H
#define WORKLOADS_COLLECTORS_G1_BARRIERS_H

#include "workloads/spaces/plain_reads.h"
#include "workloads/spaces/software/access.h"

enum card_state {
    CARD_CLEAN,
    CARD_DIRTY, /* queued, or among the hot cards */
    CARD_YOUNG, /* its region is in every collection set, so needs no remembering */
};

/*
 * Other threads can see the store by now. Refinement cleans a card, fences and then reads it, so either this finds the
 * card clean or that finds the reference.
 */
ALWAYS_INLINE void queue_card(uint64_t address)
{
    volatile uint8_t *card = card_of(address);
    if (likely(*card != CARD_CLEAN)) {
        host_tick(GUEST_COUNTER_CARD_FAST);
        return;
    }
    host_tick(GUEST_COUNTER_CARD_SLOW);
    *card = CARD_DIRTY;
    struct log *log = &current_thread->gc.card_log;
    if (unlikely(log->next == log->limit))
        card_log_is_full();
    *log->next++ = address;
}

ALWAYS_INLINE bool crosses_regions(ref object, ref value)
{
    return ((uint64_t)object ^ (uint64_t)value) >> current_thread->gc.region_shift && value;
}

/* A card stays Young until a pause, so this needs no fence. It comes first, as in HotSpot, to spare most stores one. */
ALWAYS_INLINE bool card_is_young(uint64_t address)
{
    return likely(*card_of(address) == CARD_YOUNG);
}

ALWAYS_INLINE void store_ref(ref object, size_t slot, ref value)
{
    snapshot_store(object, slot, value);
    if (!has_barrier("CARD_ON_STORE") || !crosses_regions(object, value) || card_is_young(slot_address(object, slot))) {
        host_tick(GUEST_COUNTER_CARD_FAST);
        return;
    }
    host_tick(GUEST_COUNTER_CARD_FENCES);
    NAMED_FENCE(CARD_AFTER_STORE);
    queue_card(slot_address(object, slot));
}

/* No fence: an atomic's store is seen before any later load is served. */
ALWAYS_INLINE bool cas_ref(ref object, size_t slot, ref expected, ref desired)
{
    if (!snapshot_cas(object, slot, expected, desired))
        return false;
    if (has_barrier("CARD_ON_CAS") && crosses_regions(object, desired))
        queue_card(slot_address(object, slot));
    else
        host_tick(GUEST_COUNTER_CARD_FAST);
    return true;
}

/* One fence serves all the cards, which are Young together or not at all. */
#define COLLECTOR_COPIES_REFS 1
static inline void copy_refs(ref to, size_t to_slot, ref from, size_t from_slot, size_t count)
{
    snapshot_copy(to, to_slot, from, from_slot, count);
    if (!has_barrier("CARD_ON_COPY") || !count)
        return;
    if (!card_is_young(slot_address(to, to_slot))) {
        host_tick(GUEST_COUNTER_CARD_FENCES);
        NAMED_FENCE(CARD_AFTER_COPY);
    }
    for_cards_of_slots(to, to_slot, count, queue_card);
}

#endif
