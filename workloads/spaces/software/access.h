/* The inline pieces from which a software collector's barriers.h is put together. */
#ifndef WORKLOADS_SPACES_SOFTWARE_ACCESS_H
#define WORKLOADS_SPACES_SOFTWARE_ACCESS_H

#include "workloads/spaces/barrier_switch.h"
#include "workloads/spaces/plain_access.h"

/*
 * The card table, as one register. Its low six bits, which are all that a shift reads, are the card size's logarithm;
 * the whole, added to an address so shifted, is the address of that card's byte. A JIT compiler would have both as
 * constants, so keeping them in memory would overstate the barriers' cost.
 */
register uint64_t card_register __asm__("g6");

ALWAYS_INLINE volatile uint8_t *card_of(uint64_t address)
{
    uint64_t index;
    __asm__("srlx %1, %2, %0" : "=r"(index) : "r"(address), "r"(card_register));
    return (volatile uint8_t *)(card_register + index);
}

ALWAYS_INLINE uint64_t slot_address(ref object, size_t slot)
{
    return (uint64_t)object + (uint64_t)slot_offset(slot);
}

/* Calls `visit` with an address in each card that a run of slots touches. */
ALWAYS_INLINE void for_cards_of_slots(ref object, size_t slot, size_t count, void (*visit)(uint64_t address))
{
    uint64_t card_bytes = UINT64_C(1) << card_register % 64;
    uint64_t end = slot_address(object, slot) + WORD_BYTES;
    for (uint64_t address = end - count * WORD_BYTES; address < end; address = (address | (card_bytes - 1)) + 1)
        visit(address);
}

enum {
    /* Larger objects go by the slow path, which knows where the collector's large objects begin. */
    INLINE_OBJECT_BYTES = SMALL_OBJECT_MAX_BYTES
};

ref allocate_slowly(uint64_t header);

#if !COLLECTOR_ALLOCATES
ALWAYS_INLINE ref allocate(size_t references, size_t scalar_bytes)
{
    uint64_t header = new_header(references, scalar_bytes);
    uint64_t bytes = header_object_bytes(header);
    struct buffer *tlab = &current_thread->gc.tlab;
    if (likely(bytes <= INLINE_OBJECT_BYTES && !current_thread->requests && buffer_has_room(tlab, bytes)))
        return plain_initialise(buffer_take(tlab, bytes), header);
    return allocate_slowly(header);
}
#endif

void snapshot_log_is_full(void);
void card_log_is_full(void);

/*
 * The snapshot barrier's work, for a reference that is being or has been overwritten while marking is on. It needs no
 * fence: the mode changes only in a pause, and a log reaches the marker through a mutex's atomics.
 */
ALWAYS_INLINE void keep_in_snapshot(ref overwritten)
{
    struct log *log = &current_thread->gc.snapshot_log;
    host_tick(GUEST_COUNTER_SNAPSHOT_SLOW);
    if (!overwritten)
        return;
    if (unlikely(log->next == log->limit))
        snapshot_log_is_full();
    *log->next++ = (uint64_t)overwritten;
}

ALWAYS_INLINE bool snapshot_is_on(const char *barrier)
{
    if (has_barrier(barrier) && unlikely(current_thread->gc.mode == BARRIERS_MARKING))
        return true;
    host_tick(GUEST_COUNTER_SNAPSHOT_FAST);
    return false;
}

ALWAYS_INLINE void snapshot_store(ref object, size_t slot, ref value)
{
    if (snapshot_is_on("SNAPSHOT_ON_STORE"))
        keep_in_snapshot(plain_load(object, slot));
    plain_store(object, slot, value);
}

/* Marking cannot end before the log has the entry, since there is no safepoint in between. */
ALWAYS_INLINE bool snapshot_cas(ref object, size_t slot, ref expected, ref desired)
{
    bool is_swapped = plain_cas(object, slot, expected, desired) == expected;
    if (is_swapped && snapshot_is_on("SNAPSHOT_ON_CAS"))
        keep_in_snapshot(expected);
    return is_swapped;
}

/* What is kept is what the destination holds before the copy. */
ALWAYS_INLINE void snapshot_copy(ref to, size_t to_slot, ref from, size_t from_slot, size_t count)
{
    if (snapshot_is_on("SNAPSHOT_ON_COPY"))
        for (size_t i = 0; i < count; i++)
            keep_in_snapshot(plain_load(to, to_slot + i));
    copy_slots(to, to_slot, from, from_slot, count, plain_load, plain_store);
}

#endif
