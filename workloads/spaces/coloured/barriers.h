/*
 * The reference operations behind a read barrier. The collector's barriers.h defines read_barrier and
 * PAGES_ARE_PROTECTED, then includes this.
 */
#ifndef WORKLOADS_SPACES_COLOURED_BARRIERS_H
#define WORKLOADS_SPACES_COLOURED_BARRIERS_H

#define COLLECTOR_HAS_COLOURS 1

/* From when pages are protected until every thread's roots have been healed. */
extern volatile uint64_t threads_may_hold_stale_references;

ALWAYS_INLINE ref load_through_barrier(uint64_t base, int64_t offset)
{
    uint64_t reference = field_load(WORD_BYTES, base, offset);
    return (ref)(has_barrier("READ_BARRIER") ? read_barrier(reference, base, offset) : reference);
}

ALWAYS_INLINE ref load_ref(ref object, size_t slot)
{
    return load_through_barrier((uint64_t)object, slot_offset(slot));
}

#define COLLECTOR_LOADS_STATICS 1
ALWAYS_INLINE ref statics(void)
{
    return load_through_barrier((uint64_t)&statics_object, 0);
}

ALWAYS_INLINE void store_ref(ref object, size_t slot, ref value)
{
    plain_store(object, slot, value);
}

/*
 * Bits first, as an object may be relocated between the two barriers. Neither has a slot to heal. Without protection no
 * thread ever holds a stale reference, and the bits decide.
 */
ALWAYS_INLINE bool same_object(ref a, ref b)
{
    return a == b ||
           (PAGES_ARE_PROTECTED && has_barrier("STALE_COMPARISON") && unlikely(threads_may_hold_stale_references) &&
            read_barrier((uint64_t)a, 0, 0) == read_barrier((uint64_t)b, 0, 0));
}

/* The slot may have the expected object under another colour or address. */
ALWAYS_INLINE bool cas_ref(ref object, size_t slot, ref expected, ref desired)
{
    for (ref found, bits = expected; (found = plain_cas(object, slot, bits, desired)) != bits; bits = found)
        if (!has_barrier("HEALING_CAS") || !same_object((ref)read_barrier(opaque((uint64_t)found), 0, 0), expected))
            return false;
    return true;
}

#endif
