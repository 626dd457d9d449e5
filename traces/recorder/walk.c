#include "traces/recorder/walk.h"

#include "models/support/allocation.h"
#include "models/support/map.h"
#include "traces/recorder/graph.h"
#include "traces/recorder/hooks.h"
#include "traces/recorder/session.h"

/* How the walk came to an object, which is its tag in the walk's own tag space. Of several ways, the last here wins. */
enum reach {
    BY_SLOT = 1, /* or by a static */
    BY_STACK,
    BY_JVM,
    BY_CLASS_LOADER_DATA, /* which holds classes and their tables of constants */
    IS_THE_AGENTS,
};

struct found {
    jobject object;
    enum reach reach;
};

struct walk {
    jvmtiEnv *tags;
    struct found *found;
    size_t count, capacity;
};

static enum reach reach_of(jvmtiHeapReferenceKind kind)
{
    switch (kind) {
    case JVMTI_HEAP_REFERENCE_FIELD:
    case JVMTI_HEAP_REFERENCE_ARRAY_ELEMENT:
    case JVMTI_HEAP_REFERENCE_STATIC_FIELD:
        return BY_SLOT;
    case JVMTI_HEAP_REFERENCE_STACK_LOCAL:
    case JVMTI_HEAP_REFERENCE_JNI_LOCAL:
        return BY_STACK;
    case JVMTI_HEAP_REFERENCE_SYSTEM_CLASS:
    case JVMTI_HEAP_REFERENCE_OTHER:
        return BY_CLASS_LOADER_DATA;
    default:
        return BY_JVM;
    }
}

static jint JNICALL on_reference(jvmtiHeapReferenceKind kind, UNUSED const jvmtiHeapReferenceInfo *info,
                                 UNUSED jlong class_tag, UNUSED jlong referrer_class_tag, UNUSED jlong size, jlong *tag,
                                 UNUSED jlong *referrer_tag, UNUSED jint length, UNUSED void *context)
{
    if (*tag < reach_of(kind))
        *tag = reach_of(kind);
    return *tag == IS_THE_AGENTS ? 0 : JVMTI_VISIT_OBJECTS;
}

static void add(struct walk *walk, jobject object, enum reach reach)
{
    if (walk->count == walk->capacity) {
        walk->capacity = 2 * walk->capacity + 1;
        walk->found = required(reallocarray(walk->found, walk->capacity, sizeof *walk->found));
    }
    walk->found[walk->count++] = (struct found){object, reach};
}

/* Takes over the reference. */
static void add_if_new(JNIEnv *jni, struct walk *walk, jobject object)
{
    if (!object)
        return;
    jlong tag;
    JVMTI_IN(walk->tags, GetTag, object, &tag);
    if (tag) {
        (*jni)->DeleteLocalRef(jni, object);
        return;
    }
    JVMTI_IN(walk->tags, SetTag, object, BY_SLOT);
    add(walk, object, BY_SLOT);
}

static void follow_references(struct walk *walk)
{
    JVMTI_IN(walk->tags, SetTag, hooks_class(), IS_THE_AGENTS);
    JVMTI_IN(walk->tags, FollowReferences, 0, NULL, NULL,
             &(jvmtiHeapCallbacks){.heap_reference_callback = on_reference}, NULL);
    const jlong wanted[] = {BY_SLOT, BY_STACK, BY_JVM, BY_CLASS_LOADER_DATA};
    jint count;
    jobject *objects;
    jlong *tags;
    JVMTI_IN(walk->tags, GetObjectsWithTags, COUNT_OF(wanted), wanted, &count, &objects, &tags);
    for (jint i = 0; i < count; i++)
        add(walk, objects[i], (enum reach)tags[i]);
    jvmti_free(objects);
    jvmti_free(tags);
}

/*
 * Finds every live object, and logs the allocation of those that the trace lacks. FollowReferences leaves out the
 * fields of Class objects, such as their names and reflection caches, so what hangs from those is added here.
 */
static struct walk walk_heap(JNIEnv *jni)
{
    struct walk walk = {.tags = tag_space_create()};
    follow_references(&walk);
    for (size_t i = 0; i < walk.count; i++) {
        struct found found = walk.found[i];
        struct node *node = graph_find(found.object);
        if (!node) {
            jclass class = (*jni)->GetObjectClass(jni, found.object);
            node = graph_allocate(jni, found.object, class);
            (*jni)->DeleteLocalRef(jni, class);
            accuracy.objects_missing++;
        }
        node->is_constant_table |= found.reach == BY_CLASS_LOADER_DATA && node->class == known.object_array;
        for (uint32_t slot = 0; slot < node->slot_count; slot++)
            add_if_new(jni, &walk, graph_read(jni, found.object, node, slot));
    }
    return walk;
}

static void release_walk(struct walk *walk)
{
    require_success((*walk->tags)->DisposeEnvironment(walk->tags), "DisposeEnvironment");
    free(walk->found);
}

static void log_all_slots(JNIEnv *jni, const struct walk *walk)
{
    for (size_t i = 0; i < walk->count; i++)
        graph_refresh(jni, walk->found[i].object);
    for (struct java_class *class = classes_all(); class; class = class->next)
        graph_refresh_statics(jni, class);
}

void walk_starting_heap(JNIEnv *jni)
{
    struct walk walk = walk_heap(jni);
    for (size_t i = 0; i < walk.count; i++) {
        struct node *node = graph_find(walk.found[i].object);
        if (walk.found[i].reach != BY_SLOT)
            graph_pin(node);
        /* A call site that is already linked passes its constant on with no load that a hook sees. */
        for (uint32_t slot = 0; node->is_constant_table && slot < node->slot_count; slot++) {
            struct node *constant = graph_find(graph_read(jni, walk.found[i].object, node, slot));
            if (constant)
                graph_pin(constant);
        }
        if (node->class == known.class && class_is_prepared(walk.found[i].object))
            class_of_mirror(jni, walk.found[i].object);
    }
    log_all_slots(jni, &walk);
    release_walk(&walk);
    accuracy.objects_missing = accuracy.late_objects = 0;
    graph_start();
}

static void compare_slot(JNIEnv *jni, uint64_t recorded, jobject value)
{
    struct node *node = graph_find(value);
    accuracy.slots_compared++;
    accuracy.slots_differing += node ? node->id != recorded : value || recorded;
    (*jni)->DeleteLocalRef(jni, value);
}

static void compare(JNIEnv *jni, const struct walk *walk)
{
    for (size_t i = 0; i < walk->count; i++) {
        jobject object = walk->found[i].object;
        struct node *node = graph_find(object);
        accuracy.live_objects++;
        accuracy.live_bytes += node->size_bytes;
        /* A table of constants is the JVM's form of what the trace has as pins. */
        for (uint32_t slot = 0; slot < node->slot_count && !node->is_constant_table; slot++)
            compare_slot(jni, node->slots[slot], graph_read(jni, object, node, slot));
    }
    for (struct java_class *class = classes_all(); class; class = class->next)
        for (struct field *field = class->fields; field < class->fields + class->field_count; field++)
            if (field->is_static && field->is_reference)
                compare_slot(jni, field->value, (*jni)->GetStaticObjectField(jni, class->mirror, field->id));
}

static struct map live_ids;

static bool is_live(uint64_t id)
{
    return map_find(&live_ids, id, 0);
}

/* No event tells of an array class, so those that the program has not used are still unknown. */
static void log_array_classes(JNIEnv *jni)
{
    jint count;
    jclass *classes;
    JVMTI(GetLoadedClasses, &count, &classes);
    for (jint i = 0; i < count; i++) {
        jboolean is_array;
        JVMTI(IsArrayClass, classes[i], &is_array);
        if (is_array)
            graph_node(jni, classes[i]);
        (*jni)->DeleteLocalRef(jni, classes[i]);
    }
    jvmti_free(classes);
}

void walk_final_heap(JNIEnv *jni)
{
    log_array_classes(jni);
    struct walk walk = walk_heap(jni);
    /* The JVM fills some objects for its own use, such as a class that it then replaces. No hook has seen those. */
    for (size_t i = 0; i < walk.count; i++)
        if (walk.found[i].reach != BY_SLOT)
            graph_node(jni, walk.found[i].object);
    compare(jni, &walk);
    log_all_slots(jni, &walk);
    live_ids = map_create(0);
    for (size_t i = 0; i < walk.count; i++) {
        struct node *node = graph_find(walk.found[i].object);
        map_add(&live_ids, node->id, 0);
        /* The thread that last had it in hand is taken to be the one whose stack it is on. */
        if (walk.found[i].reach == BY_STACK && node->last_thread && !node->is_pinned)
            session_write(
                &(struct trace_event){.kind = EVENT_ADD_ROOT, .thread = node->last_thread, .object = node->id});
        else if (walk.found[i].reach != BY_SLOT)
            graph_pin(node);
    }
    graph_unpin_dead(is_live);
    map_release(&live_ids, NULL);
    release_walk(&walk);
}
