/* What the passes of the Elephant Tracks reader hand to each other. */
#ifndef TRACES_FORMATS_ELEPHANT_RECORD_H
#define TRACES_FORMATS_ELEPHANT_RECORD_H

#include "traces/io/spool.h"

enum record_kind {
    RECORD_NONE,             /* names no object */
    RECORD_ALLOCATION,       /* object, size_bytes, type, index: an array's length */
    RECORD_EARLY_ALLOCATION, /* a copy of a later allocation, just before a record that may need it */
    RECORD_STORE,            /* object: 0 for a static, value, old_value, index: the field, and later the slot */
    RECORD_READ,             /* object, type */
    RECORD_SIGHTING,         /* object, value: either may be 0. Shows only that they are alive. */
    RECORD_DEATH,            /* object */
};

enum record_flag {
    /* From the grammar. */
    HAS_THREAD = 1 << 0,
    HAS_INDEX = 1 << 1,
    IS_ARRAY = 1 << 2,
    IS_REFERENCE_ARRAY = 1 << 3,
    HAS_DIMENSIONS = 1 << 4,
    HAS_NUMERIC_TYPE = 1 << 5,
    /* From a backward pass, for the forward pass after it. */
    OBJECT_IS_DONE = 1 << 6, /* no later record uses it */
    VALUE_IS_DONE = 1 << 7,
    ANCHORS_VALUE = 1 << 8, /* the stored reference lasts until the value's death */
};

/* All are uint64_t, so that a record is spooled as a row of numbers. */
struct elephant_record {
    uint64_t kind, flags, line, thread;
    uint64_t object, value, old_value, index, size_bytes, type;
    uint64_t slots_used; /* by the stores to an allocation's object */
};

void record_push(struct spool *spool, unsigned stack, const struct elephant_record *record);
/* Returns false if the stack is empty. */
bool record_pop(struct spool *spool, unsigned stack, struct elephant_record *record);

#endif
