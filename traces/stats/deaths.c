/*
 * Hertz and others' Merlin algorithm. An object is stamped with the time whenever it loses a reference. Now and then a
 * walk finds the dead; each died at the latest stamp of any dead object that reaches it, itself included.
 */
#include "traces/stats/deaths.h"

#include <string.h>

#include "models/support/allocation.h"
#include "models/support/array.h"
#include "models/support/map.h"

enum {
    MIN_WORDS_BETWEEN_WALKS = 1 << 14,
    WORDS_IN_OBJECT = 8,
};

struct object {
    struct life life; /* `death` is the stamp until the object is found dead */
    uint64_t pins;    /* roots and statics, and one more until its last mention */
    struct object *next_waiting;
    uint32_t slot_count;
    bool is_visited;
    struct object *slots[];
};

struct heap {
    struct object **objects;
    size_t count, capacity;
    uint64_t words, words_at_next_walk; /* the work of a walk, so that all of them together take linear time */
    struct array named;                 /* of struct object *, by handle */
    struct map statics;                 /* to a struct object * */
    struct map roots;                   /* by object and thread, to a count */
    uint64_t now;
    bool is_starting;
    void (*report)(void *context, const struct life *life);
    void *context;
};

/* Visits all that `first` reaches through unvisited objects, and raises the stamps on the way to `stamp`. */
static void visit_from(struct object *first, uint64_t stamp)
{
    if (first->is_visited)
        return;
    first->is_visited = true;
    first->next_waiting = NULL;
    for (struct object *waiting = first; waiting;) {
        struct object *object = waiting;
        waiting = object->next_waiting;
        for (uint32_t slot = 0; slot < object->slot_count; slot++) {
            struct object *child = object->slots[slot];
            if (child && child->life.death < stamp)
                child->life.death = stamp;
            if (child && !child->is_visited) {
                child->is_visited = true;
                child->next_waiting = waiting;
                waiting = child;
            }
        }
    }
}

static int by_latest_stamp(const void *a, const void *b)
{
    uint64_t first = (*(struct object *const *)a)->life.death;
    uint64_t second = (*(struct object *const *)b)->life.death;
    return (first < second) - (first > second);
}

/* Moves the live to the front of the list, and returns how many there are. */
static size_t separate_live(struct heap *heap)
{
    for (size_t i = 0; i < heap->count; i++)
        if (heap->objects[i]->pins)
            visit_from(heap->objects[i], 0);
    size_t live = 0;
    for (size_t i = 0; i < heap->count; i++) {
        struct object *object = heap->objects[i];
        if (object->is_visited) {
            heap->objects[i] = heap->objects[live];
            heap->objects[live++] = object;
        }
    }
    return live;
}

static void retire(struct heap *heap, struct object *object)
{
    heap->report(heap->context, &object->life);
    heap->words -= WORDS_IN_OBJECT + object->slot_count;
    free(object);
}

static void retire_dead(struct heap *heap)
{
    size_t live = separate_live(heap);
    if (live < heap->count)
        qsort(heap->objects + live, heap->count - live, sizeof(struct object *), by_latest_stamp);
    for (size_t i = live; i < heap->count; i++)
        visit_from(heap->objects[i], heap->objects[i]->life.death);
    for (; heap->count > live; heap->count--)
        retire(heap, heap->objects[heap->count - 1]);
    for (size_t i = 0; i < live; i++)
        heap->objects[i]->is_visited = false;
    heap->words_at_next_walk = 2 * heap->words + MIN_WORDS_BETWEEN_WALKS;
}

static void allocate(struct heap *heap, const struct step *step)
{
    if (heap->words >= heap->words_at_next_walk)
        retire_dead(heap);
    if (heap->count == heap->capacity) {
        heap->capacity = 2 * heap->capacity + 1;
        heap->objects = required(reallocarray(heap->objects, heap->capacity, sizeof(struct object *)));
    }
    heap->now += heap->is_starting ? 0 : step->amount;
    struct object *object = required(calloc(1, sizeof *object + step->index * sizeof(struct object *)));
    object->life = (struct life){step->amount, heap->now, heap->now, heap->is_starting};
    object->pins = 1;
    object->slot_count = (uint32_t)step->index;
    heap->objects[heap->count++] = object;
    heap->words += WORDS_IN_OBJECT + object->slot_count;
    *ARRAY_ITEM(struct object *, &heap->named, step->object) = object;
}

/* Null for handle 0. */
static struct object *find(struct heap *heap, uint64_t handle)
{
    return *ARRAY_ITEM(struct object *, &heap->named, handle);
}

static void unpin(const struct heap *heap, struct object *object)
{
    object->pins--;
    object->life.death = heap->now;
}

static void store(struct heap *heap, const struct step *step)
{
    struct object **slot = &find(heap, step->object)->slots[step->index];
    if (*slot)
        (*slot)->life.death = heap->now;
    *slot = find(heap, step->value);
}

static void copy(struct heap *heap, const struct step *step)
{
    struct object **slots = find(heap, step->object)->slots + step->index;
    for (uint64_t slot = 0; slot < step->amount; slot++)
        if (slots[slot])
            slots[slot]->life.death = heap->now;
    memmove(slots, find(heap, step->value)->slots + step->detail, step->amount * sizeof(struct object *));
}

static void store_static(struct heap *heap, const struct step *step)
{
    struct object **slot = map_insert(&heap->statics, step->detail, step->index, NULL);
    if (*slot)
        unpin(heap, *slot);
    *slot = find(heap, step->value);
    if (*slot)
        (*slot)->pins++;
}

static void add_root(struct heap *heap, const struct step *step)
{
    ++*(uint64_t *)map_insert(&heap->roots, (uintptr_t)find(heap, step->object), step->thread, NULL);
    find(heap, step->object)->pins++;
}

static void remove_root(struct heap *heap, const struct step *step)
{
    uint64_t *count = map_find(&heap->roots, (uintptr_t)find(heap, step->object), step->thread);
    if (!count)
        return;
    if (!--*count)
        map_remove(&heap->roots, (uintptr_t)find(heap, step->object), step->thread);
    unpin(heap, find(heap, step->object));
}

static void forget_if_last(struct heap *heap, uint64_t handle, unsigned marks)
{
    if (marks & LAST_MENTION)
        unpin(heap, find(heap, handle));
}

static void follow(struct heap *heap, const struct step *step)
{
    switch (step->kind) {
    case EVENT_ALLOCATE:
        allocate(heap, step);
        break;
    case EVENT_ADD_ROOT:
        add_root(heap, step);
        break;
    case EVENT_REMOVE_ROOT:
        remove_root(heap, step);
        break;
    case EVENT_STORE:
        store(heap, step);
        break;
    case EVENT_COPY:
        copy(heap, step);
        break;
    case EVENT_STORE_STATIC:
        store_static(heap, step);
        break;
    case EVENT_START:
        heap->is_starting = false;
        break;
    default:
        break;
    }
    forget_if_last(heap, step->object, step->object_marks);
    forget_if_last(heap, step->value, step->value_marks);
}

void find_deaths(struct steps *steps, bool has_starting_heap, void (*report)(void *context, const struct life *life),
                 void *context)
{
    struct heap heap = {
        .statics = map_create(sizeof(struct object *)),
        .roots = map_create(sizeof(uint64_t)),
        .is_starting = has_starting_heap,
        .report = report,
        .context = context,
    };
    for (struct step step; step_pop(steps, &step);)
        follow(&heap, &step);
    retire_dead(&heap);
    for (size_t i = 0; i < heap.count; i++) {
        heap.objects[i]->life.death = NEVER_DIES;
        retire(&heap, heap.objects[i]);
    }
    free(heap.objects);
    array_release(&heap.named);
    map_release(&heap.statics, NULL);
    map_release(&heap.roots, NULL);
    steps_destroy(steps);
}
