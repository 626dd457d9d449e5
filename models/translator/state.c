#include "models/translator/state.h"

#include <stdlib.h>

void translators_init(struct translators *all, struct context *context, struct memory *memory, struct dram *dram,
                      shade_function shade, void *markers)
{
    const struct gcu_parameters *p = &context->parameters.gcu;
    *all = (struct translators){
        .context = context,
        .memory = memory,
        .dram = dram,
        .shade = shade,
        .markers = markers,
        .units = must_allocate(p->count, sizeof *all->units),
        .count = (unsigned)p->count,
        .block_shift = (unsigned)__builtin_ctzll(p->mapping_block_oids),
    };
    for (struct translator *unit = all->units; unit < all->units + all->count; unit++) {
        unit->relocations = must_allocate(p->requests_in_flight, sizeof *unit->relocations);
        unit->table_cache = must_allocate(p->table_cache_lines, sizeof *unit->table_cache);
    }
}

void translators_release(struct translators *all)
{
    for (unsigned i = 0; i < all->count; i++) {
        free(all->units[i].relocations);
        free(all->units[i].table_cache);
    }
    free(all->units);
}
