#include "models/translator/table.h"

#include <inttypes.h>

void uncached_fault(struct translators *all, uint64_t address)
{
    context_fail(all->context, FAILURE_FAULT, "a GC unit was sent to the bad address 0x%" PRIx64, address);
}

uint64_t uncached_get(struct translators *all, uint64_t address)
{
    const uint8_t *data = uncached_locate(all, address, WORD_BYTES);
    return data ? read_bytes(data, WORD_BYTES) : 0;
}

void uncached_put(struct translators *all, uint64_t address, uint64_t value)
{
    uint8_t *data = uncached_locate(all, address, WORD_BYTES);
    if (data)
        write_bytes(data, WORD_BYTES, value);
}

uint64_t table_stream_time(struct translators *all, uint64_t oid, uint64_t cycle)
{
    return dram_read(all->dram, entry_address(all, oid), ENTRY_BYTES, cycle);
}

uint64_t table_read_time(struct translators *all, uint64_t oid, uint64_t cycle)
{
    const struct gcu_parameters *p = &all->context->parameters.gcu;
    if (!p->table_cache_lines)
        return table_stream_time(all, oid, cycle);
    /* A unit has only some of the lines, so those that it has are numbered densely, as far as the mapping allows. */
    uint64_t line = oid / ENTRIES_PER_LINE;
    uint64_t own = p->mapping == MAPPING_HASH ? oid
                                              : (oid >> all->block_shift) / all->count << all->block_shift |
                                                    (oid & (p->mapping_block_oids - 1));
    uint64_t *slot = &all->units[home_of_oid(all, oid)].table_cache[own / ENTRIES_PER_LINE % p->table_cache_lines];
    if (*slot == line + 1) {
        all->context->counters.table_cache_hits++;
        return cycle + 1;
    }
    all->context->counters.table_cache_misses++;
    *slot = line + 1;
    return table_stream_time(all, oid, cycle);
}

uint64_t table_write_time(struct translators *all, uint64_t oid, uint64_t cycle)
{
    return dram_write(all->dram, entry_address(all, oid), ENTRY_BYTES, cycle);
}
