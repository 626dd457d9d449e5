/* Carries out a plan's operations on the heap: the routine for each, and what becomes of its result. */
#include <inttypes.h>

#include "sim/replay/lane.h"

static uint32_t *root_entry(const struct lane *lane, uint64_t hold)
{
    return ARRAY_ITEM(uint32_t, &lane->thread->roots, hold);
}

static uint32_t root_of(const struct lane *lane, uint64_t hold)
{
    return hold < HOLD_FIRST_FREE ? lane->holds.first_root + (uint32_t)hold : *root_entry(lane, hold);
}

static uint64_t held(struct lane *lane, uint64_t hold)
{
    return holds_get(&lane->holds, root_of(lane, hold));
}

static __attribute__((cold)) void refuse_holds(const struct lane *lane)
{
    trace_fail(lane->replay->plan->log, 0,
               "one strand would hold over %d objects at once; give the trace's threads more strands, or fewer roots",
               REPLAY_MAX_HOLDS - HOLD_FIRST_FREE);
    context_fail(lane->strand->context, FAILURE_FAULT, "the root stack is full");
}

static void begin_hold(struct lane *lane, uint64_t hold, uint64_t reference)
{
    uint32_t root = *root_entry(lane, hold) = holds_take(&lane->holds);
    if (root)
        holds_set(&lane->holds, root, reference);
    else
        refuse_holds(lane);
}

static void begin_allocation(struct lane *lane, const struct operation *operation)
{
    uint64_t references = operation->index;
    uint64_t words = scalar_words_of(operation->amount, references);
    enum routine routine = ROUTINE_ALLOCATE;
    if (operation->flags & IS_LONG_LIVED)
        routine = ROUTINE_ALLOCATE_LONG_LIVED;
    else if (references < SHAPE_LIMIT && words < SHAPE_LIMIT)
        routine = (enum routine)(ROUTINE_ALLOCATE_SHAPE + references * SHAPE_LIMIT + words);
    lane_enter(lane, routine, ARGUMENTS(references, words * WORD_BYTES));
}

/* An object with no room for scalars has its header read instead: the line is right, though a write leaves it clean. */
static void begin_scalar_access(struct lane *lane, const struct operation *operation)
{
    bool writes = operation->kind == OPERATION_WRITE;
    uint64_t offset = lane->replay->scalar_offset + operation->index * WORD_BYTES;
    if (!operation->amount)
        lane_enter(lane, ROUTINE_READ, ARGUMENTS(lane->object, 0));
    else if (operation->amount > 1)
        lane_enter(lane, writes ? ROUTINE_WRITE_RANGE : ROUTINE_READ_RANGE,
                   ARGUMENTS(lane->object, offset, offset + operation->amount * WORD_BYTES));
    else if (writes && operation->flags & IS_ATOMIC)
        lane_enter(lane, ROUTINE_UPDATE, ARGUMENTS(lane->object, offset));
    else
        lane_enter(lane, writes ? ROUTINE_WRITE : ROUTINE_READ, ARGUMENTS(lane->object, offset));
}

static void change_stack(struct lane *lane, uint64_t slots)
{
    slots = earlier(slots, REPLAY_MAX_HOLDS);
    lane->holds.frame_slots += slots - lane->thread->frame_slots;
    lane->thread->frame_slots = slots;
}

bool operation_begin(struct lane *lane)
{
    const struct operation *operation = &lane->operation;
    uint64_t offset = (uint64_t)slot_offset(operation->index);
    lane->object =
        operation->kind >= OPERATION_LOAD && operation->kind <= OPERATION_COPY ? held(lane, operation->hold) : 0;
    switch (operation->kind) {
    case OPERATION_ALLOCATE:
        begin_allocation(lane, operation);
        return true;
    case OPERATION_LOAD:
        lane_enter(lane, ROUTINE_LOAD, ARGUMENTS(lane->object, offset));
        return true;
    case OPERATION_STORE:
        lane_enter(lane, operation->flags & IS_ATOMIC ? ROUTINE_SWAP : ROUTINE_STORE,
                   ARGUMENTS(lane->object, offset, held(lane, operation->value_hold)));
        return true;
    case OPERATION_READ:
    case OPERATION_WRITE:
        begin_scalar_access(lane, operation);
        return true;
    case OPERATION_COPY:
        lane_enter(lane, ROUTINE_COPY,
                   ARGUMENTS(lane->object, operation->index, held(lane, operation->value_hold), operation->detail,
                             operation->amount));
        return true;
    case OPERATION_COLLECT:
        lane_enter(lane, ROUTINE_COLLECT, ARGUMENTS(0));
        return true;
    case OPERATION_STACK:
        change_stack(lane, operation->index);
        return false;
    default:
        return false;
    }
}

static __attribute__((cold)) void report_wrong_load(struct lane *lane, uint64_t value)
{
    static const char *const places[] = {
        [HOLD_STATICS] = "static", [HOLD_TABLE] = "fall-back table slot", [HOLD_STARTING] = "starting table slot"};
    const struct operation *load = &lane->operation;
    struct tags *tags = &lane->replay->tags;
    char place[80];
    if (load->hold < HOLD_FIRST_FREE)
        snprintf(place, sizeof place, "%s %" PRIu64, places[load->hold], load->index);
    else
        snprintf(place, sizeof place, "slot %" PRIu64 " of trace object %" PRIu64, load->index,
                 tag_id(*tag_of(tags, lane->object)));
    char found[80];
    if (value && !*tag_of(tags, value))
        snprintf(found, sizeof found, "0x%" PRIx64 ", which is no object of the trace", value);
    else
        snprintf(found, sizeof found, "object %" PRIu64, tag_id(*tag_of(tags, value)));
    context_fail(lane->strand->context, FAILURE_VIOLATION, "%s holds %s, but the trace put there object %" PRIu64,
                 place, found, load->detail);
}

static void end_load(struct lane *lane, const struct operation *load, uint64_t value)
{
    if (load->detail ? tag_id(*tag_of(&lane->replay->tags, value)) != load->detail : value != 0)
        report_wrong_load(lane, value);
    else if (load->value_hold != HOLD_NULL)
        begin_hold(lane, load->value_hold, value);
}

void operation_allocated(struct lane *lane, uint64_t object)
{
    *tag_of(&lane->replay->tags, object) = tag_make(lane->operation.detail, lane->operation.amount);
}

void operation_end(struct lane *lane, uint64_t result, uint64_t object)
{
    const struct operation *operation = &lane->operation;
    if (object != lane->object)
        holds_set(&lane->holds, root_of(lane, operation->hold), object);
    if (operation->kind == OPERATION_LOAD) {
        end_load(lane, operation, result);
    } else if (operation->kind == OPERATION_ALLOCATE) {
        operation_allocated(lane, result);
        begin_hold(lane, operation->hold, result);
    }
    if (lane->strand->context->scheduler->stopped)
        return;
    if (operation->flags & ENDS_HOLD)
        holds_give_back(&lane->holds, *root_entry(lane, operation->hold));
    if (operation->flags & ENDS_VALUE_HOLD)
        holds_give_back(&lane->holds, *root_entry(lane, operation->value_hold));
}
