/* Heap accesses with no barrier, for collectors that use none of Maxwell's. */
#ifndef WORKLOADS_SPACES_PLAIN_ACCESS_H
#define WORKLOADS_SPACES_PLAIN_ACCESS_H

/* Makes an object of zeroed bytes. The probe comes first, since the checker watches these stores. */
ALWAYS_INLINE ref plain_initialise(uint64_t start, uint64_t header)
{
    uint64_t object = opaque(start + header_references(header) * WORD_BYTES);
    probe(PROBE_ALLOCATE, object, header);
    field_store(WORD_BYTES, object, 0, header);
    if (objects_have_indirection())
        field_store(WORD_BYTES, object, INDIRECTION_OFFSET, object);
    return (ref)object;
}

ALWAYS_INLINE ref plain_load(ref object, size_t slot)
{
    return (ref)field_load(WORD_BYTES, (uint64_t)object, slot_offset(slot));
}

ALWAYS_INLINE void plain_store(ref object, size_t slot, ref value)
{
    field_store(WORD_BYTES, (uint64_t)object, slot_offset(slot), (uint64_t)value);
}

/* Returns what was there. */
ALWAYS_INLINE ref plain_cas(ref object, size_t slot, ref expected, ref desired)
{
    return (ref)extended_cas(OP3_CAS_FIELD, (uint64_t)object, slot_offset(slot), (uint64_t)expected, (uint64_t)desired);
}

#endif
