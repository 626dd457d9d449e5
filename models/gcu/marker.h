/*
 * Marking in a GC unit. A reference goes to its object's home unit, which always accepts it: into the queue or, if that
 * is full, by marking the object and raising a flag that later starts a rescan of the table. Large objects are only
 * marked here, in their side table, and queued for software to scan.
 */
#ifndef MODELS_GCU_MARKER_H
#define MODELS_GCU_MARKER_H

#include "models/gcu/gc_units.h"
#include "models/translator/table.h"

/* Sends a reference for marking, unless it is null or into new space. Returns when the sender may go on. */
uint64_t marker_shade(struct gc_unit *from, uint64_t reference, uint64_t cycle);
/* What the translators and the network call. */
uint64_t marker_shade_words(void *gc_units, unsigned index, const uint8_t *references, uint64_t bytes, uint64_t cycle);
void marker_receive(void *gc_units, unsigned index, uint64_t reference, uint64_t cycle);

/* Each returns when its work ends. marker_scan takes an entry that the caller has paid to read. */
uint64_t marker_take_next(struct gc_unit *unit, uint64_t cycle);
uint64_t marker_scan(struct gc_unit *unit, uint64_t oid, uint64_t cycle);

/* Even garbage names only valid objects (docs/protocol.md, "Stale data"), so anything else is a lost object. */
bool marker_check_valid(struct gc_units *all, uint64_t oid, struct table_entry entry);

struct queued_reference reference_queue_pop(struct reference_queue *queue);

#endif
