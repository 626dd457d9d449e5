#include "models/translator/invariants.h"

#include "models/invariant.h"
#include "models/support/map.h"
#include "models/translator/table.h"

enum {
    SPAN_WORDS = 64
};

#define OF_ENTRY(condition, problem) INVARIANT(all->context, condition, "object table, OID %" PRIu64 ": " problem, oid)

/* `taken` has a bit for each word of storage, by span. Returns false if any of the object's was set already. */
static bool take_storage(struct map *taken, uint64_t entry)
{
    uint64_t word = entry_storage(entry) / WORD_BYTES;
    for (uint64_t end = word + entry_object_bytes(entry) / WORD_BYTES, count; word < end; word += count) {
        count = earlier(end - word, SPAN_WORDS - word % SPAN_WORDS);
        uint64_t bits = UINT64_MAX >> (SPAN_WORDS - count) << word % SPAN_WORDS;
        uint64_t *span = map_insert(taken, word / SPAN_WORDS, 0, NULL);
        if (*span & bits)
            return false;
        *span |= bits;
    }
    return true;
}

/* The one pattern that is no OGC state has both bits set. */
static bool are_ogc_states(uint64_t line_bits)
{
    return !(line_bits & line_bits >> 1 & ENTRY_EVERY_LINE << OGC_SHIFT);
}

static bool check_entry(struct translators *all, uint64_t oid, struct map *taken)
{
    struct table_entry entry = table_get(all, oid);
    if (!(entry.word & ENTRY_VALID))
        return OF_ENTRY(!entry.word && !entry.line_bits, "it is free but not zero");
    return OF_ENTRY(entry_is_possible(all, entry.word), "its size or its storage is impossible") &&
           OF_ENTRY(entry.word & ENTRY_MARKED || !(entry.word & ENTRY_DONE), "it is Done but not Marked") &&
           OF_ENTRY(are_ogc_states(entry.line_bits), "a line's OGC bits are no state") &&
           OF_ENTRY(take_storage(taken, entry.word), "its storage overlaps another object's");
}

static bool check_table_cache(const struct translators *all, unsigned unit)
{
    for (uint64_t slot = 0; slot < all->context->parameters.gcu.table_cache_lines; slot++) {
        uint64_t held = all->units[unit].table_cache[slot];
        uint64_t oid = (held - 1) * ENTRIES_PER_LINE;
        if (!OF_ENTRY(!held || home_of_oid(all, oid) == unit, "it is in another unit's table cache"))
            return false;
    }
    return true;
}

bool table_check_invariants(struct translators *all)
{
    struct map taken = map_create(sizeof(uint64_t));
    bool holds = true;
    for (uint64_t oid = 0; holds && oid < all->oid_limit; oid++)
        holds = check_entry(all, oid, &taken);
    map_release(&taken, NULL);
    for (unsigned unit = 0; holds && unit < all->count; unit++)
        holds = check_table_cache(all, unit);
    return holds;
}
