/*
 * The live size of a trace, in the cache. It is measured by a simulation, so it depends on the guest, the replayer and
 * the whole model, and is kept under the digest of the program itself.
 */
#ifndef SIM_DISK_CACHE_LIVE_SIZE_H
#define SIM_DISK_CACHE_LIVE_SIZE_H

#include "sim/disk_cache/plan.h"

struct live_size_entry {
    struct sha256 key;
    uint64_t bytes;
    struct cache_draft draft;
};

/* As cache_find: after false the caller measures it, and then calls live_size_end. */
bool live_size_find(struct planned_trace *trace, struct live_size_entry *entry);
/* `bytes` is null if it could not be measured. */
void live_size_end(struct planned_trace *trace, struct live_size_entry *entry, const uint64_t *bytes);

#endif
