/* The instance fields of a dump's classes, without which an instance's bytes cannot be told apart. */
#ifndef TRACES_FORMATS_HPROF_CLASSES_H
#define TRACES_FORMATS_HPROF_CLASSES_H

#include "models/support/map.h"
#include "traces/io/log.h"

enum {
    FIELD_REFERENCE = 0 /* in place of a primitive's bytes */
};

struct dumped_class {
    uint64_t place, super_id;
    uint8_t *fields; /* its own, in order; the class owns the array */
    size_t field_count;

    /* From class_resolve. An instance has its own class's fields first, and then those of each class above. */
    enum {
        CLASS_UNRESOLVED,
        CLASS_ON_PATH,
        CLASS_WHOLE,
        CLASS_BROKEN
    } state;
    struct dumped_class *below;                  /* while on the path */
    const struct dumped_class *next_with_fields; /* above it */
    uint64_t references, primitive_bytes;        /* of an instance */
};

/* A map of struct dumped_class by id. */
struct map classes_create(void);
void classes_release(struct map *classes);

/*
 * Null if the class or one above it is not in the dump, and if they form a cycle, which fails the log. No class may be
 * added after the first call.
 */
const struct dumped_class *class_resolve(struct map *classes, uint64_t id, struct trace_log *log);

#endif
