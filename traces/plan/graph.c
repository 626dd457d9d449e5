/* The object graph as the trace describes it, kept only for objects that the trace will name again. */
#include <inttypes.h>
#include <string.h>

#include "models/support/allocation.h"
#include "models/support/map.h"
#include "traces/plan/passes.h"

/* What a slot holds. The handle is still that object's only if its node has the same generation. Null is all zero. */
struct target {
    uint32_t handle, generation, short_id;
};

/* One thread's relation to one object. */
struct holder {
    uint64_t roots;
    uint32_t thread;
    uint32_t next_grip; /* of the object's next holder, or 0 */
    bool exists, has_obtained;
};

struct node {
    struct target *slots; /* null until the first store */
    uint32_t slot_count, size_bytes;
    uint32_t generation; /* odd while an object has the handle */
    uint32_t recent_grip;
    struct holder first_holder; /* whose grip is 0 */
};

struct reference_static {
    uint32_t slot;
    struct target value;
};

struct graph {
    struct trace_log *log;
    struct steps *followed;
    struct array nodes, *ids; /* by handle */
    struct array holders;     /* by grip, from 1 */
    struct numbers grips;
    struct map grip_of; /* by handle and thread */
    struct map reference_statics, scalar_statics;
};

static const struct repair stray_removal = {"the thread removes a root that it does not have", "nothing changes"};

static struct node *node_of(const struct graph *graph, uint64_t handle)
{
    return (struct node *)graph->nodes.items + handle;
}

static uint64_t *id_of(const struct graph *graph, uint64_t handle)
{
    return (uint64_t *)graph->ids->items + handle;
}

static struct node *known_node(struct graph *graph, uint64_t handle, uint64_t line)
{
    if (node_of(graph, handle)->generation % 2)
        return node_of(graph, handle);
    if (handle)
        trace_fail(graph->log, line, "unknown object %" PRIu64 "; an earlier %s must allocate it",
                   *id_of(graph, handle), graph->log->place_unit ? "event" : "line");
    else
        trace_fail(graph->log, line, "object 0 is null, which can only be stored; name an object that was allocated");
    return NULL;
}

static struct target target_of(const struct graph *graph, uint64_t handle)
{
    return (struct target){(uint32_t)handle, node_of(graph, handle)->generation, short_id(*id_of(graph, handle))};
}

static struct holder *holder_by_grip(struct graph *graph, uint32_t grip)
{
    return ARRAY_ITEM(struct holder, &graph->holders, grip);
}

static uint32_t find_later_grip(struct graph *graph, uint64_t handle, uint32_t thread)
{
    uint32_t *grip = map_insert(&graph->grip_of, handle, thread, NULL);
    if (!*grip) {
        struct holder *first = &node_of(graph, handle)->first_holder;
        *grip = numbers_take(&graph->grips);
        *holder_by_grip(graph, *grip) = (struct holder){.thread = thread, .next_grip = first->next_grip};
        first->next_grip = *grip;
    }
    return *grip;
}

static inline struct holder *find_holder(struct graph *graph, uint64_t handle, uint64_t thread, uint32_t *grip)
{
    struct node *node = node_of(graph, handle);
    if (!node->first_holder.exists)
        node->first_holder = (struct holder){.exists = true, .thread = (uint32_t)thread};
    if (node->first_holder.thread == thread)
        return &node->first_holder;
    if (!node->recent_grip || holder_by_grip(graph, node->recent_grip)->thread != thread)
        node->recent_grip = find_later_grip(graph, handle, (uint32_t)thread);
    *grip = node->recent_grip;
    return holder_by_grip(graph, *grip);
}

static unsigned use(const struct holder *holder)
{
    return holder->has_obtained ? USED : USED | UNSHOWN;
}

static void allocate_node(struct graph *graph, struct step *step)
{
    struct node *node = node_of(graph, step->object);
    *node = (struct node){
        .slot_count = (uint32_t)step->index, .size_bytes = (uint32_t)step->amount, .generation = node->generation + 1};
    *id_of(graph, step->object) = step->detail;
    if (step->object_marks & STARTING)
        return;
    find_holder(graph, step->object, step->thread, &step->object_grip)->has_obtained = true;
    step->object_marks |= OBTAINED;
}

/* A thread comes by a starting object only if it is a root. */
static void add_root(struct step *step, struct holder *holder)
{
    holder->has_obtained = true;
    if (!holder->roots++ && step->object_marks & STARTING)
        step->object_marks |= OBTAINED;
}

static void remove_root(struct graph *graph, struct step *step, struct holder *holder)
{
    if (holder->roots) {
        holder->roots--;
        return;
    }
    step->object_marks &= LAST_MENTION;
    trace_repair(graph->log, step->line, &stray_removal);
}

static void follow_load(struct graph *graph, struct step *step, struct target value)
{
    step->detail = value.short_id;
    if (!value.handle || node_of(graph, value.handle)->generation != value.generation || value.handle == step->object)
        return;
    step->value = value.handle;
    struct holder *holder = find_holder(graph, step->value, step->thread, &step->value_grip);
    holder->has_obtained = true;
    /* Obtaining starts a new hold and lets the old one end at its last use. A root's hold must have no such gap. */
    if (!holder->roots)
        step->value_marks |= OBTAINED;
}

static void use_value(struct graph *graph, struct step *step)
{
    if (step->value == step->object)
        step->value_grip = step->object_grip;
    else if (step->value && known_node(graph, step->value, step->line) && !(step->object_marks & STARTING))
        step->value_marks |= use(find_holder(graph, step->value, step->thread, &step->value_grip));
}

static bool has_slots(struct graph *graph, uint64_t handle, uint64_t first, uint64_t count, uint64_t line)
{
    uint32_t slot_count = node_of(graph, handle)->slot_count;
    return (first <= slot_count && count <= slot_count - first) ||
           trace_fail(graph->log, line,
                      "object %" PRIu64 " has no slot %" PRIu64 ": it was allocated with %" PRIu32
                      ", numbered from 0; correct the slot or the allocation",
                      *id_of(graph, handle), first > slot_count ? first : slot_count, slot_count);
}

static struct target *slots_of(struct node *node)
{
    if (!node->slots)
        node->slots = must_allocate(node->slot_count, sizeof *node->slots);
    return node->slots;
}

static void follow_slot(struct graph *graph, struct step *step, struct node *node)
{
    if (!has_slots(graph, step->object, step->index, 1, step->line))
        return;
    if (step->kind == EVENT_LOAD) {
        follow_load(graph, step, node->slots ? node->slots[step->index] : (struct target){0});
        return;
    }
    use_value(graph, step);
    if (!(step->object_marks & STARTING) || step->object_marks & NAMED_AFTER_START)
        slots_of(node)[step->index] = target_of(graph, step->value);
}

static void follow_copy(struct graph *graph, struct step *step, struct node *node)
{
    struct node *source = known_node(graph, step->value, step->line);
    if (!source || !has_slots(graph, step->object, step->index, step->amount, step->line) ||
        !has_slots(graph, step->value, step->detail, step->amount, step->line))
        return;
    use_value(graph, step);
    if (source->slots || node->slots)
        memmove(slots_of(node) + step->index, slots_of(source) + step->detail, step->amount * sizeof *node->slots);
}

/* A trace's fields may lie among what are reference slots here, so they wrap round within the scalar words. */
static void choose_words(struct step *step, const struct node *node, uint64_t first, uint64_t count)
{
    uint64_t words = scalar_words_of(node->size_bytes, node->slot_count);
    if (first + count > words || first > words) {
        count = count < words ? count : words;
        first %= words - count + 1;
    }
    step->index = first;
    step->amount = count;
}

static void follow_bytes(struct graph *graph, struct step *step, const struct node *node)
{
    uint64_t first = step->index / WORD_BYTES;
    if (!step->amount || step->index > node->size_bytes || step->amount > node->size_bytes - step->index)
        trace_fail(graph->log, step->line,
                   "object %" PRIu64 " has %" PRIu32 " bytes, so there can be no access to %" PRIu64
                   " at offset %" PRIu64 "; correct the access or the allocation",
                   *id_of(graph, step->object), node->size_bytes, step->amount, step->index);
    else
        choose_words(step, node, first, (step->index + step->amount - 1) / WORD_BYTES + 1 - first);
}

static void follow_use(struct graph *graph, struct step *step)
{
    struct node *node = known_node(graph, step->object, step->line);
    if (!node)
        return;
    if (step->object_marks & STARTING && step->kind == EVENT_STORE) {
        follow_slot(graph, step, node);
        return;
    }
    struct holder *holder = find_holder(graph, step->object, step->thread, &step->object_grip);
    if (!(step->object_marks & STARTING))
        step->object_marks |= use(holder);
    switch (step->kind) {
    case EVENT_ADD_ROOT:
        add_root(step, holder);
        break;
    case EVENT_REMOVE_ROOT:
        remove_root(graph, step, holder);
        break;
    case EVENT_LOAD:
    case EVENT_STORE:
        follow_slot(graph, step, node);
        break;
    case EVENT_COPY:
        follow_copy(graph, step, node);
        break;
    case EVENT_READ_BYTES:
    case EVENT_WRITE_BYTES:
        follow_bytes(graph, step, node);
        break;
    default: /* a monitor is in word 0 */
        choose_words(step, node, step->index, 1);
    }
}

static void follow_reference_static(struct graph *graph, struct step *step)
{
    bool is_new;
    struct reference_static *field = map_insert(&graph->reference_statics, step->detail, step->index, &is_new);
    if (is_new)
        field->slot = (uint32_t)(graph->reference_statics.count - 1);
    step->index = field->slot;
    step->detail = 0;
    if (step->kind == EVENT_LOAD_STATIC) {
        follow_load(graph, step, field->value);
    } else {
        use_value(graph, step);
        field->value = target_of(graph, step->value);
    }
}

static void follow_step(struct graph *graph, struct step *step)
{
    switch (step->kind) {
    case EVENT_ALLOCATE:
        allocate_node(graph, step);
        break;
    case EVENT_LOAD_STATIC:
    case EVENT_STORE_STATIC:
        follow_reference_static(graph, step);
        break;
    case EVENT_READ_STATIC:
    case EVENT_WRITE_STATIC:
        step->index = map_number(&graph->scalar_statics, step->detail, step->index);
        step->amount = 1;
        break;
    case EVENT_START:
    case EVENT_COLLECT:
    case EVENT_UNPARK:
    case EVENT_PARK:
    case EVENT_JOIN:
    case EVENT_STACK:
    case EVENT_COMPUTE:
        break;
    default:
        follow_use(graph, step);
    }
}

/* A root that is left on the object now is never removed. One more step for each says so. */
static void forget(struct graph *graph, uint64_t handle, uint64_t line)
{
    struct node *node = node_of(graph, handle);
    const struct holder *holder = &node->first_holder;
    for (uint32_t grip = 0;; holder = holder_by_grip(graph, grip)) {
        if (holder->roots)
            step_push(graph->followed, &(struct step){.kind = EVENT_ADD_ROOT,
                                                      .object_marks = USED | STAYS,
                                                      .line = line,
                                                      .thread = holder->thread,
                                                      .object = handle,
                                                      .object_grip = grip});
        if (grip) {
            map_remove(&graph->grip_of, handle, holder->thread);
            numbers_give(&graph->grips, grip);
        }
        grip = holder->next_grip;
        if (!grip)
            break;
    }
    free(node->slots);
    *node = (struct node){.generation = node->generation + 1};
}

static void release(struct graph *graph)
{
    for (size_t handle = 0; handle < graph->nodes.count; handle++)
        free(node_of(graph, handle)->slots);
    array_release(&graph->nodes);
    array_release(graph->ids);
    array_release(&graph->holders);
    numbers_release(&graph->grips);
    map_release(&graph->grip_of, NULL);
    map_release(&graph->reference_statics, NULL);
    map_release(&graph->scalar_statics, NULL);
}

struct steps *follow_graph(struct steps *steps, struct array *ids, struct trace_log *log)
{
    *ARRAY_ITEM(uint64_t, ids, 0) = 0;
    struct graph graph = {
        .log = log,
        .followed = steps_create(log, 3),
        .nodes = {must_allocate(ids->count, sizeof(struct node)), ids->count},
        .ids = ids,
        .grip_of = map_create(sizeof(uint32_t)),
        .reference_statics = map_create(sizeof(struct reference_static)),
        .scalar_statics = map_create(sizeof(uint64_t)),
    };
    for (struct step step; step_pop(steps, &step);) {
        follow_step(&graph, &step);
        if (log->has_failed)
            break;
        step_push(graph.followed, &step);
        if (step.object_marks & LAST_MENTION)
            forget(&graph, step.object, step.line);
        if (step.value_marks & LAST_MENTION)
            forget(&graph, step.value, step.line);
    }
    trace_warn_of_repairs(log);
    release(&graph);
    steps_destroy(steps);
    return graph.followed;
}
