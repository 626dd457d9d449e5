/*
 * The translator turns the L2's requests for object lines into reads and writes of the object's storage, which may
 * start at any word and so straddle DRAM lines. While marking is on it is also the old-space barrier: no OGC-Dirty line
 * passes, in either direction, without its references being sent for marking and its state becoming Clean.
 */
#ifndef MODELS_TRANSLATOR_TRANSLATOR_H
#define MODELS_TRANSLATOR_TRANSLATOR_H

#include "models/isa/encoding.h"
#include "models/translator/table.h"

static inline bool translator_would_clean(const struct translators *all, unsigned gc_bits)
{
    return all->marking && gc_field(gc_bits, OGC_SHIFT, all->phase) != LINE_CLEAN;
}

/* Bytes outside the object read as zero. Returns false after a fault. */
bool translator_read(struct translators *all, uint64_t line, uint8_t data[LINE_BYTES], uint8_t *gc_bits,
                     uint64_t *cycle);

/*
 * Whether translator_read may be asked for a line that nobody has asked for. Its object may be dead, so the line must
 * be one that the barrier would shade nothing from. A refusal takes as long as the reading of the entry.
 */
bool translator_admits_prefetch(struct translators *all, uint64_t line, uint64_t *cycle);

/* Bytes outside the object are not written. Returns when the write is complete. */
uint64_t translator_write(struct translators *all, uint64_t line, const uint8_t data[LINE_BYTES], unsigned gc_bits,
                          uint64_t cycle);

/* The marker's request: cleans one line in DRAM if it is Dirty. The caller writes `*entry` back. */
uint64_t translator_clean(struct translators *all, struct object_address line, struct table_entry *entry,
                          uint64_t cycle);

/*
 * Moves an object's storage, as its unit's request in flight of this number. Misses on the object wait for the copy.
 * Returns false if there is no such object or storage.
 */
bool translator_relocate(struct translators *all, uint64_t oid, uint64_t storage, uint64_t request, uint64_t *cycle);

/* Whether the line is part of a valid object. It has no effect on the machine. */
bool translator_has_line(struct translators *all, uint64_t line);
/* The line as it is in DRAM, with no effect on the machine. False if there is no such line. */
bool translator_peek(struct translators *all, uint64_t line, uint8_t data[LINE_BYTES]);

#endif
