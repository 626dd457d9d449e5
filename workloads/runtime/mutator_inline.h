/* The inline part of the mutator API on the simulated machine, with defaults for what collector.h calls optional. */
#ifndef WORKLOADS_RUNTIME_MUTATOR_INLINE_H
#define WORKLOADS_RUNTIME_MUTATOR_INLINE_H

#include "workloads/runtime/prefetch.h"
#include "workloads/runtime/thread.h"

extern ref statics_object;

/* COLLECTOR_HAS_INDIRECTION, for code that is read before barriers.h has had its say. */
ALWAYS_INLINE bool objects_have_indirection(void);

ALWAYS_INLINE void safepoint_poll(void)
{
    if (unlikely(current_thread->requests))
        safepoint_slowly();
}

ALWAYS_INLINE ref *root_push(ref value)
{
    /* The checker may read the stack between any two instructions, so the slot is filled before it counts. */
    ref *slot = current_thread->roots_top;
    *slot = value;
    __asm__("" : "+r"(slot) : "m"(*slot));
    current_thread->roots_top = slot + 1;
    return slot;
}

ALWAYS_INLINE void root_pop(size_t count)
{
    current_thread->roots_top -= count;
}

/* The header of a new object. Sizes that it cannot hold end the run. */
ALWAYS_INLINE uint64_t new_header(size_t references, size_t scalar_bytes)
{
    if (unlikely(references > HEADER_COUNT_MAX || scalar_bytes > (uint64_t)(HEADER_COUNT_MAX - 1) * WORD_BYTES))
        host_fail(FAILURE_FAULT, "an object cannot have 2 GiB of references or of scalars");
    return header_make(references, (scalar_bytes + WORD_BYTES - 1) / WORD_BYTES + objects_have_indirection());
}

/* Only the slots decide the direction: it is right if the objects are the same, and harmless if not. */
ALWAYS_INLINE void copy_slots(ref to, size_t to_slot, ref from, size_t from_slot, size_t count,
                              ref (*load)(ref, size_t), void (*store)(ref, size_t, ref))
{
    if (to_slot <= from_slot) {
        for (size_t i = 0; i < count; i++)
            store(to, to_slot + i, load(from, from_slot + i));
    } else {
        for (size_t i = count; i-- > 0;)
            store(to, to_slot + i, load(from, from_slot + i));
    }
}

#include COLLECTOR_HEADER

#ifndef COLLECTOR_HAS_INDIRECTION
#define COLLECTOR_HAS_INDIRECTION 0
#endif

#ifndef COLLECTOR_HAS_COLOURS
#define COLLECTOR_HAS_COLOURS 0
#endif

ALWAYS_INLINE bool objects_have_indirection(void)
{
    return COLLECTOR_HAS_INDIRECTION;
}

#if !COLLECTOR_LOADS_STATICS
ALWAYS_INLINE ref statics(void)
{
    return statics_object;
}
#endif

#if !COLLECTOR_GUARDS_SCALARS
ALWAYS_INLINE void access_ends(void)
{
}

#if !COLLECTOR_HAS_INDIRECTION
ALWAYS_INLINE ref readable(ref object)
{
    return object;
}

ALWAYS_INLINE ref writable(ref object)
{
    return object;
}
#endif
#endif

ALWAYS_INLINE uint64_t scalar_load(unsigned size, ref object, int64_t offset)
{
    uint64_t value = field_load(size, (uint64_t)readable(object), offset);
    access_ends();
    return value;
}

ALWAYS_INLINE void scalar_store(unsigned size, ref object, int64_t offset, uint64_t value)
{
    field_store(size, (uint64_t)writable(object), offset, value);
    access_ends();
}

/* Returns what was there. */
ALWAYS_INLINE uint64_t scalar_cas(ref object, int64_t offset, uint64_t expected, uint64_t desired)
{
    uint64_t found = extended_cas(OP3_CAS_FIELD, (uint64_t)writable(object), offset, expected, desired);
    access_ends();
    return found;
}

ALWAYS_INLINE size_t reference_count(ref object)
{
    return header_references(scalar_load(WORD_BYTES, object, 0));
}

ALWAYS_INLINE size_t scalar_word_count(ref object)
{
    return header_scalar_words(scalar_load(WORD_BYTES, object, 0)) - COLLECTOR_HAS_INDIRECTION;
}

ALWAYS_INLINE int64_t scalar_offset(unsigned size, size_t index)
{
    return (int64_t)((1 + COLLECTOR_HAS_INDIRECTION) * WORD_BYTES + index * size);
}

ALWAYS_INLINE uint64_t load_word(ref object, size_t index)
{
    return scalar_load(8, object, scalar_offset(8, index));
}

ALWAYS_INLINE void store_word(ref object, size_t index, uint64_t value)
{
    scalar_store(8, object, scalar_offset(8, index), value);
}

ALWAYS_INLINE bool cas_word(ref object, size_t index, uint64_t expected, uint64_t desired)
{
    return scalar_cas(object, scalar_offset(8, index), expected, desired) == expected;
}

ALWAYS_INLINE uint32_t load_u32(ref object, size_t index)
{
    return (uint32_t)scalar_load(4, object, scalar_offset(4, index));
}

ALWAYS_INLINE void store_u32(ref object, size_t index, uint32_t value)
{
    scalar_store(4, object, scalar_offset(4, index), value);
}

ALWAYS_INLINE uint16_t load_u16(ref object, size_t index)
{
    return (uint16_t)scalar_load(2, object, scalar_offset(2, index));
}

ALWAYS_INLINE void store_u16(ref object, size_t index, uint16_t value)
{
    scalar_store(2, object, scalar_offset(2, index), value);
}

ALWAYS_INLINE uint8_t load_u8(ref object, size_t index)
{
    return (uint8_t)scalar_load(1, object, scalar_offset(1, index));
}

ALWAYS_INLINE void store_u8(ref object, size_t index, uint8_t value)
{
    scalar_store(1, object, scalar_offset(1, index), value);
}

ALWAYS_INLINE void prefetch_slot(ref object, size_t slot)
{
    prefetch_line((uint64_t)object, slot_offset(slot));
}

ALWAYS_INLINE void prefetch_word(ref object, size_t index)
{
    prefetch_line((uint64_t)object, scalar_offset(8, index));
}

#if !COLLECTOR_PRETENURES
ALWAYS_INLINE ref allocate_long_lived(size_t references, size_t scalar_bytes)
{
    return allocate(references, scalar_bytes);
}
#endif

#if !COLLECTOR_COPIES_REFS
static inline void copy_refs(ref to, size_t to_slot, ref from, size_t from_slot, size_t count)
{
    copy_slots(to, to_slot, from, from_slot, count, load_ref, store_ref);
}
#endif

#endif
