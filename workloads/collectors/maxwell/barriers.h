/* Maxwell's inline paths. The barriers are in LDR, STR and CASR; software is left with allocation and comparison. */
#ifndef WORKLOADS_COLLECTORS_MAXWELL_BARRIERS_H
#define WORKLOADS_COLLECTORS_MAXWELL_BARRIERS_H

#include "workloads/spaces/reference_map.h"

/* True from before the first copy of a new-space cycle until its last thread is Clean. */
extern volatile uint64_t dirty_threads_may_see_copies;

extern bool is_pretenuring;

ref allocate_slowly(uint64_t header);
ref allocate_in_old_space(uint64_t header);
bool same_object_slowly(ref a, ref b);

ALWAYS_INLINE bool is_small(uint64_t header)
{
    return header_references(header) <= SMALL_OBJECT_MAX_REFERENCES &&
           header_scalar_words(header) <= SMALL_OBJECT_MAX_SCALAR_WORDS;
}

/* The header store is raw: a neighbour's copier may have set the line Forwarded, and a trap needs a whole object. */
ALWAYS_INLINE ref allocate_in_tlab(uint64_t header)
{
    uint64_t start = buffer_take(&current_thread->gc.tlab, header_object_bytes(header));
    uint64_t object = opaque(start + header_references(header) * WORD_BYTES);
    raw_store(object, 0, header);
    map_mark_slots(start, header_references(header));
    probe(PROBE_ALLOCATE, object, header);
    return (ref)object;
}

ALWAYS_INLINE ref allocate(size_t references, size_t scalar_bytes)
{
    uint64_t header = new_header(references, scalar_bytes);
    if (likely(is_small(header) && !current_thread->requests &&
               buffer_has_room(&current_thread->gc.tlab, header_object_bytes(header))))
        return allocate_in_tlab(header);
    return allocate_slowly(header);
}

#define COLLECTOR_PRETENURES 1
ALWAYS_INLINE ref allocate_long_lived(size_t references, size_t scalar_bytes)
{
    return is_pretenuring ? allocate_in_old_space(new_header(references, scalar_bytes))
                          : allocate(references, scalar_bytes);
}

ALWAYS_INLINE ref load_ref(ref object, size_t slot)
{
    return (ref)extended_load(OP3_LDR, (uint64_t)object, slot_offset(slot));
}

ALWAYS_INLINE void store_ref(ref object, size_t slot, ref value)
{
    extended_store(OP3_STR, (uint64_t)object, slot_offset(slot), (uint64_t)value);
}

/* A Dirty thread can hold both an object and its copy. */
ALWAYS_INLINE bool same_object(ref a, ref b)
{
    return a == b || (unlikely(dirty_threads_may_see_copies) && a && b && same_object_slowly(a, b));
}

ALWAYS_INLINE bool cas_ref(ref object, size_t slot, ref expected, ref desired)
{
    for (;;) {
        uint64_t found =
            extended_cas(OP3_CASR, (uint64_t)object, slot_offset(slot), (uint64_t)expected, (uint64_t)desired);
        if (found == (uint64_t)expected)
            return true;
        if (!same_object((ref)found, expected))
            return false;
        expected = (ref)found; /* the slot has the object under its other name */
    }
}

#endif
