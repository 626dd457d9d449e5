#include "models/gcu/table.h"

#include <inttypes.h>

#include "models/memory/bytes.h"

static uint8_t *locate(struct gc_units *all, uint64_t address)
{
    struct memory_chunk *chunk = address % WORD_BYTES ? NULL : memory_chunk(all->memory, address);
    if (chunk)
        return chunk->data + address % CHUNK_BYTES;
    context_fail(all->context, FAILURE_FAULT, "a GC unit was sent to the bad address 0x%" PRIx64, address);
    return NULL;
}

uint64_t uncached_get(struct gc_units *all, uint64_t address)
{
    const uint8_t *data = locate(all, address);
    return data ? read_bytes(data, WORD_BYTES) : 0;
}

void uncached_put(struct gc_units *all, uint64_t address, uint64_t value)
{
    uint8_t *data = locate(all, address);
    if (data)
        write_bytes(data, WORD_BYTES, value);
}

static uint64_t entry_address(const struct gc_units *all, uint64_t oid)
{
    return all->table_base + oid * ENTRY_BYTES;
}

struct table_entry table_get(struct gc_units *all, uint64_t oid)
{
    const uint8_t *data = oid < all->oid_limit ? locate(all, entry_address(all, oid)) : NULL;
    if (!data)
        return (struct table_entry){0};
    return (struct table_entry){read_bytes(data, WORD_BYTES), read_bytes(data + WORD_BYTES, WORD_BYTES)};
}

void table_put(struct gc_units *all, uint64_t oid, struct table_entry entry)
{
    uint64_t address = entry_address(all, oid);
    uncached_put(all, address, entry.word);
    uncached_put(all, address + WORD_BYTES, entry.line_bits);
}

uint64_t table_stream_time(struct gc_units *all, uint64_t oid, uint64_t cycle)
{
    return dram_read(all->dram, entry_address(all, oid), ENTRY_BYTES, cycle);
}

uint64_t table_read_time(struct gc_units *all, uint64_t oid, uint64_t cycle)
{
    const struct gcu_parameters *p = &all->context->parameters.gcu;
    if (!p->table_cache_lines)
        return table_stream_time(all, oid, cycle);
    /* A unit has only some of the lines, so those that it has are numbered densely, as far as the mapping allows. */
    uint64_t line = oid / ENTRIES_PER_LINE;
    uint64_t own = p->mapping == MAPPING_HASH ? oid
                                              : (oid >> all->block_shift) / all->count << all->block_shift |
                                                    (oid & (p->mapping_block_oids - 1));
    uint64_t *slot = &home_of_oid(all, oid)->table_cache[own / ENTRIES_PER_LINE % p->table_cache_lines];
    if (*slot == line + 1) {
        all->context->counters.table_cache_hits++;
        return cycle + 1;
    }
    all->context->counters.table_cache_misses++;
    *slot = line + 1;
    return table_stream_time(all, oid, cycle);
}

uint64_t table_write_time(struct gc_units *all, uint64_t oid, uint64_t cycle)
{
    return dram_write(all->dram, entry_address(all, oid), ENTRY_BYTES, cycle);
}
