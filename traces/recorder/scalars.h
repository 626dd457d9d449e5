/* Logs accesses to all that is not a reference. `kind` says whether each is a read or a write. All of it needs the
 * turn. */
#ifndef TRACES_RECORDER_SCALARS_H
#define TRACES_RECORDER_SCALARS_H

#include "traces/recorder/graph.h"

/* `offset` is the JVM's. A range that is empty, or does not lie among the object's scalars, is not logged. */
void scalars_log_range(enum trace_event_kind kind, struct node *node, uint64_t offset, uint64_t size_bytes,
                       enum access_order order);
void scalars_log_elements(enum trace_event_kind kind, struct node *array, uint32_t first, uint32_t count);
/* All that a clone copies. */
void scalars_log_all(enum trace_event_kind kind, struct node *node);
void scalars_log_static(enum trace_event_kind kind, const struct field *field, enum access_order order);

#endif
