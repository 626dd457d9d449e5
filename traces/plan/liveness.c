/* The two backward passes. Going backwards, the first sight of something is its last in the trace. */
#include "models/support/allocation.h"
#include "models/support/map.h"
#include "traces/plan/passes.h"

enum {
    RECENT_MENTIONS = 1 << 14
};

struct mention {
    uint32_t handle;
    bool is_after_start;
};

/* The objects that later steps name. */
struct mentions {
    struct map later; /* by id */
    struct numbers handles;
    struct array *ids;
    bool is_starting;
    /* Most look-ups are of a few objects, and this spares them the map. */
    struct recent {
        uint64_t id;
        struct mention mention;
    } recent[RECENT_MENTIONS];
};

static unsigned add_to_recent(struct mentions *mentions, uint64_t id)
{
    bool is_new;
    struct mention *mention = map_insert(&mentions->later, id, 0, &is_new);
    if (is_new) {
        *mention = (struct mention){numbers_take(&mentions->handles), !mentions->is_starting};
        *ARRAY_ITEM(uint64_t, mentions->ids, mention->handle) = id;
    }
    mentions->recent[id % RECENT_MENTIONS] = (struct recent){id, *mention};
    return is_new ? LAST_MENTION : 0;
}

/* Turns an id into its handle, and returns the marks. */
static inline unsigned mark_mention(struct mentions *mentions, uint64_t *object)
{
    if (!*object)
        return 0;
    const struct recent *recent = &mentions->recent[*object % RECENT_MENTIONS];
    unsigned marks = recent->id == *object ? 0 : add_to_recent(mentions, *object);
    *object = recent->mention.handle;
    return mentions->is_starting && recent->mention.is_after_start ? NAMED_AFTER_START : marks;
}

static void unmention(struct mentions *mentions, uint64_t id, uint64_t handle)
{
    map_remove(&mentions->later, id, 0);
    mentions->recent[id % RECENT_MENTIONS].id = 0;
    numbers_give(&mentions->handles, (uint32_t)handle);
}

struct steps *mark_last_mentions(struct steps *steps, struct array *ids, struct trace_log *log)
{
    struct steps *marked = steps_create(log, 2);
    struct mentions *mentions = must_allocate(1, sizeof *mentions);
    mentions->later = map_create(sizeof(struct mention));
    mentions->ids = ids;
    for (struct step step; step_pop(steps, &step);) {
        step.object_marks = mark_mention(mentions, &step.object) | (mentions->is_starting ? STARTING : 0);
        step.value_marks = mark_mention(mentions, &step.value);
        if (step.kind == EVENT_ALLOCATE)
            unmention(mentions, step.detail, step.object);
        mentions->is_starting |= step.kind == EVENT_START;
        step_push(marked, &step);
    }
    map_release(&mentions->later, NULL);
    numbers_release(&mentions->handles);
    free(mentions);
    steps_destroy(steps);
    return marked;
}

/* What the rest of the trace needs. */
struct needs {
    struct array held;   /* of bool, by grip_index */
    struct array tabled; /* of bool, by handle */
};

/* Returns what the flag was. */
static inline bool exchange(struct array *flags, uint64_t index, bool value)
{
    bool *flag = ARRAY_ITEM(bool, flags, index);
    bool was = *flag;
    *flag = value;
    return was;
}

static inline unsigned mark_use(struct needs *needs, uint64_t object, uint64_t grip, unsigned marks)
{
    if (marks & USED && !exchange(&needs->held, grip, !(marks & UNSHOWN)) && !(marks & STAYS))
        marks |= LAST_USE;
    if (marks & UNSHOWN && !exchange(&needs->tabled, object, true))
        marks |= LEAVES_TABLE;
    return marks;
}

static void mark_step(struct needs *needs, struct step *step)
{
    uint64_t object_grip = grip_index(step->object, step->object_grip);
    uint64_t value_grip = grip_index(step->value, step->value_grip);
    if (step->value_marks & OBTAINED && !exchange(&needs->held, value_grip, false))
        step->value_marks &= ~(unsigned)OBTAINED;
    if (step->object_marks & OBTAINED && !exchange(&needs->held, object_grip, false))
        step->object_marks |= LAST_USE;
    if (step->kind == EVENT_ALLOCATE && exchange(&needs->tabled, step->object, false))
        step->object_marks |= ENTERS_TABLE;
    step->object_marks = mark_use(needs, step->object, object_grip, step->object_marks);
    step->value_marks = mark_use(needs, step->value, value_grip, step->value_marks);
}

struct steps *mark_last_uses(struct steps *steps, struct trace_log *log)
{
    struct steps *marked = steps_create(log, 4);
    struct needs needs = {0};
    for (struct step step; step_pop(steps, &step);) {
        mark_step(&needs, &step);
        step_push(marked, &step);
    }
    array_release(&needs.held);
    array_release(&needs.tabled);
    steps_destroy(steps);
    return marked;
}
