/*
 * The right answers come from the graph kept here, which shares nothing with traces/. Threads move subtrees to one
 * another through statics, store nulls, root objects twice, and now and then use an object without showing how they
 * reached it.
 */
#include "sim/stress/random_trace.h"

#include <inttypes.h>
#include <stdarg.h>

#include "models/support/allocation.h"
#include "models/support/message.h"

enum {
    MAX_THREADS = 100000,
    MAX_LINES = 1000000000,
    ROOTS_PER_THREAD = 12,
    STATICS = 25,
    SHELF_STATIC = STATICS - 1, /* holds a wide object whose slots seldom change, so that some subtrees grow old */
    SHELF_SLOTS = 400,
    BUSY_SLOTS = 4, /* at each end of an object; favouring them makes loads find something */
};

struct object {
    uint64_t id, size_bytes, slot_count;
    bool is_marked;
    struct object *older, *next_to_scan;
    struct object *slots[];
};

struct thread {
    struct object *roots[ROOTS_PER_THREAD];
    unsigned root_count;
};

struct model {
    FILE *stream; /* may be null */
    uint64_t random, lines, objects_allocated, bytes_allocated;
    struct object *newest, *to_scan, *statics[STATICS];
    uint64_t live_objects, live_bytes, next_sweep_line;
    struct thread *threads;
    unsigned thread_count, running;
};

static uint64_t below(struct model *model, uint64_t bound)
{
    model->random = model->random * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (model->random >> 33) % bound;
}

static uint64_t id_of(const struct object *object)
{
    return object ? object->id : 0;
}

static __attribute__((format(printf, 3, 4))) void emit(struct model *model, char kind, const char *pattern, ...)
{
    model->lines++;
    if (!model->stream)
        return;
    va_list arguments;
    va_start(arguments, pattern);
    fprintf(model->stream, "%c T%u ", kind, model->running);
    vfprintf(model->stream, pattern, arguments);
    fputc('\n', model->stream);
    va_end(arguments);
}

static struct object *new_object(struct model *model, uint64_t size_bytes, uint64_t slots)
{
    struct object *object = must_allocate(1, sizeof *object + slots * sizeof(struct object *));
    /* Ids are distinct but not in order. */
    *object = (struct object){.id = (model->objects_allocated++ ^ 5) + 1,
                              .size_bytes = size_bytes,
                              .slot_count = slots,
                              .older = model->newest};
    model->newest = object;
    model->bytes_allocated += size_bytes;
    emit(model, 'a', "O%" PRIu64 " S%" PRIu64 " N%" PRIu64, object->id, size_bytes, slots);
    return object;
}

static struct object *random_object(struct model *model)
{
    uint64_t slots = below(model, 6);
    uint64_t field_bytes = below(model, 40);
    uint64_t shape = below(model, 100);
    /* A small object has at most 64 references and 63 scalar words, one of them the replayer's tag. */
    if (shape < 4 || shape == 8)
        slots = 63 + below(model, 3);
    if (shape >= 4 && shape <= 8)
        field_bytes = 61 * 8 + below(model, 17);
    if (shape == 9)
        slots = 66 + below(model, 600);
    if (shape == 10)
        field_bytes = 512 + below(model, 8000);
    uint64_t size_bytes = shape < 95 ? 16 + 8 * slots + field_bytes : below(model, 16 + 8 * slots);

    return new_object(model, size_bytes, slots);
}

static void remove_root(struct model *model)
{
    struct thread *thread = &model->threads[model->running];
    if (!thread->root_count)
        return;
    struct object **root = &thread->roots[below(model, thread->root_count)];
    emit(model, '-', "O%" PRIu64, (*root)->id);
    *root = thread->roots[--thread->root_count];
}

static void add_root(struct model *model, struct object *object)
{
    struct thread *thread = &model->threads[model->running];
    if (!object)
        return;
    if (thread->root_count == ROOTS_PER_THREAD)
        remove_root(model);
    thread->roots[thread->root_count++] = object;
    emit(model, '+', "O%" PRIu64, object->id);
}

static uint64_t pick_slot(struct model *model, const struct object *object)
{
    uint64_t slot = below(model, object->slot_count);
    if (below(model, 4) == 0)
        return slot;
    return below(model, 2) ? slot % BUSY_SLOTS : object->slot_count - 1 - slot % BUSY_SLOTS;
}

static struct object *load(struct model *model, const struct object *object, uint64_t slot)
{
    emit(model, 'r', "O%" PRIu64 " I%" PRIu64 " S8 V0", object->id, slot);
    return object->slots[slot];
}

static void store(struct model *model, struct object *object, uint64_t slot, struct object *value)
{
    emit(model, 'w', "P%" PRIu64 " #%" PRIu64 " O%" PRIu64, object->id, slot, id_of(value));
    object->slots[slot] = value;
}

static struct object *load_static(struct model *model, uint64_t index)
{
    emit(model, 'r', "C%" PRIu64 " F%" PRIu64 " S8 V1", 1 + index / 4, 16 + index % 4 * 8);
    return model->statics[index];
}

static void store_static(struct model *model, uint64_t index, struct object *value)
{
    emit(model, 'c', "C%" PRIu64 " F%" PRIu64 " O%" PRIu64, 1 + index / 4, 16 + index % 4 * 8, id_of(value));
    model->statics[index] = value;
}

/* Goes a few steps down from a root, a static or the shelf. May give null. */
static struct object *reach(struct model *model)
{
    bool is_shown = below(model, 20) != 0;
    struct thread *thread = &model->threads[is_shown ? model->running : below(model, model->thread_count)];
    struct object *object = NULL;
    uint64_t start = below(model, 5);
    if (start == 0)
        object = load_static(model, below(model, SHELF_STATIC));
    else if (start <= 2)
        object = load(model, load_static(model, SHELF_STATIC), below(model, SHELF_SLOTS));
    else if (thread->root_count)
        object = thread->roots[below(model, thread->root_count)];
    while (object && object->slot_count && below(model, 4)) {
        uint64_t slot = pick_slot(model, object);
        struct object *child = is_shown ? load(model, object, slot) : object->slots[slot];
        if (!child)
            break;
        object = child;
    }
    return object;
}

static void attach(struct model *model, struct object *value)
{
    struct object *parent = reach(model);
    if (parent && parent->slot_count)
        store(model, parent, pick_slot(model, parent), value);
}

/* Between the cut and the store, nothing but the thread's hand keeps the subtree alive. */
static void give_subtree(struct model *model)
{
    struct object *parent = reach(model);
    if (!parent || !parent->slot_count)
        return;
    uint64_t slot = pick_slot(model, parent);
    struct object *subtree = load(model, parent, slot);
    if (!subtree)
        return;
    store(model, parent, slot, NULL);
    random_object(model);
    store_static(model, below(model, SHELF_STATIC), subtree);
}

static void take_subtree(struct model *model)
{
    uint64_t index = below(model, SHELF_STATIC);
    struct object *subtree = load_static(model, index);
    store_static(model, index, NULL);
    attach(model, subtree);
}

static void shelve(struct model *model, struct object *value)
{
    struct object *shelf = load_static(model, SHELF_STATIC);
    store(model, shelf, below(model, SHELF_SLOTS), value);
}

static void access_scalar(struct model *model, char kind)
{
    const struct object *object = reach(model);
    if (object && below(model, 8))
        emit(model, kind, "%c%" PRIu64 " F%" PRIu64 " S1 V0", kind == 's' ? 'P' : 'O', object->id,
             below(model, object->size_bytes + 1));
    else
        emit(model, kind, "C1 F%" PRIu64 " S1 V0", 100 + below(model, 8));
}

static void act(struct model *model)
{
    uint64_t choice = below(model, 100);
    if (choice < 5)
        shelve(model, choice < 2 ? random_object(model) : reach(model));
    else if (choice < 40)
        attach(model, random_object(model));
    else if (choice < 44)
        add_root(model, random_object(model));
    else if (choice < 48)
        add_root(model, reach(model));
    else if (choice < 53)
        remove_root(model);
    else if (choice < 65)
        attach(model, reach(model));
    else if (choice < 68)
        attach(model, NULL);
    else if (choice < 76)
        give_subtree(model);
    else if (choice < 80)
        take_subtree(model);
    else
        access_scalar(model, choice < 90 ? 'r' : 's');
}

static void mark_all(struct model *model, struct object *const *objects, uint64_t count)
{
    for (uint64_t i = 0; i < count; i++) {
        if (objects[i] && !objects[i]->is_marked) {
            objects[i]->is_marked = true;
            objects[i]->next_to_scan = model->to_scan;
            model->to_scan = objects[i];
        }
    }
}

static void sweep(struct model *model)
{
    model->live_objects = model->live_bytes = 0;
    for (struct object **link = &model->newest; *link;) {
        struct object *object = *link;
        if (object->is_marked) {
            object->is_marked = false;
            model->live_objects++;
            model->live_bytes += object->size_bytes;
            link = &object->older;
        } else {
            *link = object->older;
            free(object);
        }
    }
}

static void collect(struct model *model)
{
    mark_all(model, model->statics, STATICS);
    for (unsigned i = 0; i < model->thread_count; i++)
        mark_all(model, model->threads[i].roots, model->threads[i].root_count);
    while (model->to_scan) {
        struct object *object = model->to_scan;
        model->to_scan = object->next_to_scan;
        mark_all(model, object->slots, object->slot_count);
    }
    sweep(model);
    model->next_sweep_line = model->lines + 100000 + 10 * model->live_objects;
}

static bool parse(const char *text, uint64_t min, uint64_t max, uint64_t *number)
{
    char *end;
    *number = strtoull(text, &end, 10);
    return *text >= '0' && *text <= '9' && !*end && *number >= min && *number <= max;
}

struct trace_figures random_trace_write(FILE *stream, uint64_t seed, unsigned threads, uint64_t lines)
{
    struct model model = {.stream = stream, .random = seed, .thread_count = threads};
    model.threads = must_allocate(threads, sizeof *model.threads);
    store_static(&model, SHELF_STATIC, new_object(&model, 16 + 8 * SHELF_SLOTS, SHELF_SLOTS));
    while (model.lines < lines) {
        if (model.lines >= model.next_sweep_line)
            collect(&model);
        if (below(&model, 3) == 0)
            model.running = (unsigned)below(&model, threads);
        act(&model);
    }
    collect(&model);
    struct trace_figures figures = {model.objects_allocated, model.bytes_allocated, model.live_objects,
                                    model.live_bytes};
    if (stream)
        fprintf(stream, "%% expected %" PRIu64 " %" PRIu64 " %" PRIu64 " %" PRIu64 "\n", figures.objects_allocated,
                figures.bytes_allocated, figures.live_objects, figures.live_bytes);
    sweep(&model); /* nothing is marked, so it frees everything */
    free(model.threads);
    return figures;
}

bool random_trace_print(const char *const *words, size_t count)
{
    uint64_t seed, threads, lines;
    if (count != 3 || !parse(words[0], 0, UINT64_MAX, &seed) || !parse(words[1], 1, MAX_THREADS, &threads) ||
        !parse(words[2], 1, MAX_LINES, &lines))
        return complain("a random trace needs SEED THREADS LINES; THREADS is 1 to %d, and LINES 1 to %d", MAX_THREADS,
                        MAX_LINES);
    random_trace_write(stdout, seed, (unsigned)threads, lines);
    return true;
}
