/* Turns steps into the replayer's operations, which name holds and table slots in place of objects. */
#include "models/isa/replay.h"
#include "models/required.h"
#include "traces/plan/passes.h"
#include "traces/plan/pool.h"
#include "traces/plan/schedule.h"

enum {
    /*
     * A lane that fills a table slot again must wait until it has been emptied. With this many spare slots, that holds
     * back only a lane that has run far ahead of those that use its objects.
     */
    SPARE_TABLE_SLOTS = 64,
};

struct lane {
    struct pool free_holds; /* lowest first, so that the guest's root stack stays short */
    uint64_t holds_made;
    struct pool free_table_slots; /* oldest first. Lanes do not share them, lest unrelated lanes wait for each other */
};

struct table_entry {
    uint64_t slot;
    struct lane *owner;
};

struct placer {
    struct trace_plan *plan;
    struct trace_log *log;
    struct schedule schedule;
    struct lane *lanes;
    struct map holds; /* by object and thread */
    struct map table;
    struct map starting_slots; /* by object */
    uint64_t starting_count;
    uint64_t static_slots, static_words;

    /* Of the step in hand. */
    const struct trace_event *event;
    unsigned lane;
};

static void add(struct placer *placer, enum replay_operation operation, uint64_t hold, uint64_t operand,
                uint64_t second_word)
{
    schedule_add(&placer->schedule, placer->lane, replay_word(operation, hold, operand), second_word);
}

static void add_load(struct placer *placer, struct location location, uint64_t hold, uint64_t slot, uint64_t value_hold,
                     uint64_t value)
{
    schedule_access(&placer->schedule, placer->lane, location, false);
    add(placer, REPLAY_LOAD, hold, slot, replay_second_word(value_hold, replay_short_id(value)));
}

static void add_store(struct placer *placer, struct location location, uint64_t hold, uint64_t slot,
                      uint64_t value_hold)
{
    schedule_access(&placer->schedule, placer->lane, location, true);
    add(placer, REPLAY_STORE, hold, slot, replay_second_word(value_hold, 0));
}

static void add_scalar_access(struct placer *placer, struct location location, uint64_t hold, bool is_write)
{
    schedule_access(&placer->schedule, placer->lane, location, is_write);
    add(placer, is_write ? REPLAY_WRITE : REPLAY_READ, hold, placer->event->index, 0);
}

static uint64_t begin_hold(struct placer *placer, uint64_t object)
{
    struct lane *lane = &placer->lanes[placer->lane];
    uint64_t hold = lane->free_holds.count ? pool_take(&lane->free_holds) : HOLD_FIRST_FREE + lane->holds_made++;
    if (hold >= REPLAY_MAX_HOLDS)
        trace_fail(placer->log, placer->event->line,
                   "one strand would hold over %d objects at once; give the trace's threads more strands, or fewer "
                   "roots",
                   REPLAY_MAX_HOLDS - HOLD_FIRST_FREE);
    *(uint64_t *)map_insert(&placer->holds, object, placer->event->thread, NULL) = hold;
    return hold;
}

static uint64_t find_hold(const struct placer *placer, uint64_t object)
{
    return object ? *(uint64_t *)map_find(&placer->holds, object, placer->event->thread) : HOLD_NULL;
}

static uint64_t take_table_slot(struct placer *placer, uint64_t object)
{
    struct lane *lane = &placer->lanes[placer->lane];
    bool has_spare = lane->free_table_slots.count > SPARE_TABLE_SLOTS;
    uint64_t slot = has_spare ? pool_take(&lane->free_table_slots) : placer->plan->table_slots++;
    *(struct table_entry *)map_insert(&placer->table, object, 0, NULL) = (struct table_entry){slot, lane};
    placer->plan->table_objects++;
    return slot;
}

static void fetch_if_unshown(struct placer *placer, uint64_t object, unsigned marks)
{
    if (!(marks & UNSHOWN))
        return;
    struct table_entry entry = *(struct table_entry *)map_find(&placer->table, object, 0);
    struct location location = {IN_TABLE_SLOT, entry.slot};
    add_load(placer, location, HOLD_TABLE, entry.slot, begin_hold(placer, object), object);
    if (marks & LEAVES_TABLE) {
        add_store(placer, location, HOLD_TABLE, entry.slot, HOLD_NULL);
        pool_give(&entry.owner->free_table_slots, entry.slot, placer->schedule.operation_count);
        map_remove(&placer->table, object, 0);
    }
}

static void let_go(struct placer *placer, uint64_t object, unsigned marks)
{
    if (marks & LAST_USE) {
        uint64_t hold = find_hold(placer, object);
        add(placer, REPLAY_DROP, hold, 0, 0);
        pool_give(&placer->lanes[placer->lane].free_holds, hold, hold);
        map_remove(&placer->holds, object, placer->event->thread);
    }
    if (marks & LAST_MENTION)
        schedule_forget(&placer->schedule, (struct location){IN_OBJECT, object});
}

/* It needs no ordering: another lane can get the object only from a later store, which has its own. */
static void place_allocation(struct placer *placer, const struct step *step)
{
    const struct trace_event *event = &step->event;
    uint64_t hold = begin_hold(placer, event->object);
    add(placer, REPLAY_ALLOCATE, hold, event->index, tag_make(replay_short_id(event->object), event->size_bytes));
    if (step->object_marks & ENTERS_TABLE) {
        uint64_t slot = take_table_slot(placer, event->object);
        add_store(placer, (struct location){IN_TABLE_SLOT, slot}, HOLD_TABLE, slot, hold);
    }
}

static void place_slot_access(struct placer *placer, const struct step *step, struct location location, uint64_t hold)
{
    const struct trace_event *event = &step->event;
    if (event->kind == EVENT_STORE || event->kind == EVENT_STORE_STATIC) {
        add_store(placer, location, hold, event->index, find_hold(placer, event->value));
    } else {
        uint64_t value_hold = step->value_marks & OBTAINED ? begin_hold(placer, event->value) : HOLD_NULL;
        add_load(placer, location, hold, event->index, value_hold, event->value);
    }
}

static void cover(uint64_t *count, uint64_t index)
{
    if (index >= *count)
        *count = index + 1;
}

static uint64_t starting_slot(const struct placer *placer, uint64_t object)
{
    return object ? *(uint64_t *)map_find(&placer->starting_slots, object, 0) : 0;
}

/* Lane 0 builds the starting heap while the others wait, so none of it needs ordering. */
static void build(struct placer *placer, enum replay_operation operation, uint64_t hold, uint64_t operand,
                  uint64_t second_word)
{
    schedule_add(&placer->schedule, 0, replay_word(operation, hold, operand), second_word);
}

static void place_starting_event(struct placer *placer, const struct step *step)
{
    const struct trace_event *event = &step->event;
    if (event->kind == EVENT_ALLOCATE)
        *(uint64_t *)map_insert(&placer->starting_slots, event->object, 0, NULL) = ++placer->starting_count;
    uint64_t object = starting_slot(placer, event->object);
    uint64_t link = link_make(object, starting_slot(placer, event->value));
    if (event->kind == EVENT_ALLOCATE) {
        build(placer, REPLAY_ALLOCATE, HOLD_NULL, event->index,
              tag_make(replay_short_id(event->object), event->size_bytes));
        if (step->object_marks & ENTERS_TABLE)
            build(placer, REPLAY_STORE, HOLD_TABLE, take_table_slot(placer, event->object), link_make(0, object));
    } else if (event->kind == EVENT_STORE) {
        build(placer, REPLAY_STORE, HOLD_NULL, event->index, link);
    } else if (event->kind == EVENT_STORE_STATIC) {
        cover(&placer->static_slots, event->index);
        build(placer, REPLAY_STORE, HOLD_STATICS, event->index, link);
    } else if (step->object_marks & OBTAINED) {
        add(placer, REPLAY_LOAD, begin_hold(placer, event->object), 0, link_make(0, object));
    }
}

static void end_starting_heap(struct placer *placer)
{
    for (unsigned lane = 0; lane < placer->plan->lanes; lane++)
        schedule_add(&placer->schedule, lane, REPLAY_END, 0);
    map_release(&placer->starting_slots, NULL);
}

static void place_event(struct placer *placer, const struct step *step)
{
    const struct trace_event *event = &step->event;
    struct location object = {IN_OBJECT, event->object};
    switch (event->kind) {
    case EVENT_ALLOCATE:
        place_allocation(placer, step);
        break;
    case EVENT_ADD_ROOT:
    case EVENT_REMOVE_ROOT:
        break; /* as uses, they keep the hold from ending */
    case EVENT_START:
        end_starting_heap(placer);
        break;
    case EVENT_COLLECT:
        add(placer, REPLAY_END, HOLD_NULL, 0, 0);
        schedule_add(&placer->schedule, placer->lane, REPLAY_COLLECT, 0);
        break;
    case EVENT_LOAD:
    case EVENT_STORE:
        place_slot_access(placer, step, object, find_hold(placer, event->object));
        break;
    case EVENT_READ:
    case EVENT_WRITE:
        add_scalar_access(placer, object, find_hold(placer, event->object), event->kind == EVENT_WRITE);
        break;
    case EVENT_LOAD_STATIC:
    case EVENT_STORE_STATIC:
        cover(&placer->static_slots, event->index);
        place_slot_access(placer, step, (struct location){IN_REFERENCE_STATIC, event->index}, HOLD_STATICS);
        break;
    case EVENT_READ_STATIC:
    case EVENT_WRITE_STATIC:
        cover(&placer->static_words, event->index);
        add_scalar_access(placer, (struct location){IN_SCALAR_STATIC, event->index}, HOLD_STATICS,
                          event->kind == EVENT_WRITE_STATIC);
        break;
    default:
        trace_fail(placer->log, event->line, "this kind of event cannot be replayed");
    }
}

static void place_step(struct placer *placer, const struct step *step)
{
    placer->event = &step->event;
    placer->lane = (unsigned)(step->event.thread % placer->plan->lanes);
    if (step->object_marks & STARTING) {
        place_starting_event(placer, step);
        return;
    }
    fetch_if_unshown(placer, step->event.object, step->object_marks);
    fetch_if_unshown(placer, step->event.value, step->value_marks);
    place_event(placer, step);
    let_go(placer, step->event.object, step->object_marks);
    let_go(placer, step->event.value, step->value_marks);
}

void place_objects(struct spool *steps, struct trace_plan *plan, struct trace_log *log)
{
    unsigned lanes = plan->lanes;
    struct placer placer = {
        .plan = plan,
        .log = log,
        .schedule = schedule_create(log),
        .lanes = required(calloc(lanes, sizeof(struct lane))),
        .holds = map_create(sizeof(uint64_t)),
        .table = map_create(sizeof(struct table_entry)),
        .starting_slots = map_create(sizeof(uint64_t)),
    };
    for (struct step step; step_pop(steps, &step);)
        place_step(&placer, &step);
    spool_destroy(steps);
    for (unsigned i = 0; i < lanes; i++) {
        pool_release(&placer.lanes[i].free_holds);
        pool_release(&placer.lanes[i].free_table_slots);
    }
    free(placer.lanes);
    map_release(&placer.holds, NULL);
    map_release(&placer.table, NULL);
    map_release(&placer.starting_slots, NULL);

    plan->waits = placer.schedule.wait_count;
    plan->words = schedule_finish(&placer.schedule, lanes);
    spool_push(plan->words, 0, plan->has_start ? plan->starting_objects + 1 : 0);
    spool_push(plan->words, 0, plan->table_slots);
    spool_push(plan->words, 0, placer.static_words);
    spool_push(plan->words, 0, placer.static_slots);
}
