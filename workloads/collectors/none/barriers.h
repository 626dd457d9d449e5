/* `none` has no barriers: objects never move or die. */
#ifndef WORKLOADS_COLLECTORS_NONE_BARRIERS_H
#define WORKLOADS_COLLECTORS_NONE_BARRIERS_H

/* Returns the start of the bytes. */
uint64_t take_slowly(uint64_t bytes);

ALWAYS_INLINE ref allocate(size_t references, size_t scalar_bytes)
{
    uint64_t header = new_header(references, scalar_bytes);
    uint64_t bytes = header_object_bytes(header);
    struct buffer *tlab = &current_thread->gc.tlab;
    uint64_t start = likely(buffer_has_room(tlab, bytes)) ? buffer_take(tlab, bytes) : take_slowly(bytes);
    uint64_t object = opaque(start + references * WORD_BYTES);
    probe(PROBE_ALLOCATE, object, header);
    field_store(WORD_BYTES, object, 0, header);
    return (ref)object;
}

ALWAYS_INLINE ref load_ref(ref object, size_t slot)
{
    return (ref)field_load(WORD_BYTES, (uint64_t)object, slot_offset(slot));
}

ALWAYS_INLINE void store_ref(ref object, size_t slot, ref value)
{
    field_store(WORD_BYTES, (uint64_t)object, slot_offset(slot), (uint64_t)value);
}

ALWAYS_INLINE bool cas_ref(ref object, size_t slot, ref expected, ref desired)
{
    return extended_cas(OP3_CAS_FIELD, (uint64_t)object, slot_offset(slot), (uint64_t)expected, (uint64_t)desired) ==
           (uint64_t)expected;
}

ALWAYS_INLINE bool same_object(ref a, ref b)
{
    return a == b;
}

#endif
