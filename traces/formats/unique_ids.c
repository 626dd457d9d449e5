#include "traces/formats/unique_ids.h"

#include <inttypes.h>

#include "models/support/map.h"

enum {
    MAX_IDS_IN_MEMORY = 1 << 14,
    PART_BITS = 4,
    PARTS = 1 << PART_BITS,
};

struct repeat {
    uint64_t id, first_line, line; /* `line` is UINT64_MAX until one is found */
    uint64_t total;                /* of all repeats */
};

static void push_allocation(struct spool *spool, unsigned stack, uint64_t id, uint64_t line)
{
    spool_push(spool, stack, line);
    spool_push(spool, stack, id);
}

struct unique_ids unique_ids_create(struct trace_log *log)
{
    return (struct unique_ids){.log = log, .allocations = spool_create(1, log), .is_ascending = true};
}

void unique_ids_add(struct unique_ids *ids, uint64_t id, uint64_t line)
{
    ids->is_ascending &= id > ids->last_id;
    ids->last_id = id;
    ids->count++;
    push_allocation(ids->allocations, 0, id, line);
}

static void search_in_memory(struct spool *spool, unsigned stack, struct repeat *earliest)
{
    struct map first_lines = map_create(sizeof(uint64_t));
    while (!spool_is_empty(spool, stack)) {
        uint64_t id = spool_pop(spool, stack);
        uint64_t line = spool_pop(spool, stack);
        bool is_new;
        uint64_t *first_line = map_insert(&first_lines, id, 0, &is_new);
        uint64_t later_line = line > *first_line ? line : *first_line;
        if (is_new || line < *first_line)
            *first_line = line;
        earliest->total += !is_new;
        if (!is_new && later_line < earliest->line)
            *earliest = (struct repeat){id, *first_line, later_line, earliest->total};
    }
    map_release(&first_lines, NULL);
}

/* Equal ids fall in the same part. When the bits run out, a part has only one id, however often. */
// NOLINTNEXTLINE(misc-no-recursion): at most 64 / PART_BITS deep
static void search(struct trace_log *log, struct spool *spool, unsigned stack, uint64_t count, unsigned shift,
                   struct repeat *earliest)
{
    if (count <= MAX_IDS_IN_MEMORY || shift == 64) {
        search_in_memory(spool, stack, earliest);
        return;
    }
    struct spool *parts = spool_create(PARTS, log);
    uint64_t counts[PARTS] = {0};
    while (!spool_is_empty(spool, stack)) {
        uint64_t id = spool_pop(spool, stack);
        unsigned part = (hash_number(id) >> shift) % PARTS;
        push_allocation(parts, part, id, spool_pop(spool, stack));
        counts[part]++;
    }
    for (unsigned part = 0; part < PARTS; part++)
        search(log, parts, part, counts[part], shift + PART_BITS, earliest);
    spool_destroy(parts);
}

void unique_ids_finish(struct unique_ids *ids)
{
    struct repeat earliest = {.line = UINT64_MAX};
    if (!ids->is_ascending)
        search(ids->log, ids->allocations, 0, ids->count, 0, &earliest);
    const char *unit = ids->log->place_unit;
    for (uint64_t i = 0; ids->repair && i < earliest.total; i++)
        trace_repair(ids->log, earliest.line, ids->repair);
    if (earliest.total && !ids->repair)
        trace_fail(ids->log, earliest.line,
                   "object %" PRIu64 " was already allocated %s %s %" PRIu64 "; give each object an id of its own",
                   earliest.id, unit ? "at" : "on", unit ? unit : "line", earliest.first_line);
    spool_destroy(ids->allocations);
    ids->allocations = NULL;
}
