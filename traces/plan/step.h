/* An event on its way through the passes, with what they have found out about its two objects. */
#ifndef TRACES_PLAN_STEP_H
#define TRACES_PLAN_STEP_H

#include "traces/event.h"
#include "traces/io/spool.h"

/* If an event's object and value are the same, only the object is marked. */
enum mark {
    /* From mark_last_mentions. */
    LAST_MENTION = 1 << 0, /* no later event names the object */

    /* From follow_graph. */
    USED = 1 << 1,     /* the thread needs the object in hand */
    OBTAINED = 1 << 2, /* the step puts the object in the thread's hand; mark_last_uses clears it on a needless load */
    UNSHOWN = 1 << 3,  /* the trace has not shown it getting there, so it comes from the fall-back table */
    STAYS = 1 << 4,    /* the object is a root of the thread when the trace ends */

    /* From mark_last_uses. */
    LAST_USE = 1 << 5,
    ENTERS_TABLE = 1 << 6,
    LEAVES_TABLE = 1 << 7,

    /* From mark_last_mentions, and only before EVENT_START. */
    STARTING = 1 << 8,          /* among the object's marks, even if there is no object: the step builds that heap */
    NAMED_AFTER_START = 1 << 9, /* so its slots may be loaded */
};

struct step {
    enum trace_event_kind kind;
    enum access_order order;
    unsigned object_marks, value_marks;
    uint64_t line, thread, weight;
    /*
     * From mark_last_mentions on these are handles: small numbers that can index arrays. Null is 0. An object has its
     * handle from its allocation to its last mention, and then another gets it.
     */
    uint64_t object, value;
    uint64_t index;
    uint64_t amount; /* the event's size_bytes or its count */
    /* Its class_id or source_index. An allocation's id; and from follow_graph on, the short id that a load gives. */
    uint64_t detail;
    /* From follow_graph on: with the handle, each tells this thread's use of the object from others'. See grip_index.
     */
    uint32_t object_grip, value_grip;
};

/* A small number for an object and a thread together. Most objects have one thread, whose grip is 0. */
static inline uint64_t grip_index(uint64_t handle, uint32_t grip)
{
    return grip ? 2 * (uint64_t)grip + 1 : 2 * handle;
}

struct step step_of_event(const struct trace_event *event);

/* A stack of steps, which one pass fills and the next empties. */
struct steps;

/* `pass` counts from 1, for the log's report of progress. */
struct steps *steps_create(struct trace_log *log, unsigned pass);
void steps_destroy(struct steps *steps);

void step_push(struct steps *steps, const struct step *step);
/* Returns false if there is none left, or the log has failed. */
bool step_pop(struct steps *steps, struct step *step);

#endif
