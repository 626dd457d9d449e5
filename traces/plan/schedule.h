/*
 * Takes the lanes' operations in the trace's order, and adds the waits and signals that keep conflicting accesses to
 * one location in that order: a read follows the last write, and a write follows that and every read since.
 *
 * A lane only ever waits for an operation that came earlier in the trace. So the earliest operation that has not run
 * can always run, and the lanes cannot deadlock.
 */
#ifndef TRACES_PLAN_SCHEDULE_H
#define TRACES_PLAN_SCHEDULE_H

#include "traces/map.h"
#include "traces/spool.h"

struct location {
    enum {
        IN_OBJECT, /* all its slots and scalars are one location */
        IN_REFERENCE_STATIC,
        IN_SCALAR_STATIC,
        IN_TABLE_SLOT,
    } kind;
    uint64_t number;
};

struct schedule {
    struct trace_log *log;
    struct spool *operations;
    uint64_t operation_count, wait_count;
    struct map histories; /* by location */
    struct map awaited;   /* by two lanes: the latest operation of the second that the first has waited for */
};

struct schedule schedule_create(struct trace_log *log);

/* Announces an access by the operation that is added next. */
void schedule_access(struct schedule *schedule, unsigned lane, struct location location, bool is_write);
/* `second_word` is ignored unless the operation has one. */
void schedule_add(struct schedule *schedule, unsigned lane, uint64_t word, uint64_t second_word);
/* For a location that will not be accessed again. */
void schedule_forget(struct schedule *schedule, struct location location);

/* Releases the schedule, and returns a stack for each lane with its first word on top. */
struct spool *schedule_finish(struct schedule *schedule, unsigned lanes);

#endif
