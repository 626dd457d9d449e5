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

/* The store has been done. Refinement cleans a card and then reads it, so one of the two sees the other. */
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

ALWAYS_INLINE void after_store(const char *barrier, ref object, size_t slot, ref value)
{
    if (has_barrier(barrier) && ((uint64_t)object ^ (uint64_t)value) >> current_thread->gc.region_shift && value)
        queue_card(slot_address(object, slot));
    else
        host_tick(GUEST_COUNTER_CARD_FAST);
}

ALWAYS_INLINE void store_ref(ref object, size_t slot, ref value)
{
    snapshot_store(object, slot, value);
    after_store("CARD_ON_STORE", object, slot, value);
}

ALWAYS_INLINE bool cas_ref(ref object, size_t slot, ref expected, ref desired)
{
    bool is_swapped = snapshot_cas(object, slot, expected, desired);
    if (is_swapped)
        after_store("CARD_ON_CAS", object, slot, desired);
    return is_swapped;
}

#define COLLECTOR_COPIES_REFS 1
static inline void copy_refs(ref to, size_t to_slot, ref from, size_t from_slot, size_t count)
{
    snapshot_copy(to, to_slot, from, from_slot, count);
    if (has_barrier("CARD_ON_COPY"))
        for_cards_of_slots(to, to_slot, count, queue_card);
}

#endif
