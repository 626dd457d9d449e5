/* Turns steps into the replayer's operations, which name holds and table slots in place of objects. */
#include "models/support/allocation.h"
#include "models/support/pool.h"
#include "traces/plan/passes.h"
#include "traces/plan/schedule.h"

enum {
    /*
     * A thread that fills a table slot again must wait until it has been emptied. With this many spare slots, that
     * holds back only a thread that has run far ahead of those that use its objects.
     */
    SPARE_TABLE_SLOTS = 64,

    /* The builder needs no more than two holds. */
    BUILT_HOLD = HOLD_FIRST_FREE,
    BUILT_VALUE_HOLD,
};

struct stream_places {
    struct numbers holds;
    struct pool free_table_slots; /* oldest first. Not shared, lest unrelated threads wait for each other */
};

struct placed_object {
    struct object_history history;
    uint32_t short_id;
    uint32_t starting_slot;
    uint32_t table_slot, table_stream; /* the second gets the slot back */
};

struct placer {
    struct plan_summary *summary;
    struct plan_writer *writer;
    struct trace_log *log;
    struct schedule schedule;
    struct stream_places *streams;
    struct array objects; /* by handle */
    struct array holds;   /* of uint32_t, by grip_index */
    /* Of struct history, by slot or word. */
    struct array table_slots, static_slots, static_words;
    uint32_t starting_count;

    const struct step *step;
};

static struct placed_object *object_of(struct placer *placer, uint64_t handle)
{
    return ARRAY_ITEM(struct placed_object, &placer->objects, handle);
}

static void add(struct placer *placer, struct operation operation)
{
    schedule_add(&placer->schedule, &operation);
}

static uint64_t begin_hold(struct placer *placer, uint64_t grip)
{
    uint32_t hold = HOLD_FIRST_FREE - 1 + numbers_take(&placer->streams[placer->schedule.current].holds);
    if (hold >= REPLAY_MAX_HOLDS)
        trace_fail(placer->log, placer->step->line,
                   "one thread would hold over %d objects at once; give it fewer roots",
                   REPLAY_MAX_HOLDS - HOLD_FIRST_FREE);
    return *ARRAY_ITEM(uint32_t, &placer->holds, grip) = hold;
}

static uint64_t find_hold(struct placer *placer, uint64_t handle, uint32_t grip)
{
    return handle ? *ARRAY_ITEM(uint32_t, &placer->holds, grip_index(handle, grip)) : HOLD_NULL;
}

static void end_hold(struct placer *placer, uint64_t hold)
{
    numbers_give(&placer->streams[placer->schedule.current].holds, (uint32_t)hold - (HOLD_FIRST_FREE - 1));
}

/* Returns a location of the statics or of the table, and makes sure that their object will have it. */
static struct history *location_in(struct array *histories, uint64_t *count, uint64_t index)
{
    if (index >= *count)
        *count = index + 1;
    return ARRAY_ITEM(struct history, histories, index);
}

static uint64_t take_table_slot(struct placer *placer, uint64_t handle)
{
    struct pool *free_slots = &placer->streams[placer->schedule.current].free_table_slots;
    struct placed_object *object = object_of(placer, handle);
    object->table_slot =
        (uint32_t)(free_slots->count > SPARE_TABLE_SLOTS ? pool_take(free_slots) : placer->summary->table_slots++);
    object->table_stream = placer->schedule.current;
    placer->summary->table_objects++;
    return object->table_slot;
}

static void access_table(struct placer *placer, struct operation operation)
{
    schedule_access(&placer->schedule, ARRAY_ITEM(struct history, &placer->table_slots, operation.index),
                    operation.kind == OPERATION_STORE);
    operation.hold = HOLD_TABLE;
    add(placer, operation);
    placer->summary->table_accesses++;
}

static void fetch_from_table(struct placer *placer, uint64_t handle, uint32_t grip, unsigned marks)
{
    const struct placed_object *object = object_of(placer, handle);
    access_table(placer, (struct operation){.kind = OPERATION_LOAD,
                                            .value_hold = begin_hold(placer, grip_index(handle, grip)),
                                            .index = object->table_slot,
                                            .detail = object->short_id});
    if (marks & LEAVES_TABLE) {
        access_table(placer, (struct operation){.kind = OPERATION_STORE, .index = object->table_slot});
        pool_give(&placer->streams[object->table_stream].free_table_slots, object->table_slot,
                  placer->summary->table_accesses);
    }
}

static struct operation allocation(struct placer *placer, const struct step *step, uint64_t hold, unsigned flags)
{
    struct placed_object *object = object_of(placer, step->object);
    *object = (struct placed_object){.history.slot_count = (uint32_t)step->index, .short_id = short_id(step->detail)};
    return (struct operation){OPERATION_ALLOCATE,     flags,
                              .hold = hold,           .index = step->index,
                              .amount = step->amount, .detail = object->short_id};
}

/* It needs no ordering: another thread can get the object only from a later store, which has its own. */
static void place_allocation(struct placer *placer, const struct step *step)
{
    uint64_t hold = begin_hold(placer, grip_index(step->object, step->object_grip));
    bool is_last_use = step->object_marks & LAST_USE;
    bool enters_table = step->object_marks & ENTERS_TABLE;
    add(placer, allocation(placer, step, hold, IS_ACCESS | (is_last_use && !enters_table ? ENDS_HOLD : 0)));
    if (enters_table)
        access_table(placer, (struct operation){OPERATION_STORE, is_last_use ? ENDS_VALUE_HOLD : 0, .value_hold = hold,
                                                .index = take_table_slot(placer, step->object)});
    if (is_last_use)
        end_hold(placer, hold);
}

/* Adds the operation on the step's two objects, and ends the holds that it is the last to use. */
static inline void add_use(struct placer *placer, const struct step *step, enum operation_kind kind, unsigned flags)
{
    struct operation operation = {
        .kind = kind,
        .flags = flags | (step->object_marks & LAST_USE ? ENDS_HOLD : 0) |
                 (step->value_marks & LAST_USE ? ENDS_VALUE_HOLD : 0) | (step->order == ORDER_ATOMIC ? IS_ATOMIC : 0),
        .hold = step->object ? find_hold(placer, step->object, step->object_grip) : HOLD_STATICS,
        .index = step->index,
        .amount = step->amount,
        .detail = kind == OPERATION_LOAD || kind == OPERATION_COPY ? step->detail : 0,
    };
    if (kind != OPERATION_LOAD)
        operation.value_hold = find_hold(placer, step->value, step->value_grip);
    else if (step->value_marks & OBTAINED)
        operation.value_hold = begin_hold(placer, grip_index(step->value, step->value_grip));
    schedule_add(&placer->schedule, &operation);
    if (operation.flags & ENDS_HOLD)
        end_hold(placer, operation.hold);
    if (operation.flags & ENDS_VALUE_HOLD)
        end_hold(placer, operation.value_hold);
}

static void place_slot_access(struct placer *placer, const struct step *step, bool is_store)
{
    if (step->object)
        schedule_access_object(&placer->schedule, &object_of(placer, step->object)->history, step->index, 1, is_store);
    else
        schedule_access(&placer->schedule,
                        location_in(&placer->static_slots, &placer->summary->static_slots, step->index), is_store);
    add_use(placer, step, is_store ? OPERATION_STORE : OPERATION_LOAD, IS_ACCESS);
}

/* A replay gives scalars no values, so they need an order only where the program synchronises through them. */
static void place_scalar_access(struct placer *placer, const struct step *step, bool is_write)
{
    if (!step->object) {
        struct history *history = location_in(&placer->static_words, &placer->summary->static_words, step->index);
        if (step->order != ORDER_PLAIN)
            schedule_access(&placer->schedule, history, is_write);
    } else if (step->order != ORDER_PLAIN) {
        struct object_history *history = &object_of(placer, step->object)->history;
        schedule_access_object(&placer->schedule, history, location_of_scalars(history), 1, is_write);
    }
    add_use(placer, step, is_write ? OPERATION_WRITE : OPERATION_READ, IS_ACCESS);
}

static void place_copy(struct placer *placer, const struct step *step)
{
    schedule_access_object(&placer->schedule, &object_of(placer, step->value)->history, step->detail, step->amount,
                           false);
    schedule_access_object(&placer->schedule, &object_of(placer, step->object)->history, step->index, step->amount,
                           true);
    add_use(placer, step, OPERATION_COPY, IS_ACCESS);
}

static void place_monitor(struct placer *placer, const struct step *step)
{
    struct object_history *history = &object_of(placer, step->object)->history;
    schedule_access_object(&placer->schedule, history, location_of_monitor(history), 1, true);
    add_use(placer, step, OPERATION_WRITE, IS_ATOMIC);
}

/* One lane builds the starting heap while the others wait, so none of it needs ordering. */
static void build(struct placer *placer, struct operation operation)
{
    plan_writer_add(placer->writer, (unsigned)placer->summary->streams, &operation);
}

static struct operation starting_load(struct placer *placer, uint64_t handle, uint64_t hold)
{
    const struct placed_object *object = object_of(placer, handle);
    return (struct operation){OPERATION_LOAD, .hold = HOLD_STARTING, .value_hold = hold, .index = object->starting_slot,
                              .detail = object->short_id};
}

static void build_object(struct placer *placer, const struct step *step)
{
    build(placer, allocation(placer, step, BUILT_HOLD, IS_LONG_LIVED));
    if (step->object_marks & ENTERS_TABLE)
        build(placer, (struct operation){OPERATION_STORE, .hold = HOLD_TABLE, .value_hold = BUILT_HOLD,
                                         .index = take_table_slot(placer, step->object)});
    object_of(placer, step->object)->starting_slot = placer->starting_count;
    build(placer, (struct operation){OPERATION_STORE, ENDS_VALUE_HOLD, .hold = HOLD_STARTING, .value_hold = BUILT_HOLD,
                                     .index = placer->starting_count++});
}

static void build_link(struct placer *placer, const struct step *step)
{
    struct operation store = {OPERATION_STORE, .hold = HOLD_STATICS, .index = step->index};
    if (step->object) {
        store.hold = BUILT_HOLD;
        store.flags |= ENDS_HOLD;
        build(placer, starting_load(placer, step->object, store.hold));
    } else {
        location_in(&placer->static_slots, &placer->summary->static_slots, step->index);
    }
    if (step->value) {
        store.value_hold = BUILT_VALUE_HOLD;
        store.flags |= ENDS_VALUE_HOLD;
        build(placer, starting_load(placer, step->value, store.value_hold));
    }
    build(placer, store);
}

static void place_starting_event(struct placer *placer, const struct step *step)
{
    if (step->kind == EVENT_ALLOCATE)
        build_object(placer, step);
    else if (step->kind != EVENT_ADD_ROOT)
        build_link(placer, step);
    else if (step->object_marks & OBTAINED)
        add(placer,
            starting_load(placer, step->object, begin_hold(placer, grip_index(step->object, step->object_grip))));
}

static void place_event(struct placer *placer, const struct step *step)
{
    switch (step->kind) {
    case EVENT_ALLOCATE:
        place_allocation(placer, step);
        break;
    case EVENT_ADD_ROOT:
    case EVENT_REMOVE_ROOT: /* as uses, they keep the hold from ending */
        if (step->object_marks & LAST_USE)
            add_use(placer, step, OPERATION_COMPUTE, 0);
        break;
    case EVENT_LOAD:
    case EVENT_LOAD_STATIC:
        place_slot_access(placer, step, false);
        break;
    case EVENT_STORE:
    case EVENT_STORE_STATIC:
        place_slot_access(placer, step, true);
        break;
    case EVENT_READ:
    case EVENT_READ_BYTES:
    case EVENT_READ_STATIC:
        place_scalar_access(placer, step, false);
        break;
    case EVENT_WRITE:
    case EVENT_WRITE_BYTES:
    case EVENT_WRITE_STATIC:
        place_scalar_access(placer, step, true);
        break;
    case EVENT_COPY:
        place_copy(placer, step);
        break;
    case EVENT_LOCK:
    case EVENT_UNLOCK:
        place_monitor(placer, step);
        break;
    case EVENT_UNPARK:
        schedule_unpark(&placer->schedule, step->index % MAX_STREAMS);
        break;
    case EVENT_PARK:
        schedule_park(&placer->schedule);
        break;
    case EVENT_JOIN:
        schedule_join(&placer->schedule, step->index % MAX_STREAMS);
        break;
    case EVENT_STACK:
        add(placer, (struct operation){OPERATION_STACK, .index = step->index});
        break;
    case EVENT_COLLECT:
        add(placer, (struct operation){.kind = OPERATION_COLLECT});
        break;
    case EVENT_START:
        schedule_end_part(&placer->schedule);
        break;
    case EVENT_COMPUTE:
        break;
    }
}

static void place_step(struct placer *placer, const struct step *step)
{
    placer->step = step;
    bool is_starting = step->object_marks & STARTING;
    schedule_begin_event(&placer->schedule, step->thread % MAX_STREAMS, is_starting ? 0 : step->weight);
    if (is_starting) {
        place_starting_event(placer, step);
        return;
    }
    if (step->object_marks & UNSHOWN)
        fetch_from_table(placer, step->object, step->object_grip, step->object_marks);
    if (step->value_marks & UNSHOWN)
        fetch_from_table(placer, step->value, step->value_grip, step->value_marks);
    place_event(placer, step);
    if (step->object_marks & LAST_MENTION)
        object_history_release(&object_of(placer, step->object)->history);
    if (step->value_marks & LAST_MENTION)
        object_history_release(&object_of(placer, step->value)->history);
}

static void release_histories(struct array *histories)
{
    for (size_t i = 0; i < histories->count; i++)
        history_release(ARRAY_ITEM(struct history, histories, i));
    array_release(histories);
}

static void release(struct placer *placer)
{
    for (size_t stream = 0; stream < placer->summary->streams; stream++) {
        numbers_release(&placer->streams[stream].holds);
        pool_release(&placer->streams[stream].free_table_slots);
    }
    free(placer->streams);
    for (size_t handle = 0; handle < placer->objects.count; handle++)
        object_history_release(&object_of(placer, handle)->history);
    array_release(&placer->objects);
    array_release(&placer->holds);
    release_histories(&placer->table_slots);
    release_histories(&placer->static_slots);
    release_histories(&placer->static_words);
    schedule_release(&placer->schedule);
}

void place_objects(struct steps *steps, struct plan_summary *summary, struct plan_writer *writer, struct trace_log *log)
{
    struct placer placer = {
        .summary = summary,
        .writer = writer,
        .log = log,
        .schedule = schedule_create(writer, (unsigned)summary->streams),
        .streams = must_allocate(summary->streams, sizeof *placer.streams),
    };
    if (!summary->has_start)
        schedule_end_part(&placer.schedule);
    for (struct step step; step_pop(steps, &step);)
        place_step(&placer, &step);
    schedule_end_part(&placer.schedule);
    summary->waits = placer.schedule.waits;
    release(&placer);
    steps_destroy(steps);
}
