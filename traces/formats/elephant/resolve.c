/* Decides which object and slot each record means. An object is remembered only until its last mention. */
#include "traces/formats/elephant/passes.h"
#include "traces/formats/elephant/unnamed_slots.h"

enum {
    MIN_REFERENCE_BYTES = 4
};

struct object {
    uint64_t number, type;
    uint64_t max_length; /* of an array */
    bool is_array;
    bool is_early; /* its own record is still to come */
    bool is_dead;
};

struct resolver {
    struct elephant_trace *trace;
    struct spool *resolved;
    struct map objects; /* by id */
    struct map fields;  /* slots, by type and field */
    struct map statics; /* slots, by holder and field */
    struct unnamed_slots unnamed;
    uint64_t object_count;
};

static const struct repair early_use = {"an object is used before its allocation", "the allocation is moved up"};
static const struct repair late_use = {"an object is used after its death", "the death is moved to its last use"};
static const struct repair second_death = {"an object dies again", "the last death counts"};
static const struct repair unknown_death = {"an object dies that was never allocated", "the death is left out"};
static const struct repair unknown_value = {"an object is stored that was never allocated", "null is stored instead"};
static const struct repair unknown_read = {"an object is read that was never allocated", "a static is read instead"};
static const struct repair beyond_array = {"a store lies beyond the end of its array", "it is left out"};
#define UNKNOWN_HOLDER "an object is stored into that was never allocated"
static const struct repair dropped_holder = {UNKNOWN_HOLDER, "the store is left out"};
static const struct repair static_holder = {UNKNOWN_HOLDER, "its field is taken for a static"};

static void repair(struct resolver *resolver, const struct elephant_record *record, const struct repair *kind)
{
    trace_repair(resolver->trace->log, record->line, kind);
}

static void resolve_allocation(struct resolver *resolver, struct elephant_record record)
{
    bool is_new;
    struct object *object = map_insert(&resolver->objects, record.object, 0, &is_new);
    if (!is_new) {
        /* Either the allocation was moved up, or this offer is not needed because an earlier object has the id. */
        object->is_early &= record.kind == RECORD_EARLY_ALLOCATION;
        return;
    }
    *object = (struct object){
        .number = ++resolver->object_count,
        .type = record.type,
        .max_length = record.flags & HAS_INDEX ? record.index : record.size_bytes / MIN_REFERENCE_BYTES,
        .is_array = record.flags & IS_ARRAY,
        .is_early = record.kind == RECORD_EARLY_ALLOCATION,
    };
    record.kind = RECORD_ALLOCATION;
    record.flags &= IS_ARRAY | IS_REFERENCE_ARRAY;
    record.object = object->number;
    record_push(resolver->resolved, 0, &record);
}

/* Null if the id is 0 or unknown. */
static const struct object *use(struct resolver *resolver, const struct elephant_record *record, uint64_t id)
{
    const struct object *object = map_find(&resolver->objects, id, 0);
    if (object && object->is_early && record->kind != RECORD_SIGHTING)
        repair(resolver, record, &early_use);
    if (object && object->is_dead)
        repair(resolver, record, &late_use);
    return object;
}

static uint64_t slot_in_object(struct resolver *resolver, const struct object *holder,
                               const struct elephant_record *store)
{
    uint64_t *field_count = map_insert(&resolver->trace->types, holder->type, holder->is_array ? IS_ARRAY : 0, NULL);
    if (!(store->flags & HAS_INDEX))
        return unnamed_slots_store(&resolver->unnamed, store);
    if (holder->is_array)
        return store->index;
    bool is_new;
    uint64_t *slot = map_insert(&resolver->fields, holder->type, store->index, &is_new);
    if (is_new)
        *slot = (*field_count)++;
    return *slot;
}

static uint64_t static_slot(struct resolver *resolver, const struct elephant_record *store)
{
    return store->flags & HAS_INDEX ? map_number(&resolver->statics, store->object, store->index)
                                    : unnamed_slots_store(&resolver->unnamed, store);
}

static void resolve_store(struct resolver *resolver, struct elephant_record store)
{
    const struct object *holder = use(resolver, &store, store.object);
    const struct object *value = store.value == store.object ? holder : use(resolver, &store, store.value);
    if (store.object && !holder) {
        /* Deaths say how long the value lives. Without them, only this reference does. */
        repair(resolver, &store, resolver->trace->has_deaths ? &dropped_holder : &static_holder);
        if (resolver->trace->has_deaths)
            return;
    }
    if (holder && holder->is_array && store.flags & HAS_INDEX && store.index >= holder->max_length) {
        repair(resolver, &store, &beyond_array);
        return;
    }
    if (store.value && !value)
        repair(resolver, &store, &unknown_value);
    store.index = holder ? slot_in_object(resolver, holder, &store) : static_slot(resolver, &store);
    store.object = holder ? holder->number : 0;
    store.value = value ? value->number : 0;
    store.flags = store.old_value = 0;
    record_push(resolver->resolved, 0, &store);
}

static void resolve_read(struct resolver *resolver, struct elephant_record read)
{
    const struct object *object = use(resolver, &read, read.object);
    if (read.object && !object)
        repair(resolver, &read, &unknown_read);
    read.object = object ? object->number : 0;
    read.flags = 0;
    record_push(resolver->resolved, 0, &read);
}

static void note_death(struct resolver *resolver, const struct elephant_record *death)
{
    struct object *object = map_find(&resolver->objects, death->object, 0);
    if (!object || object->is_dead)
        repair(resolver, death, object ? &second_death : &unknown_death);
    else
        object->is_dead = true;
}

static void forget(struct resolver *resolver, uint64_t id, uint64_t line)
{
    const struct object *object = map_find(&resolver->objects, id, 0);
    if (!object || object->is_early)
        return;
    if (object->is_dead || !resolver->trace->has_deaths)
        record_push(resolver->resolved, 0,
                    &(struct elephant_record){.kind = RECORD_DEATH, .line = line, .object = object->number});
    unnamed_slots_forget(&resolver->unnamed, id);
    map_remove(&resolver->objects, id, 0);
}

static void resolve_record(struct resolver *resolver, const struct elephant_record *record)
{
    switch (record->kind) {
    case RECORD_EARLY_ALLOCATION:
        resolve_allocation(resolver, *record);
        return; /* its marks are those of the later record */
    case RECORD_ALLOCATION:
        resolve_allocation(resolver, *record);
        break;
    case RECORD_STORE:
        resolve_store(resolver, *record);
        break;
    case RECORD_READ:
        resolve_read(resolver, *record);
        break;
    case RECORD_DEATH:
        note_death(resolver, record);
        break;
    default:
        use(resolver, record, record->object);
        use(resolver, record, record->value);
    }
    if (record->flags & OBJECT_IS_DONE)
        forget(resolver, record->object, record->line);
    if (record->flags & VALUE_IS_DONE)
        forget(resolver, record->value, record->line);
}

struct spool *elephant_resolve(struct elephant_trace *trace, struct spool *records)
{
    struct resolver resolver = {
        .trace = trace,
        .resolved = spool_create(1, trace->log),
        .objects = map_create(sizeof(struct object)),
        .fields = map_create(sizeof(uint64_t)),
        .statics = map_create(sizeof(uint64_t)),
        .unnamed = unnamed_slots_create(trace->log),
    };
    for (struct elephant_record record; record_pop(records, 0, &record);)
        resolve_record(&resolver, &record);
    spool_destroy(records);
    map_release(&resolver.objects, NULL);
    map_release(&resolver.fields, NULL);
    map_release(&resolver.statics, NULL);
    unnamed_slots_release(&resolver.unnamed);
    return resolver.resolved;
}
