/* The card barrier: every reference store marks its slot's card, with no test. */
#ifndef WORKLOADS_COLLECTORS_STW_GENERATIONAL_BARRIERS_H
#define WORKLOADS_COLLECTORS_STW_GENERATIONAL_BARRIERS_H

#include "workloads/spaces/plain_reads.h"
#include "workloads/spaces/software/access.h"

/* Any byte but 0 is a mark, and the register's lowest will do. */
ALWAYS_INLINE void mark_card(uint64_t address)
{
    host_tick(GUEST_COUNTER_CARD_FAST);
    *card_of(address) = (uint8_t)card_register;
}

ALWAYS_INLINE void store_ref(ref object, size_t slot, ref value)
{
    plain_store(object, slot, value);
    if (has_barrier("CARD_ON_STORE"))
        mark_card(slot_address(object, slot));
}

ALWAYS_INLINE bool cas_ref(ref object, size_t slot, ref expected, ref desired)
{
    if (has_barrier("CARD_ON_CAS"))
        mark_card(slot_address(object, slot));
    return plain_cas(object, slot, expected, desired) == expected;
}

#define COLLECTOR_COPIES_REFS 1
static inline void copy_refs(ref to, size_t to_slot, ref from, size_t from_slot, size_t count)
{
    copy_slots(to, to_slot, from, from_slot, count, plain_load, plain_store);
    if (has_barrier("CARD_ON_COPY"))
        for_cards_of_slots(to, to_slot, count, mark_card);
}

#endif
