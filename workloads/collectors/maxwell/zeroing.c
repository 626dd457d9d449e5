/* How new lines get their zeroes and their state: by block-init, or by plain stores, which fetch each line first. */
#include "maxwell.h"

void colour_line(uint64_t line)
{
    uint64_t bits = current_thread->gc.strand_bits;
    set_ngc_state(line, 0, bits & STRAND_NGC_CLEAN ? LINE_CLEAN : LINE_DIRTY);
    set_ogc_state(line, 0, bits & STRAND_OGC_CLEAN ? LINE_CLEAN : LINE_DIRTY);
}

static void zero_by_stores(uint64_t start, uint64_t end)
{
    for (uint64_t line = start; line < end; line += LINE_BYTES) {
#pragma GCC unroll 8
        for (int64_t offset = 0; offset < LINE_BYTES; offset += WORD_BYTES)
            raw_store(line, offset, 0);
        colour_line(line);
    }
    host_count(GUEST_COUNTER_LINES_ZEROED_BY_STORES, (end - start) / LINE_BYTES);
}

void zero_units(uint64_t start, uint64_t end)
{
    map_clear(start, end - start);
    if (layout.zeroes_by_stores) {
        zero_by_stores(start, end);
        return;
    }
    for (uint64_t unit = start; unit < end; unit += MAP_UNIT_BYTES)
#pragma GCC unroll 8
        for (int64_t offset = 0; offset < MAP_UNIT_BYTES; offset += LINE_BYTES)
            block_init(unit, offset);
}
