/*
 * Slots for stores that name no field, as ET1's do by default. They give the old value, so each takes a slot of its
 * holder that has that value. That gives the true graph, though not the true layout.
 */
#ifndef TRACES_FORMATS_ELEPHANT_UNNAMED_SLOTS_H
#define TRACES_FORMATS_ELEPHANT_UNNAMED_SLOTS_H

#include "models/support/map.h"
#include "traces/formats/elephant/record.h"

struct unnamed_slots {
    struct trace_log *log;
    struct map counts; /* by holder */
    struct map slots;  /* by holder and slot */
    struct map firsts; /* by holder and value: the first of the list of slots that have the value */
};

struct unnamed_slots unnamed_slots_create(struct trace_log *log);
void unnamed_slots_release(struct unnamed_slots *slots);

/* Carries out the store, and returns its slot. */
uint64_t unnamed_slots_store(struct unnamed_slots *slots, const struct elephant_record *store);
void unnamed_slots_forget(struct unnamed_slots *slots, uint64_t holder);

#endif
