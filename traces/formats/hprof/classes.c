#include "traces/formats/hprof/classes.h"

#include <stdlib.h>

struct map classes_create(void)
{
    return map_create(sizeof(struct dumped_class));
}

static void release_class(void *class)
{
    free(((struct dumped_class *)class)->fields);
}

void classes_release(struct map *classes)
{
    map_release(classes, release_class);
}

static void inherit(struct dumped_class *class, const struct dumped_class *super)
{
    bool is_whole = super ? super->state == CLASS_WHOLE : !class->super_id;
    class->state = is_whole ? CLASS_WHOLE : CLASS_BROKEN;
    if (super) {
        class->next_with_fields = super->field_count ? super : super->next_with_fields;
        class->references = super->references;
        class->primitive_bytes = super->primitive_bytes;
    }
    for (size_t i = 0; i < class->field_count; i++) {
        class->references += class->fields[i] == FIELD_REFERENCE;
        class->primitive_bytes += class->fields[i];
    }
}

/* Goes up to the first class that is resolved and then down again, so each is visited once however deep they nest. */
const struct dumped_class *class_resolve(struct map *classes, uint64_t id, struct trace_log *log)
{
    struct dumped_class *class = map_find(classes, id, 0);
    struct dumped_class *above = class;
    struct dumped_class *path = NULL;
    for (; above && above->state == CLASS_UNRESOLVED; above = map_find(classes, above->super_id, 0)) {
        above->state = CLASS_ON_PATH;
        above->below = path;
        path = above;
    }
    if (above && above->state == CLASS_ON_PATH)
        trace_fail(log, above->place, "this class is its own superclass; the file is damaged, so dump the heap again");
    for (; path; above = path, path = path->below)
        inherit(path, above);
    return class && class->state == CLASS_WHOLE ? class : NULL;
}
