#include "traces/recorder/graph.h"

#include <stdatomic.h>
#include <string.h>

#include "models/support/allocation.h"
#include "models/support/map.h"
#include "traces/recorder/session.h"
#include "traces/recorder/tags.h"

enum {
    PINS_CLASS = 0, /* the class_id of the statics that pin objects. The index is the object's id. */
    MIN_BYTES_BETWEEN_COLLECTIONS = 8 << 20,
    CACHE_BITS = 19,
};

bool graph_is_collection_due;

static struct tags node_tags;
static uint64_t last_id;
static bool has_started;
static struct map pins; /* from an id to itself */
static uint64_t bytes_since_collection;
static atomic_uint_fast64_t bytes_in_heap;
/* Pinned objects that the JVM has freed, such as those that were on a stack when the recording began. */
static struct node *_Atomic dead_pins;

/* Objects that were fresh and whose slots are yet to be read. A chain of them may be too long for recursion. */
static struct {
    jobject *objects;
    size_t count, capacity;
} unread;

static uint64_t id_of(const struct node *node)
{
    return node ? node->id : 0;
}

static void obtain(struct node *node)
{
    if (node && has_started)
        node->last_thread = self->number;
}

static void load_pin(struct node *node)
{
    thread_log(&(struct trace_event){
        .kind = EVENT_LOAD_STATIC, .order = ORDER_PLAIN, .class_id = PINS_CLASS, .index = node->id});
    obtain(node);
}

static void store_pin(uint64_t id, uint64_t value)
{
    thread_log(&(struct trace_event){
        .kind = EVENT_STORE_STATIC, .order = ORDER_PLAIN, .class_id = PINS_CLASS, .index = id, .value = value});
}

/* The JVM hands out what it holds in ways that no hook sees, such as getClass. */
uint64_t graph_use(struct node *node)
{
    if (node && node->is_pinned && has_started && node->last_thread != self->number)
        load_pin(node);
    return id_of(node);
}

void graph_create(void)
{
    node_tags = tags_create(jvmti, CACHE_BITS);
    pins = map_create(sizeof(uint64_t));
}

void graph_start(void)
{
    thread_log(&(struct trace_event){.kind = EVENT_START});
    has_started = true;
}

struct node *graph_find(jobject object)
{
    return object ? tags_get(&node_tags, object) : NULL;
}

struct node *graph_allocate(JNIEnv *jni, jobject object, jclass class)
{
    struct java_class *layout = class_of_mirror(jni, class);
    uint32_t length = layout->element_bytes ? (uint32_t)(*jni)->GetArrayLength(jni, object) : 0;
    uint32_t slots = layout->is_reference_array ? length : layout->slot_count;
    jlong size;
    JVMTI(GetObjectSize, object, &size);
    struct node *node = required(calloc(1, sizeof *node + slots * sizeof *node->slots));
    *node = (struct node){.id = ++last_id,
                          .size_bytes = (uint64_t)size,
                          .class = layout,
                          .slot_count = slots,
                          .length = length,
                          .is_fresh = slots > 0};
    tags_set(&node_tags, object, node);
    thread_log(&(struct trace_event){
        .kind = EVENT_ALLOCATE, .object = node->id, .size_bytes = node->size_bytes, .index = slots});
    obtain(node);
    if (layout == known.class)
        graph_pin(node);
    bytes_since_collection += node->size_bytes;
    bytes_in_heap += node->size_bytes;
    graph_is_collection_due =
        bytes_since_collection >= MIN_BYTES_BETWEEN_COLLECTIONS && bytes_since_collection >= bytes_in_heap / 2;
    return node;
}

void graph_free(struct node *node)
{
    bytes_in_heap -= node->size_bytes;
    if (node->entry_count)
        return; /* a thread missed its exit from the monitor, and still points here */
    if (!node->is_pinned) {
        free(node);
        return;
    }
    node->next_dead = dead_pins;
    while (!atomic_compare_exchange_weak(&dead_pins, &node->next_dead, node))
        continue;
}

void graph_collect(void)
{
    for (struct node *node = atomic_exchange(&dead_pins, NULL), *next; node; node = next) {
        next = node->next_dead;
        graph_unpin(node);
        free(node);
    }
    bytes_since_collection = 0;
    graph_is_collection_due = false;
    (*jvmti)->ForceGarbageCollection(jvmti); /* fails only if the JVM is ending */
}

jobject graph_read(JNIEnv *jni, jobject object, const struct node *node, uint32_t slot)
{
    if (node->class->is_reference_array)
        return (*jni)->GetObjectArrayElement(jni, object, (jsize)slot);
    jobject value = (*jni)->GetObjectField(jni, object, node->class->slots[slot]->id);
    /* Until a class is initialised, HotSpot borrows this field for a lock of its own. */
    if (node->class == known.class && slot == known.component_type_slot &&
        !(*jni)->IsInstanceOf(jni, value, known.class->mirror))
        return NULL;
    return value;
}

/* Leaves a fresh object for read_unread. */
static struct node *meet(JNIEnv *jni, jobject object)
{
    if (!object)
        return NULL;
    struct node *node = graph_find(object);
    if (!node) {
        jclass class = (*jni)->GetObjectClass(jni, object);
        node = graph_allocate(jni, object, class);
        (*jni)->DeleteLocalRef(jni, class);
        accuracy.late_objects++;
    }
    if (node->is_fresh) {
        node->is_fresh = false;
        if (unread.count == unread.capacity) {
            unread.capacity = 2 * unread.capacity + 1;
            unread.objects = required(reallocarray(unread.objects, unread.capacity, sizeof(jobject)));
        }
        unread.objects[unread.count++] = (*jni)->NewLocalRef(jni, object);
    }
    return node;
}

static void log_store(struct node *node, uint32_t slot, uint64_t value, enum access_order order)
{
    node->slots[slot] = value;
    thread_log(&(struct trace_event){
        .kind = EVENT_STORE, .order = order, .object = graph_use(node), .index = slot, .value = value});
}

static void log_load(struct node *node, uint32_t slot, enum access_order order)
{
    thread_log(&(struct trace_event){.kind = EVENT_LOAD, .order = order, .object = graph_use(node), .index = slot});
}

void graph_store(struct node *node, uint32_t slot, struct node *value, enum access_order order)
{
    log_store(node, slot, graph_use(value), order);
}

static void refresh_slot(JNIEnv *jni, jobject object, struct node *node, uint32_t slot)
{
    jobject value = graph_read(jni, object, node, slot);
    struct node *target = meet(jni, value);
    if (node->slots[slot] != id_of(target))
        graph_store(node, slot, target, ORDER_PLAIN);
    if (value)
        (*jni)->DeleteLocalRef(jni, value);
}

static void refresh_slots(JNIEnv *jni, jobject object, struct node *node)
{
    for (uint32_t slot = 0; slot < node->slot_count; slot++)
        refresh_slot(jni, object, node, slot);
}

static void read_unread(JNIEnv *jni)
{
    while (unread.count) {
        jobject object = unread.objects[--unread.count];
        refresh_slots(jni, object, graph_find(object));
        (*jni)->DeleteLocalRef(jni, object);
    }
}

struct node *graph_node(JNIEnv *jni, jobject object)
{
    struct node *node = graph_find(object);
    if (!object || (node && !node->is_fresh))
        return node;
    if (node) {
        node->is_fresh = false;
        refresh_slots(jni, object, node);
    } else {
        node = meet(jni, object);
    }
    read_unread(jni);
    return node;
}

void graph_refresh(JNIEnv *jni, jobject object)
{
    struct node *node = graph_node(jni, object);
    if (node)
        refresh_slots(jni, object, node);
    read_unread(jni);
}

void graph_refresh_slot(JNIEnv *jni, jobject object, struct node *node, uint32_t slot)
{
    refresh_slot(jni, object, node, slot);
    read_unread(jni);
}

void graph_make_fresh(JNIEnv *jni, jobject object, unsigned depth)
{
    struct node *node = graph_find(object);
    for (uint32_t slot = 0; node && depth && slot < node->slot_count; slot++)
        graph_make_fresh(jni, graph_read(jni, object, node, slot), depth - 1);
    if (node)
        node->is_fresh = true;
}

void graph_load(JNIEnv *jni, jobject object, struct node *node, uint32_t slot, enum access_order order)
{
    struct node *value = graph_node(jni, graph_read(jni, object, node, slot));
    if (node->slots[slot] != id_of(value)) {
        graph_store(node, slot, value, ORDER_PLAIN);
        accuracy.late_stores++;
    }
    log_load(node, slot, order);
    obtain(value);
}

void graph_copy(struct node *from, uint32_t from_slot, struct node *to, uint32_t to_slot, uint32_t count)
{
    if (!count)
        return;
    memmove(&to->slots[to_slot], &from->slots[from_slot], count * sizeof *to->slots);
    uint64_t source = graph_use(from);
    thread_log(&(struct trace_event){.kind = EVENT_COPY,
                                     .order = ORDER_PLAIN,
                                     .object = graph_use(to),
                                     .index = to_slot,
                                     .value = source,
                                     .source_index = from_slot,
                                     .count = count});
}

void graph_copy_all(struct node *from, struct node *to)
{
    to->is_fresh = false;
    if (from->class->is_reference_array) {
        graph_copy(from, 0, to, 0, from->slot_count);
        return;
    }
    for (uint32_t slot = 0; slot < from->slot_count; slot++) {
        log_load(from, slot, ORDER_PLAIN);
        log_store(to, slot, from->slots[slot], ORDER_PLAIN);
    }
}

void graph_store_static(struct field *field, struct node *value, enum access_order order)
{
    field->value = graph_use(value);
    struct trace_event event = static_event(EVENT_STORE_STATIC, field, order);
    event.value = field->value;
    thread_log(&event);
}

/* Gives the static's value. */
static struct node *refresh_static(JNIEnv *jni, struct field *field)
{
    jobject value = (*jni)->GetStaticObjectField(jni, field->owner->mirror, field->id);
    struct node *target = graph_node(jni, value);
    if (field->value != id_of(target))
        graph_store_static(field, target, ORDER_PLAIN);
    return target;
}

void graph_load_static(JNIEnv *jni, struct field *field, enum access_order order)
{
    uint64_t expected = field->value;
    struct node *value = refresh_static(jni, field);
    accuracy.late_stores += field->value != expected;
    struct trace_event event = static_event(EVENT_LOAD_STATIC, field, order);
    thread_log(&event);
    obtain(value);
}

void graph_refresh_statics(JNIEnv *jni, struct java_class *class)
{
    for (struct field *field = class->fields; field < class->fields + class->field_count; field++)
        if (field->is_static && field->is_reference)
            refresh_static(jni, field);
}

void graph_pin(struct node *node)
{
    if (node->is_pinned)
        return;
    node->is_pinned = true;
    *(uint64_t *)map_insert(&pins, node->id, 0, NULL) = node->id;
    store_pin(node->id, node->id);
}

void graph_unpin(struct node *node)
{
    node->is_pinned = false;
    if (map_remove(&pins, node->id, 0))
        store_pin(node->id, 0);
}

void graph_load_constant(struct node *node)
{
    if (node->is_pinned)
        load_pin(node);
    else
        graph_pin(node);
}

static bool (*is_pin_live)(uint64_t id);

static void unpin_if_dead(void *id)
{
    if (!is_pin_live(*(uint64_t *)id))
        store_pin(*(uint64_t *)id, 0);
}

void graph_unpin_dead(bool (*is_live)(uint64_t id))
{
    is_pin_live = is_live;
    map_release(&pins, unpin_if_dead);
}

void graph_root(struct node *node, enum trace_event_kind kind)
{
    thread_log(&(struct trace_event){.kind = kind, .object = kind == EVENT_ADD_ROOT ? graph_use(node) : node->id});
}
