/*
 * Elephant Tracks gives no roots and no slot counts, and its order is loose, so events come only after five passes. A
 * spool is a stack, so they go forwards and backwards in turn. Each destroys the spool that it is given, and finds it
 * empty after a failure.
 */
#ifndef TRACES_FORMATS_ELEPHANT_PASSES_H
#define TRACES_FORMATS_ELEPHANT_PASSES_H

#include "models/support/map.h"
#include "traces/event.h"
#include "traces/formats/elephant/record.h"
#include "traces/io/input.h"

enum dialect {
    DIALECT_UNKNOWN,
    DIALECT_ET1,
    DIALECT_ET2,
    DIALECT_ET3,
};

struct elephant_trace {
    struct trace_log *log;
    enum dialect dialect;
    unsigned first_stack; /* of the first pass's spool. The others use stack 0. */
    bool has_deaths;      /* if not, an object's last mention stands for its death */
    /*
     * A uint64_t by type and IS_ARRAY, for each type that is stored to: how many fields an instance has, and nothing
     * for an array.
     */
    struct map types;
};

/* Forwards: parses the text, and settles the dialect if it is unknown. */
struct spool *elephant_take_in(struct elephant_trace *trace, struct input *input);

/* Backwards: marks the last mention of each id, and puts an early allocation before a use that may need one. */
struct spool *elephant_mark_mentions(struct elephant_trace *trace, struct spool *records);

/*
 * Forwards: numbers the objects from 1, turns fields into slots, and repairs. It leaves only allocations, stores, reads
 * and deaths, and no object is named outside its life. A store or read with object 0 is of a static.
 */
struct spool *elephant_resolve(struct elephant_trace *trace, struct spool *records);

/* Backwards: marks last uses and anchoring stores, and sets `slots_used`. */
struct spool *elephant_mark_anchors(struct elephant_trace *trace, struct spool *records);

/* Forwards: gives the events, with the roots that keep each object until its death. */
void elephant_emit(struct elephant_trace *trace, struct spool *records, const struct event_sink *sink);

#endif
