/*
 * One heap dump, between reading it and giving out its events. An id may be used before its object or class appears,
 * and the input may be a pipe, so nothing can be given out until the end. Memory holds the ids and the classes; the
 * rest waits in a spool, and the data of primitive arrays is dropped.
 */
#ifndef TRACES_FORMATS_HPROF_DUMP_H
#define TRACES_FORMATS_HPROF_DUMP_H

#include "traces/event.h"
#include "traces/formats/hprof/classes.h"
#include "traces/formats/hprof/cursor.h"
#include "traces/io/spool.h"

/* The spool's stacks, with what each has for one item. A place is a byte offset. */
enum dump_stack {
    /* Place, id, shape; then for an instance its class and its bytes of fields, and otherwise slots and size. */
    DUMP_SHAPES,
    /*
     * Place, the object's number or 0 if it is ignored, shape; then for an instance its class, its bytes of fields and
     * each byte, and otherwise slot + 1 and id for each reference that is not null, and a 0.
     */
    DUMP_CONTENTS,
    DUMP_ROOTS, /* place, id */
    DUMP_STACKS,
};

enum shape {
    SHAPE_INSTANCE,
    SHAPE_KNOWN,
};

/* A dump has no sizes. These give those of a 64-bit HotSpot without compressed pointers, whatever the ids' width. */
enum {
    DUMP_HEADER_BYTES = 16,
    DUMP_ARRAY_HEADER_BYTES = 24,
    DUMP_REFERENCE_BYTES = 8,
    DUMP_ALIGNMENT_BYTES = 8,
};

struct dump {
    struct trace_log *log;
    struct cursor cursor;
    struct map numbers; /* by id: objects are numbered from 1 in the file's order */
    struct map classes;
    struct spool *spool;
};

/* Reads the sub-records up to the end of the cursor's record. */
void dump_read_heap(struct dump *dump);
/* Empties the spool. */
void dump_emit(struct dump *dump, const struct event_sink *sink);

#endif
