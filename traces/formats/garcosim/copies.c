#include "traces/formats/garcosim/copies.h"

#include <string.h>
#include <sys/stat.h>

#include "models/support/allocation.h"
#include "traces/formats/format.h"

struct source {
    uint64_t copies_left;
    uint64_t slot_count;
    uint64_t *slots; /* null until it is allocated */
};

struct copies copies_create(struct trace_log *log, struct event_sink sink)
{
    return (struct copies){.log = log, .sink = sink, .sources = map_create(sizeof(struct source))};
}

static void release_source(void *source)
{
    free(((struct source *)source)->slots);
}

void copies_release(struct copies *copies)
{
    map_release(&copies->sources, release_source);
}

static void count_copy(void *sources, const struct trace_event *event)
{
    if (event->kind == EVENT_COPY)
        ((struct source *)map_insert(sources, event->value, 0, NULL))->copies_left++;
}

/* Only .mxt has copies. The messages are dropped, because the reading that counts will give them all again. */
static void look_ahead(struct copies *copies)
{
    copies->has_looked_ahead = true;
    struct stat status;
    if (strcmp(copies->log->format, mxt_format.name) != 0 || stat(copies->log->path, &status) != 0 ||
        !S_ISREG(status.st_mode))
        return;
    char *messages = NULL;
    size_t length = 0;
    struct trace_log log = {.path = copies->log->path, .messages = required(open_memstream(&messages, &length))};
    trace_read(&log, mxt_format.name, &(struct event_sink){count_copy, &copies->sources});
    fclose(log.messages);
    free(messages);
}

static void pass_on(struct copies *copies, const struct trace_event *event)
{
    struct source *source = map_find(&copies->sources, event->object, 0);
    if (source && event->kind == EVENT_ALLOCATE && !source->slots) {
        source->slots = must_allocate(event->index, sizeof *source->slots);
        source->slot_count = event->index;
    } else if (source && event->kind == EVENT_STORE && event->index < source->slot_count) {
        source->slots[event->index] = event->value;
    }
    copies->sink.accept(copies->sink.context, event);
}

static void copy_slot(struct copies *copies, const struct trace_event *copy, const struct source *source, uint64_t slot)
{
    struct trace_event access = {
        .kind = EVENT_LOAD,
        .line = copy->line,
        .thread = copy->thread,
        .object = copy->value,
        .index = copy->source_index + slot,
    };
    pass_on(copies, &access);
    access.kind = EVENT_STORE;
    access.value = source->slots[access.index];
    access.object = copy->object;
    access.index = copy->index + slot;
    pass_on(copies, &access);
}

static void expand(struct copies *copies, const struct trace_event *copy)
{
    struct source *source = map_find(&copies->sources, copy->value, 0);
    if (!source) {
        trace_fail(copies->log, copy->line,
                   "to write a copy of references as GarCoSim text, the trace must be read twice; give it as a file "
                   "that stays as it is, and not through a pipe");
        return;
    }
    /* The trace's check comes later, and refuses any other range. */
    bool is_in_range = copy->count <= source->slot_count && copy->source_index <= source->slot_count - copy->count;
    bool goes_backwards = copy->object == copy->value && copy->index > copy->source_index;
    for (uint64_t done = 0; is_in_range && done < copy->count; done++)
        copy_slot(copies, copy, source, goes_backwards ? copy->count - 1 - done : done);
    if (!--source->copies_left) {
        release_source(source);
        map_remove(&copies->sources, copy->value, 0);
    }
}

void copies_expand(struct copies *copies, const struct trace_event *event)
{
    if (copies->log->has_failed)
        return;
    if (!copies->has_looked_ahead)
        look_ahead(copies);
    if (event->kind == EVENT_COPY)
        expand(copies, event);
    else
        pass_on(copies, event);
}
