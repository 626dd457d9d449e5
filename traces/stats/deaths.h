/* The exact time at which each object of a trace stops being live, in the terms of traces/stats/stats.h. */
#ifndef TRACES_STATS_DEATHS_H
#define TRACES_STATS_DEATHS_H

#include "traces/plan/step.h"

#define NEVER_DIES UINT64_MAX

struct life {
    uint64_t size_bytes;
    uint64_t birth; /* its own bytes are counted by then */
    uint64_t death;
    bool is_starting;
};

/*
 * Calls `report` once for each object, in no useful order. `steps` are those of a checked trace, from
 * mark_last_mentions, and are destroyed.
 */
void find_deaths(struct steps *steps, bool has_starting_heap, void (*report)(void *context, const struct life *life),
                 void *context);

#endif
