/*
 * GarCoSim text cannot copy a range of references, and a store must name its value, which a copy does not. So the
 * trace is first read for the objects that it copies from, and their slots are followed until their last copy.
 */
#ifndef TRACES_FORMATS_GARCOSIM_COPIES_H
#define TRACES_FORMATS_GARCOSIM_COPIES_H

#include "models/support/map.h"
#include "traces/event.h"
#include "traces/io/log.h"

struct copies {
    struct trace_log *log;
    struct event_sink sink;
    bool has_looked_ahead;
    struct map sources;
};

/* `log` is that of the trace whose events are to come. */
struct copies copies_create(struct trace_log *log, struct event_sink sink);
void copies_release(struct copies *copies);

/* Passes a copy on as a load and a store for each slot, and any other event as it is. */
void copies_expand(struct copies *copies, const struct trace_event *event);

#endif
