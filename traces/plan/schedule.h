/*
 * Takes the threads' operations in the trace's order, and adds the waits that keep conflicting accesses to one location
 * in that order: a read follows the last write, and a write follows that and every read since.
 *
 * A thread only ever waits for an operation that came earlier in the trace. So the earliest operation that has not run
 * can always run, and a replay cannot deadlock.
 */
#ifndef TRACES_PLAN_SCHEDULE_H
#define TRACES_PLAN_SCHEDULE_H

#include "models/support/array.h"
#include "traces/plan/file.h"

/* An operation's number in its stream, from 1, above the stream's. 0 is none. */
typedef uint64_t moment;

/* The accesses to one location that a later one may have to wait for. All zero is none. */
struct history {
    moment write;
    moment read;        /* since then */
    moment *more_reads; /* null, or the latest of each other stream, up to a 0 */
};

/*
 * The same for an object: a location for each slot, one for all its scalars and one for its monitor. Most objects have
 * only one thread, and until a second comes, that one's latest accesses stand for every location's. All zero is new.
 */
struct object_history {
    moment write, access;
    struct history *locations;
    uint32_t slot_count;
};

struct schedule {
    struct plan_writer *writer;
    struct stream *streams;
    unsigned stream_count;
    unsigned current; /* the stream of the event in hand */
    moment latest;    /* in the file */
    uint64_t turns, waits;
};

struct schedule schedule_create(struct plan_writer *writer, unsigned stream_count);
/* Ends a part of every thread's stream. */
void schedule_end_part(struct schedule *schedule);
void schedule_release(struct schedule *schedule);

/* Makes `stream` the current one, for an event with bytecodes of this weight before it. All that follows is about that
 * one. */
void schedule_begin_event(struct schedule *schedule, unsigned stream, uint64_t weight);
void schedule_add(struct schedule *schedule, struct operation *operation);

/* These announce an access by the operation that is added next. */
void schedule_access(struct schedule *schedule, struct history *history, bool is_write);
void schedule_access_object(struct schedule *schedule, struct object_history *object, uint64_t first_location,
                            uint64_t count, bool is_write);

static inline uint64_t location_of_scalars(const struct object_history *object)
{
    return object->slot_count;
}

static inline uint64_t location_of_monitor(const struct object_history *object)
{
    return object->slot_count + UINT64_C(1);
}

/* As the events of these names. */
void schedule_unpark(struct schedule *schedule, unsigned other);
void schedule_park(struct schedule *schedule);
void schedule_join(struct schedule *schedule, unsigned other);

void history_release(struct history *history);
void object_history_release(struct object_history *object);

#endif
