/* What a store does at the moment that it takes effect: its data, and the barriers that depend on its line's state. */
#ifndef MODELS_CORE_STORE_EFFECT_H
#define MODELS_CORE_STORE_EFFECT_H

#include "models/core/strand.h"
#include "models/memory/bytes.h"

/* Changes the line's state and writes the marking log, which has room. That takes time on the clock `*cycle`. */
void store_apply_barriers(struct strand *strand, struct l1_line *line, const struct store *store, uint64_t *cycle);

/* `line` is Modified, and its state calls for no trap. */
static inline void store_take_effect(struct strand *strand, struct l1_line *line, const struct store *store,
                                     uint64_t *cycle)
{
    write_bytes(line->data + store->address % LINE_BYTES, store->size, store->datum);
    if (store->kind == REFERENCE_STORE)
        store_apply_barriers(strand, line, store, cycle);
    if (store->is_watched)
        strand->context->observer->watched_access(strand->context->observer, strand, store->base, store->offset, true);
}

static inline bool store_is_old_to_new(const struct strand *strand, const struct store *store)
{
    return store->kind == REFERENCE_STORE && is_object_address(store->address) &&
           points_into_new_space(strand, store->datum);
}

#endif
