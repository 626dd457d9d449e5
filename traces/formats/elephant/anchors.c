/*
 * Finds the stores whose reference lasts as long as its value, which then needs no root. Time is counted in
 * allocations, because Elephant Tracks lists objects that die together in any order, and some lines after the cause.
 */
#include "traces/formats/elephant/passes.h"

#define NEVER UINT64_MAX

struct object {
    uint64_t death_time;
    uint64_t slots_used;
    uint64_t first_slot; /* plus 1, of the list of its entries in `slots` */
    bool is_used_later;
};

struct slot {
    uint64_t overwrite_time;
    uint64_t next_slot; /* plus 1 */
};

struct marker {
    struct elephant_trace *trace;
    struct map objects; /* with 0 for the holder of the statics */
    struct map slots;   /* by object and slot */
    uint64_t time;      /* counts down from just before NEVER */
};

static const struct repair reachable_death = {"an object dies while a static or a live object refers to it",
                                              "it lives on for as long as it can be reached"};

static struct object *object_of(struct marker *marker, uint64_t number)
{
    bool is_new;
    struct object *object = map_insert(&marker->objects, number, 0, &is_new);
    if (is_new)
        object->death_time = NEVER;
    return object;
}

static bool is_last_use(struct marker *marker, uint64_t number)
{
    struct object *object = object_of(marker, number);
    bool is_last = number && !object->is_used_later;
    object->is_used_later = true;
    return is_last;
}

/* Returns when the reference is overwritten or its holder dies. */
static uint64_t note_store(struct marker *marker, const struct elephant_record *store)
{
    struct object *holder = object_of(marker, store->object);
    bool is_new;
    struct slot *slot = map_insert(&marker->slots, store->object, store->index, &is_new);
    uint64_t end_time = is_new ? holder->death_time : slot->overwrite_time;
    slot->overwrite_time = marker->time;
    if (is_new) {
        slot->next_slot = holder->first_slot;
        holder->first_slot = store->index + 1;
    }
    if (store->index >= holder->slots_used)
        holder->slots_used = store->index + 1;
    return end_time;
}

static void mark_store(struct marker *marker, struct elephant_record *store)
{
    uint64_t end_time = note_store(marker, store);
    if (!store->value || store->value == store->object)
        return;
    if (is_last_use(marker, store->value))
        store->flags |= VALUE_IS_DONE;
    uint64_t death_time = object_of(marker, store->value)->death_time;
    if (end_time >= death_time)
        store->flags |= ANCHORS_VALUE;
    if (end_time > death_time && marker->trace->has_deaths)
        trace_repair(marker->trace->log, store->line, &reachable_death);
}

static void mark_allocation(struct marker *marker, struct elephant_record *allocation)
{
    const struct object *object = object_of(marker, allocation->object);
    allocation->slots_used = object->slots_used;
    for (uint64_t next = object->first_slot; next;) {
        uint64_t index = next - 1;
        next = ((struct slot *)map_find(&marker->slots, allocation->object, index))->next_slot;
        map_remove(&marker->slots, allocation->object, index);
    }
    map_remove(&marker->objects, allocation->object, 0);
    marker->time--;
}

struct spool *elephant_mark_anchors(struct elephant_trace *trace, struct spool *records)
{
    struct spool *marked = spool_create(1, trace->log);
    struct marker marker = {trace, map_create(sizeof(struct object)), map_create(sizeof(struct slot)), NEVER - 1};
    for (struct elephant_record record; record_pop(records, 0, &record);) {
        if (record.kind == RECORD_DEATH)
            object_of(&marker, record.object)->death_time = marker.time;
        else if (is_last_use(&marker, record.object))
            record.flags |= OBJECT_IS_DONE;
        if (record.kind == RECORD_STORE)
            mark_store(&marker, &record);
        else if (record.kind == RECORD_ALLOCATION)
            mark_allocation(&marker, &record);
        record_push(marked, 0, &record);
    }
    spool_destroy(records);
    map_release(&marker.objects, NULL);
    map_release(&marker.slots, NULL);
    return marked;
}
