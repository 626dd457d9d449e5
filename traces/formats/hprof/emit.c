/* Gives out a dump as a starting heap and one collection, all by thread 0. */
#include <inttypes.h>

#include "traces/formats/hprof/dump.h"

static const struct repair dangling_reference = {"a reference names an object that is not in the dump",
                                                 "it becomes null"};
static const struct repair dangling_root = {"a root names an object that is not in the dump", "it is ignored"};
static const struct repair missing_class = {"an instance's class, or a superclass of it, is not in the dump",
                                            "its fields are taken to hold no references"};

struct emitter {
    struct dump *dump;
    const struct event_sink *sink;
    struct spool *items; /* one of the dump's stacks, turned over so that it is in the file's order */
};

static uint64_t next(struct emitter *emitter)
{
    return spool_pop(emitter->items, 0);
}

static void emit(struct emitter *emitter, struct trace_event event)
{
    if (!emitter->dump->log->has_failed)
        emitter->sink->accept(emitter->sink->context, &event);
}

/* 0 for null, and after a repair. */
static uint64_t number_of(struct dump *dump, uint64_t id, uint64_t place, const struct repair *if_absent)
{
    const uint64_t *number = map_find(&dump->numbers, id, 0);
    if (id && !number)
        trace_repair(dump->log, place, if_absent);
    return number ? *number : 0;
}

/* Slot 0 is for its class. */
static void shape_instance(struct dump *dump, struct trace_event *event, uint64_t class_id, uint64_t field_bytes)
{
    const struct dumped_class *class = class_resolve(&dump->classes, class_id, dump->log);
    if (!class) {
        trace_repair(dump->log, event->line, &missing_class);
        event->index = 1;
        event->size_bytes = DUMP_HEADER_BYTES + field_bytes;
        return;
    }
    uint64_t class_bytes = class->references * dump->cursor.id_bytes + class->primitive_bytes;
    if (field_bytes != class_bytes)
        trace_fail(dump->log, event->line,
                   "this instance has %" PRIu64 " bytes of fields, but its class at byte %" PRIu64 " gives it %" PRIu64
                   "; the file is damaged, so copy it or dump the heap again",
                   field_bytes, class->place, class_bytes);
    event->index = 1 + class->references;
    event->size_bytes = DUMP_HEADER_BYTES + class->references * DUMP_REFERENCE_BYTES + class->primitive_bytes;
}

static void emit_allocation(struct emitter *emitter)
{
    struct dump *dump = emitter->dump;
    struct trace_event event = {.kind = EVENT_ALLOCATE, .line = next(emitter)};
    uint64_t id = next(emitter);
    event.object = number_of(dump, id, event.line, &dangling_reference);
    if (next(emitter) == SHAPE_INSTANCE) {
        uint64_t class_id = next(emitter);
        shape_instance(dump, &event, class_id, next(emitter));
    } else {
        event.index = next(emitter);
        event.size_bytes = next(emitter);
    }
    event.size_bytes = (event.size_bytes + DUMP_ALIGNMENT_BYTES - 1) / DUMP_ALIGNMENT_BYTES * DUMP_ALIGNMENT_BYTES;
    if (event.size_bytes > MAX_OBJECT_BYTES)
        trace_fail(dump->log, event.line, "object 0x%" PRIx64 " has %" PRIu64 " bytes; an object may have up to %d", id,
                   event.size_bytes, MAX_OBJECT_BYTES);
    emit(emitter, event);
}

static void emit_store(struct emitter *emitter, struct trace_event store, uint64_t id)
{
    store.value = store.object ? number_of(emitter->dump, id, store.line, &dangling_reference) : 0;
    if (store.value)
        emit(emitter, store);
}

static uint64_t next_field(struct emitter *emitter, unsigned bytes)
{
    uint64_t value = 0;
    while (bytes--)
        value = value << 8 | next(emitter);
    return value;
}

/* shape_instance has checked that the class's fields take just the instance's bytes. */
static void emit_instance_stores(struct emitter *emitter, struct trace_event store)
{
    struct dump *dump = emitter->dump;
    uint64_t class_id = next(emitter);
    uint64_t field_bytes = next(emitter);
    const struct dumped_class *class = store.object ? class_resolve(&dump->classes, class_id, dump->log) : NULL;
    if (class || map_find(&dump->numbers, class_id, 0)) /* or it has been counted as a missing class */
        emit_store(emitter, store, class_id);
    for (; !class && field_bytes; field_bytes--)
        next(emitter);
    for (; class; class = class->next_with_fields) {
        for (size_t i = 0; i < class->field_count; i++) {
            if (class->fields[i] == FIELD_REFERENCE) {
                store.index++;
                emit_store(emitter, store, next_field(emitter, dump->cursor.id_bytes));
            } else {
                next_field(emitter, class->fields[i]);
            }
        }
    }
}

static void emit_stores(struct emitter *emitter)
{
    struct trace_event store = {.kind = EVENT_STORE, .line = next(emitter)};
    store.object = next(emitter);
    if (next(emitter) == SHAPE_INSTANCE) {
        emit_instance_stores(emitter, store);
        return;
    }
    for (uint64_t position; (position = next(emitter));) {
        store.index = position - 1;
        emit_store(emitter, store, next(emitter));
    }
}

static void emit_root(struct emitter *emitter)
{
    struct trace_event root = {.kind = EVENT_ADD_ROOT, .line = next(emitter)};
    root.object = number_of(emitter->dump, next(emitter), root.line, &dangling_root);
    if (root.object)
        emit(emitter, root);
}

static void emit_each(struct emitter *emitter, enum dump_stack stack, void (*emit_item)(struct emitter *emitter))
{
    struct dump *dump = emitter->dump;
    emitter->items = spool_create(1, dump->log);
    while (!spool_is_empty(dump->spool, stack))
        spool_push(emitter->items, 0, spool_pop(dump->spool, stack));
    while (!spool_is_empty(emitter->items, 0))
        emit_item(emitter);
    spool_destroy(emitter->items);
}

void dump_emit(struct dump *dump, const struct event_sink *sink)
{
    struct emitter emitter = {.dump = dump, .sink = sink};
    emit_each(&emitter, DUMP_SHAPES, emit_allocation);
    emit_each(&emitter, DUMP_CONTENTS, emit_stores);
    emit_each(&emitter, DUMP_ROOTS, emit_root);
    emit(&emitter, (struct trace_event){.kind = EVENT_START, .line = dump->cursor.offset});
    emit(&emitter, (struct trace_event){.kind = EVENT_COLLECT, .line = dump->cursor.offset});
}
