/* Refuses a trace that allocates one id twice, without keeping every id in memory. */
#ifndef TRACES_FORMATS_UNIQUE_IDS_H
#define TRACES_FORMATS_UNIQUE_IDS_H

#include "traces/io/spool.h"

struct unique_ids {
    struct trace_log *log;
    struct spool *allocations;
    uint64_t count, last_id;
    bool is_ascending;
    const struct repair *repair; /* if the owner sets it, each repeat is counted as this instead of being refused */
};

struct unique_ids unique_ids_create(struct trace_log *log);
void unique_ids_add(struct unique_ids *ids, uint64_t id, uint64_t line);
/* Fails the log at the first line that repeats an id, and releases `ids`. */
void unique_ids_finish(struct unique_ids *ids);

#endif
