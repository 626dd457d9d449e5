/*
 * Keeps each object alive from its allocation to its death. It starts as a root of the thread that made it. After its
 * last use it is left to its anchor, if it has one, so that collectors trace the program's graph and not a flat list of
 * roots. Anchors form trees, and the top of each is a root or a static.
 */
#include <inttypes.h>

#include "models/isa/replay.h"
#include "models/support/pool.h"
#include "traces/formats/elephant/passes.h"

enum {
    /* All threads may share one lane, which also needs a few holds for the event in hand. */
    MAX_ROOTS = REPLAY_MAX_HOLDS - 1024,
    /* Classes of statics. */
    TRACE_STATICS = 0,
    SPILLED_ROOTS = 1,
};

struct object {
    enum {
        KEPT_BY_ROOT,
        KEPT_BY_SPILL, /* a static of its own, because the roots are used up */
        KEPT_BY_ANCHOR,
    } keeper;
    bool has_anchor;
    uint64_t anchor; /* an object, or 0 for a static. Once it is the keeper, any object further up the tree. */
    uint64_t thread;
    uint64_t spill_slot;
};

struct emitter {
    struct elephant_trace *trace;
    const struct event_sink *sink;
    struct map objects;
    uint64_t line;
    uint64_t root_count;
    struct pool free_spill_slots;
    uint64_t spill_slots_made, spill_count, first_spill_line;
};

static void emit(struct emitter *emitter, struct trace_event event)
{
    event.line = emitter->line;
    if (!emitter->trace->log->has_failed)
        emitter->sink->accept(emitter->sink->context, &event);
}

static void access_spill(struct emitter *emitter, enum trace_event_kind kind, uint64_t thread, uint64_t slot,
                         uint64_t value)
{
    emit(emitter, (struct trace_event){
                      .kind = kind, .thread = thread, .class_id = SPILLED_ROOTS, .index = slot, .value = value});
}

static void keep(struct emitter *emitter, uint64_t number, uint64_t thread)
{
    struct object *object = map_insert(&emitter->objects, number, 0, NULL);
    object->thread = thread;
    if (emitter->root_count < MAX_ROOTS) {
        emitter->root_count++;
        emit(emitter, (struct trace_event){.kind = EVENT_ADD_ROOT, .thread = thread, .object = number});
        return;
    }
    if (!emitter->spill_count++)
        emitter->first_spill_line = emitter->line;
    struct pool *spare = &emitter->free_spill_slots;
    object->keeper = KEPT_BY_SPILL;
    object->spill_slot = spare->count ? pool_take(spare) : emitter->spill_slots_made++;
    access_spill(emitter, EVENT_STORE_STATIC, thread, object->spill_slot, number);
}

static void let_go(struct emitter *emitter, uint64_t number, struct object *object)
{
    if (object->keeper == KEPT_BY_ROOT) {
        emitter->root_count--;
        emit(emitter, (struct trace_event){.kind = EVENT_REMOVE_ROOT, .thread = object->thread, .object = number});
    } else if (object->keeper == KEPT_BY_SPILL) {
        access_spill(emitter, EVENT_STORE_STATIC, object->thread, object->spill_slot, 0);
        pool_give(&emitter->free_spill_slots, object->spill_slot, object->spill_slot);
    }
    object->keeper = KEPT_BY_ANCHOR;
}

/* Without the load, the thread would hold the object all the way from its last use. */
static void fetch_if_spilled(struct emitter *emitter, uint64_t number, uint64_t thread)
{
    const struct object *object = map_find(&emitter->objects, number, 0);
    if (object && object->keeper == KEPT_BY_SPILL)
        access_spill(emitter, EVENT_LOAD_STATIC, thread, object->spill_slot, 0);
}

static struct object *find_anchored(struct emitter *emitter, uint64_t number)
{
    struct object *object = map_find(&emitter->objects, number, 0);
    return object && object->keeper == KEPT_BY_ANCHOR ? object : NULL;
}

/* Shortens the path as it goes, or a long list would take quadratic time. */
static uint64_t top_of_tree(struct emitter *emitter, uint64_t number)
{
    for (struct object *object; (object = find_anchored(emitter, number)); number = object->anchor) {
        const struct object *parent = find_anchored(emitter, object->anchor);
        if (parent)
            object->anchor = parent->anchor;
    }
    return number;
}

static void leave_to_anchor(struct emitter *emitter, uint64_t number)
{
    struct object *object = map_find(&emitter->objects, number, 0);
    if (object->has_anchor && top_of_tree(emitter, object->anchor) != number)
        let_go(emitter, number, object);
}

static uint64_t slot_count(const struct emitter *emitter, const struct elephant_record *allocation)
{
    const uint64_t *field_count = map_find(&emitter->trace->types, allocation->type, allocation->flags & IS_ARRAY);
    uint64_t count = field_count ? *field_count : 0;
    if (allocation->flags & IS_REFERENCE_ARRAY || (allocation->flags & IS_ARRAY && field_count))
        count = allocation->index;
    return count > allocation->slots_used ? count : allocation->slots_used;
}

static void emit_allocation(struct emitter *emitter, const struct elephant_record *record)
{
    emit(emitter, (struct trace_event){.kind = EVENT_ALLOCATE,
                                       .thread = record->thread,
                                       .object = record->object,
                                       .size_bytes = record->size_bytes,
                                       .index = slot_count(emitter, record)});
    keep(emitter, record->object, record->thread);
}

static void emit_access(struct emitter *emitter, const struct elephant_record *record)
{
    struct trace_event event = {.thread = record->thread, .object = record->object, .class_id = TRACE_STATICS};
    if (record->kind == RECORD_STORE) {
        event.kind = record->object ? EVENT_STORE : EVENT_STORE_STATIC;
        event.index = record->index;
        event.value = record->value;
    } else {
        event.kind = record->object ? EVENT_READ : EVENT_READ_STATIC;
        event.index = record->object ? 0 : record->type;
    }
    fetch_if_spilled(emitter, record->object, record->thread);
    fetch_if_spilled(emitter, record->value, record->thread);
    emit(emitter, event);

    /* The first anchor is kept: later ones tend to be references back from the object's own children. */
    struct object *value = record->flags & ANCHORS_VALUE ? map_find(&emitter->objects, record->value, 0) : NULL;
    if (value && (!value->has_anchor || !record->object)) {
        value->has_anchor = true;
        value->anchor = record->object;
    }
}

static void emit_record(struct emitter *emitter, const struct elephant_record *record)
{
    emitter->line = record->line;
    if (record->kind == RECORD_ALLOCATION) {
        emit_allocation(emitter, record);
    } else if (record->kind == RECORD_DEATH) {
        let_go(emitter, record->object, map_find(&emitter->objects, record->object, 0));
        map_remove(&emitter->objects, record->object, 0);
    } else {
        emit_access(emitter, record);
    }
    if (record->flags & VALUE_IS_DONE)
        leave_to_anchor(emitter, record->value);
    if (record->flags & OBJECT_IS_DONE)
        leave_to_anchor(emitter, record->object);
}

void elephant_emit(struct elephant_trace *trace, struct spool *records, const struct event_sink *sink)
{
    struct emitter emitter = {.trace = trace, .sink = sink, .objects = map_create(sizeof(struct object))};
    for (struct elephant_record record; record_pop(records, 0, &record);)
        emit_record(&emitter, &record);
    if (emitter.spill_count)
        trace_warn(trace->log, emitter.first_spill_line,
                   "over %d objects need a root at once; %" PRIu64
                   " are kept in statics instead, with loads and stores that the program never made",
                   MAX_ROOTS, emitter.spill_count);
    spool_destroy(records);
    map_release(&emitter.objects, NULL);
    pool_release(&emitter.free_spill_slots);
}
