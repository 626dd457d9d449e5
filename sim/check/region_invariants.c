#include "sim/check/region_invariants.h"

#include <stdlib.h>

#include "models/invariant.h"

enum {
    WORD_BITS = 64,
    MAX_LEVELS = 11, /* of a set of any 64-bit numbers */
};

struct view {
    const struct caches *caches;
    const struct region_map *map;
    bool is_collecting;
    uint64_t base, region_bytes, table, ever_used, capacity;
};

#define OF_REGIONS(condition, problem) INVARIANT(view->caches->context, condition, "regions: " problem)
#define OF_REGION(condition, problem) \
    INVARIANT(view->caches->context, condition, "region %" PRIu64 ": " problem, number)

static uint64_t word_at(const struct view *view, uint64_t address)
{
    uint64_t value = 0;
    (void)OF_REGIONS(address < ADDRESS_LIMIT && caches_peek_word(view->caches, address, &value),
                     "one of their tables is at a bad address");
    return value;
}

static uint64_t field_of(const struct view *view, uint64_t number, uint64_t offset)
{
    return word_at(view, view->table + number * view->map->row_bytes + offset);
}

static uint64_t free_word(const struct view *view, uint64_t level, uint64_t index)
{
    return word_at(view, word_at(view, view->map->free_levels + level * WORD_BYTES) + index * WORD_BYTES);
}

static bool has_free_bit(const struct view *view, uint64_t level, uint64_t number)
{
    return free_word(view, level, number / WORD_BITS) >> number % WORD_BITS & 1;
}

static bool is_flagged_as_chosen(const struct view *view, uint64_t number)
{
    uint64_t address = word_at(view, view->map->chosen) + view->base / view->region_bytes + number;
    uint64_t word = word_at(view, address - address % WORD_BYTES);
    return (uint8_t)(word >> (WORD_BYTES - 1 - address % WORD_BYTES) * 8);
}

static bool check_row(const struct view *view, uint64_t number)
{
    const struct region_map *map = view->map;
    uint64_t bottom = field_of(view, number, map->bottom);
    uint64_t kind = field_of(view, number, map->kind);
    uint64_t filled = field_of(view, number, map->top) - bottom;
    uint64_t marked = field_of(view, number, map->last_tams) - bottom;
    if (!OF_REGION(kind < REGION_KINDS, "it is of no kind") ||
        !OF_REGION(bottom == view->base + number * view->region_bytes, "its bottom is not its address") ||
        !OF_REGION(filled <= view->region_bytes, "its top is outside it") ||
        !OF_REGION(kind == REGION_FREE || !has_free_bit(view, 0, number), "it is in use and in the free set"))
        return false;
    return view->is_collecting ||
           (OF_REGION(!filled || (kind != REGION_FREE && kind != REGION_RELOCATED), "it has objects but no memory") &&
            OF_REGION(marked <= filled && field_of(view, number, map->tams) - bottom <= filled,
                      "a top at the start of marking is above its top") &&
            OF_REGION(field_of(view, number, map->last_marked_bytes) <= marked, "more of it is marked than was there"));
}

/* A region is paid for before it is opened and refunded after it is freed. Large objects share the budget. */
static bool check_counts(const struct view *view)
{
    uint64_t with_memory = 0, unlisted = 0;
    for (uint64_t number = 0; number < view->ever_used; number++) {
        uint64_t kind = field_of(view, number, view->map->kind);
        with_memory += kind != REGION_FREE && kind != REGION_RELOCATED;
        unlisted += kind == REGION_FREE && !has_free_bit(view, 0, number);
    }
    uint64_t being_opened = word_at(view, view->map->mutators_mutex) != 0;
    return OF_REGIONS(with_memory * word_at(view, view->map->cost_bytes) <= word_at(view, view->map->budget_used_bytes),
                      "more are in use than have been paid for") &&
           OF_REGIONS(view->is_collecting || unlisted <= being_opened, "a free one is missing from the free set");
}

/* Each level of the set has a bit for every word of the level below that is not 0. */
static bool check_free_set(const struct view *view)
{
    for (uint64_t number = view->ever_used; number < view->capacity; number += WORD_BITS - number % WORD_BITS)
        if (!OF_REGIONS(!(free_word(view, 0, number / WORD_BITS) >> number % WORD_BITS),
                        "the free set has one that was never used"))
            return false;
    if (word_at(view, view->map->free_mutex))
        return true;
    uint64_t top_level = earlier(word_at(view, view->map->free_top_level), MAX_LEVELS);
    for (uint64_t level = 0, bits = view->capacity; level < top_level; level++) {
        bits = (bits + WORD_BITS - 1) / WORD_BITS;
        for (uint64_t index = 0; index < bits; index++)
            if (!OF_REGIONS((free_word(view, level, index) != 0) == has_free_bit(view, level + 1, index),
                            "a summary of the free set is wrong"))
                return false;
    }
    return true;
}

static bool list_collection_set(const struct view *view, bool *is_listed)
{
    uint64_t list = word_at(view, view->map->collection_set);
    for (uint64_t i = 0, count = word_at(view, view->map->chosen_count); i < count; i++) {
        uint64_t offset = word_at(view, list + i * WORD_BYTES) - view->table;
        uint64_t number = offset / view->map->row_bytes;
        if (!OF_REGIONS(offset % view->map->row_bytes == 0 && number < view->ever_used,
                        "the collection set has something that is no region") ||
            !OF_REGION(!is_listed[number], "it is in the collection set twice"))
            return false;
        is_listed[number] = true;
    }
    return true;
}

/* Between collections, the set holds just the relocated regions, which wait for references to them to be remapped. */
static bool check_collection_set(const struct view *view)
{
    bool *is_listed = must_allocate(view->ever_used, sizeof *is_listed);
    bool holds = list_collection_set(view, is_listed);
    for (uint64_t number = 0; holds && number < view->ever_used; number++)
        holds = OF_REGION(is_listed[number] == is_flagged_as_chosen(view, number),
                          "its flag and the collection set disagree") &&
                OF_REGION(is_listed[number] == (field_of(view, number, view->map->kind) == REGION_RELOCATED),
                          "its kind and the collection set disagree");
    free(is_listed);
    return holds;
}

bool regions_check_invariants(const struct caches *caches, const struct region_map *map, bool is_collecting)
{
    struct view *view = &(struct view){.caches = caches, .map = map, .is_collecting = is_collecting};
    view->ever_used = word_at(view, map->ever_used);
    if (!view->ever_used) /* the rest may not have been set up */
        return !caches->context->scheduler->stopped;
    view->base = word_at(view, map->base);
    view->region_bytes = word_at(view, map->region_bytes);
    view->table = word_at(view, map->table);
    uint64_t span_bytes = word_at(view, map->span_bytes);
    if (!OF_REGIONS(map->row_bytes && view->region_bytes >= MAPPING_BYTES && span_bytes <= ADDRESS_LIMIT,
                    "their sizes are impossible"))
        return false;
    view->capacity = span_bytes / view->region_bytes;
    if (!OF_REGIONS(view->ever_used <= view->capacity, "more have been used than there are"))
        return false;
    for (uint64_t number = 0; number < view->ever_used; number++)
        if (!check_row(view, number))
            return false;
    return check_free_set(view) && check_counts(view) && (is_collecting || check_collection_set(view)) &&
           !caches->context->scheduler->stopped;
}
