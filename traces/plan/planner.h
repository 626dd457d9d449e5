/*
 * Turns a trace into a plan: the operations that the replayer carries out for each thread (traces/plan/operation.h).
 * A plan depends on nothing but the trace, so one serves every collector and machine.
 *
 * The whole trace is checked first, so a plan that exists can be replayed. Memory follows the objects that the trace is
 * yet to mention, not its length: all else is in temporary files. traces/plan/passes.h describes the stages.
 */
#ifndef TRACES_PLAN_PLANNER_H
#define TRACES_PLAN_PLANNER_H

#include "traces/event.h"
#include "traces/plan/file.h"

enum {
    PLANNING_PASSES = 5
};

/*
 * Reads the log's file, which may be a pipe, and writes its plan for trace_plan_open. A null `format_name` means detect
 * it. On failure `file` holds no plan.
 */
bool trace_plan_write(struct trace_log *log, const char *format_name, FILE *file);

/* Makes a replay's checks, and passes each event on as it is read: so the sink may see some that are then refused. */
bool trace_check(struct trace_log *log, const char *format_name, const struct event_sink *sink);

#endif
