/* The plan of a trace (traces/plan/planner.h), taken from the cache if it is there, and otherwise made and left there.
 */
#ifndef SIM_DISK_CACHE_PLAN_H
#define SIM_DISK_CACHE_PLAN_H

#include "sim/disk_cache/cache.h"
#include "traces/plan/planner.h"

struct planned_trace {
    struct trace_plan plan;
    bool was_cached;
    double seconds; /* of the host, with any wait for another process */

    struct cache cache;
    struct sha256 key; /* of all that the plan depends on; empty if nothing about this trace may be cached */
};

/*
 * Whichever way the plan comes, the log gets the same warnings, and the digest of the bytes that were planned. It must
 * outlive the plan. A null `format_name` means detect it. After false, which follows a message, release nothing.
 */
bool planned_trace_get(struct planned_trace *trace, struct trace_log *log, const char *format_name);
void planned_trace_release(struct planned_trace *trace);

/* The SHA-256 of the sources of the readers and the planner, which sim/disk_cache/rules.mk works out. */
extern const char planner_digest[];

#endif
