/* How GC units reach the object table and other uncached words in DRAM. Reads and writes are atomic. */
#ifndef MODELS_TRANSLATOR_TABLE_H
#define MODELS_TRANSLATOR_TABLE_H

#include "models/isa/gc_state.h"
#include "models/memory/bytes.h"
#include "models/translator/state.h"

/* Times some GC bits, this gives them to all of an object's lines. */
#define ENTRY_EVERY_LINE UINT64_C(0x1111111111111111)

struct table_entry {
    uint64_t word;
    uint64_t line_bits;
};

__attribute__((cold)) void uncached_fault(struct translators *all, uint64_t address);

/* Null after a fault. */
static inline uint8_t *uncached_locate(struct translators *all, uint64_t address, size_t bytes)
{
    uint8_t *data = address % bytes ? NULL : memory_span(all->memory, address, bytes);
    if (!data)
        uncached_fault(all, address);
    return data;
}

static inline uint64_t entry_address(const struct translators *all, uint64_t oid)
{
    return all->table_base + oid * ENTRY_BYTES;
}

/* The contents alone. An address that is not mapped is a fault, and reads as zero. */
uint64_t uncached_get(struct translators *all, uint64_t address);
void uncached_put(struct translators *all, uint64_t address, uint64_t value);

static inline struct table_entry table_get(struct translators *all, uint64_t oid)
{
    const uint8_t *data = oid < all->oid_limit ? uncached_locate(all, entry_address(all, oid), ENTRY_BYTES) : NULL;
    if (!data)
        return (struct table_entry){0};
    return (struct table_entry){read_bytes(data, WORD_BYTES), read_bytes(data + WORD_BYTES, WORD_BYTES)};
}

static inline void table_put(struct translators *all, uint64_t oid, struct table_entry entry)
{
    uint8_t *data = uncached_locate(all, entry_address(all, oid), ENTRY_BYTES);
    if (!data)
        return;
    write_bytes(data, WORD_BYTES, entry.word);
    write_bytes(data + WORD_BYTES, WORD_BYTES, entry.line_bits);
}

/* Only for the host's speed: starts to load an entry that table_get will be asked for. */
static inline void table_expect(const struct translators *all, uint64_t oid)
{
    memory_expect(all->memory, entry_address(all, oid));
}

/* The time alone: each returns when the entry's line of the table has been moved. */
uint64_t table_read_time(struct translators *all, uint64_t oid, uint64_t cycle);
/* A pass streams by the table cache, so as not to empty it. */
uint64_t table_stream_time(struct translators *all, uint64_t oid, uint64_t cycle);
uint64_t table_write_time(struct translators *all, uint64_t oid, uint64_t cycle);

/*
 * Whether an entry's size and storage could be an object's, which the translator takes on trust. An object is smaller
 * than a unit of mapping, so its two ends are enough.
 */
static inline bool entry_is_possible(struct translators *all, uint64_t word)
{
    uint64_t storage = entry_storage(word);
    return entry_references(word) <= SMALL_OBJECT_MAX_REFERENCES &&
           entry_scalar_words(word) <= SMALL_OBJECT_MAX_SCALAR_WORDS && storage % WORD_BYTES == 0 &&
           memory_is_writable(all->memory, storage) &&
           memory_is_writable(all->memory, storage + entry_object_bytes(word) - 1);
}

/* `offset` is any in the line. */
static inline unsigned line_bits_shift(int64_t offset)
{
    return (unsigned)(offset - OID_OFFSET_MIN) / LINE_BYTES * GC_BITS;
}

static inline unsigned entry_gc_bits(struct table_entry entry, int64_t offset)
{
    return entry.line_bits >> line_bits_shift(offset) & GC_MASK;
}

static inline void entry_set_gc_bits(struct table_entry *entry, int64_t offset, unsigned gc_bits)
{
    unsigned shift = line_bits_shift(offset);
    entry->line_bits = (entry->line_bits & ~((uint64_t)GC_MASK << shift)) | (uint64_t)gc_bits << shift;
    entry->word |= ENTRY_MODIFIED;
}

/* The offset of an object's lowest line. */
static inline int64_t entry_first_line(uint64_t word)
{
    return entry_low_offset(word) & -(int64_t)LINE_BYTES;
}

#endif
