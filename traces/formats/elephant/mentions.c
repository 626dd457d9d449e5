/* Going backwards, the first sight of an id is its last mention. Each allocation of an id starts a new object. */
#include "models/support/allocation.h"
#include "traces/formats/elephant/passes.h"
#include "traces/formats/unique_ids.h"

enum {
    /* How many allocations may lie between a use and the late record of its object. The bound keeps memory flat. */
    MAX_LATENESS = 1 << 15
};

struct id {
    bool is_mentioned_later;  /* and before it is next allocated */
    uint64_t next_allocation; /* counted from the end of the trace, from 1. 0 if there is none that a use may claim. */
};

struct marker {
    struct spool *marked;
    struct map ids;
    struct unique_ids allocated;
    struct elephant_record *allocations; /* a ring, which grows to MAX_LATENESS */
    uint64_t allocation_count;
};

static const struct repair colliding_id = {"an id is allocated again", "from there on it names a new object"};

static bool is_last_mention(struct marker *marker, uint64_t number)
{
    if (!number)
        return false;
    struct id *id = map_insert(&marker->ids, number, 0, NULL);
    bool is_last = !id->is_mentioned_later;
    id->is_mentioned_later = true;
    return is_last;
}

static void note_allocation(struct marker *marker, const struct elephant_record *record)
{
    uint64_t count = ++marker->allocation_count;
    if (count < MAX_LATENESS && !(count & (count - 1)))
        marker->allocations = required(reallocarray(marker->allocations, 2 * count, sizeof *record));
    struct elephant_record *oldest = &marker->allocations[count % MAX_LATENESS];
    const struct id *expired = count > MAX_LATENESS ? map_find(&marker->ids, oldest->object, 0) : NULL;
    if (expired && expired->next_allocation == count - MAX_LATENESS)
        map_remove(&marker->ids, oldest->object, 0);
    *oldest = *record;
    *(struct id *)map_insert(&marker->ids, record->object, 0, NULL) = (struct id){.next_allocation = count};
    unique_ids_add(&marker->allocated, record->object, record->line);
}

static void offer_allocation(struct marker *marker, uint64_t number)
{
    const struct id *id = map_find(&marker->ids, number, 0);
    if (!id || !id->next_allocation)
        return;
    struct elephant_record early = marker->allocations[id->next_allocation % MAX_LATENESS];
    early.kind = RECORD_EARLY_ALLOCATION;
    record_push(marker->marked, 0, &early);
}

static void mark_record(struct marker *marker, struct elephant_record *record)
{
    if (is_last_mention(marker, record->object))
        record->flags |= OBJECT_IS_DONE;
    if (is_last_mention(marker, record->value))
        record->flags |= VALUE_IS_DONE;
    record_push(marker->marked, 0, record);

    if (record->kind == RECORD_ALLOCATION) {
        note_allocation(marker, record);
    } else if (record->kind == RECORD_DEATH && record->object) {
        ((struct id *)map_find(&marker->ids, record->object, 0))->next_allocation = 0;
    } else if (record->kind == RECORD_STORE || record->kind == RECORD_READ) {
        offer_allocation(marker, record->value);
        offer_allocation(marker, record->object);
    }
}

struct spool *elephant_mark_mentions(struct elephant_trace *trace, struct spool *records)
{
    struct marker marker = {
        .marked = spool_create(1, trace->log),
        .ids = map_create(sizeof(struct id)),
        .allocated = unique_ids_create(trace->log),
        .allocations = required(calloc(1, sizeof(struct elephant_record))),
    };
    marker.allocated.repair = &colliding_id;
    for (struct elephant_record record; record_pop(records, trace->first_stack, &record);) {
        if (record.kind == RECORD_STORE && trace->dialect == DIALECT_ET2) {
            uint64_t field = record.value;
            record.value = record.index;
            record.index = field;
        }
        mark_record(&marker, &record);
    }
    spool_destroy(records);
    map_release(&marker.ids, NULL);
    free(marker.allocations);
    unique_ids_finish(&marker.allocated);
    return marker.marked;
}
