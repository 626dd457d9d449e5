/*
 * The translators' registers and storage. There is a translator in each GC unit, and each serves its own blocks of the
 * object table. table.h and translator.h have what they do.
 */
#ifndef MODELS_TRANSLATOR_STATE_H
#define MODELS_TRANSLATOR_STATE_H

#include "models/isa/object_table.h"
#include "models/memory/dram.h"
#include "models/memory/memory.h"

struct relocation {
    uint64_t oid, start_cycle, end_cycle;
};

struct translator {
    uint64_t *table_cache;          /* numbers of table lines, plus 1; the contents are always those of DRAM */
    struct relocation *relocations; /* the last of each request in flight */
    uint64_t relocations_end_cycle;
};

/* Has one unit send some words for marking. Returns when the last has been sent. */
typedef uint64_t (*shade_function)(void *markers, unsigned unit, const uint8_t *references, uint64_t bytes,
                                   uint64_t cycle);

struct translators {
    struct context *context;
    struct memory *memory;
    struct dram *dram;
    shade_function shade;
    void *markers;
    struct translator *units;
    unsigned count, block_shift;

    uint64_t table_base;
    uint64_t oid_limit; /* above every OID that has ever been allocated */
    bool phase, marking;
};

void translators_init(struct translators *all, struct context *context, struct memory *memory, struct dram *dram,
                      shade_function shade, void *markers);
void translators_release(struct translators *all);

/* The number of the unit that has the object. */
static inline unsigned home_of_oid(const struct translators *all, uint64_t oid)
{
    uint64_t block = oid >> all->block_shift;
    if (all->context->parameters.gcu.mapping == MAPPING_HASH)
        block = block * HASH_MULTIPLIER >> 40;
    bool is_power_of_two = !(all->count & (all->count - 1));
    return (unsigned)(is_power_of_two ? block & (all->count - 1) : block % all->count);
}

#endif
