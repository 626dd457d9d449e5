/*
 * What GC units keep in memory. The object table and the large-object marks are never cached; software reaches them
 * with GCU instructions.
 *
 * A table entry is two words. The first is laid out below. The second holds four GC bits for each of the object's 16
 * possible lines, since an object line need not cover the start of any DRAM line (docs/protocol.md, "Layout").
 */
#ifndef MODELS_ISA_OBJECT_TABLE_H
#define MODELS_ISA_OBJECT_TABLE_H

#include "models/isa/object.h"

enum {
    ENTRY_BYTES = 16,
    ENTRIES_PER_LINE = LINE_BYTES / ENTRY_BYTES,

    ENTRY_VALID = 1,
    ENTRY_MARKED = 2,
    ENTRY_DONE = 4,
    ENTRY_MODIFIED = 8, /* set by every write to the object's storage or line states */
    ENTRY_REFERENCES_SHIFT = 4,
    ENTRY_SCALARS_SHIFT = 11,
    ENTRY_COUNT_MASK = 127,
    ENTRY_STORAGE_SHIFT = 18, /* the address of the object's lowest word */

    /* A word of ENTRY_MARKED and ENTRY_DONE for each unit of the large-object range, used by the unit with the header.
     */
    LARGE_UNIT_BYTES = 512,

    /* Each unit has a ring of these records, in which its sweep lists what it kills: the reference, then the entry. */
    DEAD_RING_RECORDS = 1024,
    DEAD_RECORD_BYTES = 16,
};

static inline uint64_t entry_make(uint64_t storage, uint64_t references, uint64_t scalar_words)
{
    return storage << ENTRY_STORAGE_SHIFT | scalar_words << ENTRY_SCALARS_SHIFT | references << ENTRY_REFERENCES_SHIFT;
}

static inline uint64_t entry_storage(uint64_t entry)
{
    return entry >> ENTRY_STORAGE_SHIFT;
}

static inline uint64_t entry_with_storage(uint64_t entry, uint64_t storage)
{
    return storage << ENTRY_STORAGE_SHIFT | (entry & ((UINT64_C(1) << ENTRY_STORAGE_SHIFT) - 1));
}

static inline uint64_t entry_references(uint64_t entry)
{
    return entry >> ENTRY_REFERENCES_SHIFT & ENTRY_COUNT_MASK;
}

static inline uint64_t entry_scalar_words(uint64_t entry)
{
    return entry >> ENTRY_SCALARS_SHIFT & ENTRY_COUNT_MASK;
}

static inline uint64_t entry_object_bytes(uint64_t entry)
{
    return (entry_references(entry) + 1 + entry_scalar_words(entry)) * WORD_BYTES;
}

/* The object's bytes are at offsets from entry_low_offset up to, but not including, entry_end_offset. */
static inline int64_t entry_low_offset(uint64_t entry)
{
    return -(int64_t)(entry_references(entry) * WORD_BYTES);
}

static inline int64_t entry_end_offset(uint64_t entry)
{
    return (int64_t)((entry_scalar_words(entry) + 1) * WORD_BYTES);
}

#endif
