#include "traces/recorder/hooks.h"

#include "traces/recorder/monitors.h"
#include "traces/recorder/rewriter.h"
#include "traces/recorder/scalars.h"
#include "traces/recorder/sites.h"

static jclass defined_class;
static jfieldID clock_field, next_poll_field;
static jmethodID *methods;
static jint method_count;

/* Defines a hook with these parameters, which runs the block that follows in the agent, if anything is recorded. */
#define HOOK(name, parameters, arguments)                                                                             \
    static inline void name##_body(UNUSED JNIEnv *jni, LIST parameters UNUSED struct site *site);                     \
    static void JNICALL name(JNIEnv *jni, UNUSED jclass hooks, LIST parameters jint packed, jint weight, jlong clock) \
    {                                                                                                                 \
        if (!is_recording() ||                                                                                        \
            !thread_enter_hook(jni, clock, on_clock((uint32_t)packed % (1 << SITE_COUNT_BITS), (uint32_t)weight)))    \
            return;                                                                                                   \
        name##_body(jni, LIST arguments sites + (packed >> SITE_COUNT_BITS));                                         \
        thread_leave();                                                                                               \
    }                                                                                                                 \
    static inline void name##_body(UNUSED JNIEnv *jni, LIST parameters UNUSED struct site *site)
#define LIST(...) __VA_ARGS__

#define PLAIN_HOOK(name) HOOK(name, (), ())
#define OBJECT_HOOK(name) HOOK(name, (jobject object, ), (object, ))
#define ELEMENT_HOOK(name) HOOK(name, (jobject array, jint index, ), (array, index, ))

static bool is_resolved(JNIEnv *jni, struct site *site)
{
    return site->class || site_resolve(jni, site);
}

/* Accesses. Each hook comes before its instruction, and logs nothing if that is going to throw. */

static bool pace_field(JNIEnv *jni, const struct field *field, struct sharing *sharing, bool is_write)
{
    return thread_pace(jni, field->is_reference || field->order != ORDER_PLAIN ? sharing : NULL, is_write);
}

static struct node *before_field(JNIEnv *jni, jobject object, struct site *site, bool is_write)
{
    if (!object || !is_resolved(jni, site) || site->field->is_static)
        return NULL;
    struct node *node = graph_node(jni, object);
    return pace_field(jni, site->field, &node->sharing, is_write) ? node : NULL;
}

static void access_scalar_field(JNIEnv *jni, jobject object, struct site *site, enum trace_event_kind kind)
{
    struct node *node = before_field(jni, object, site, kind == EVENT_WRITE_BYTES);
    if (node)
        scalars_log_range(kind, node, site->field->offset, site->field->size_bytes, site->field->order);
}

OBJECT_HOOK(read_field)
{
    access_scalar_field(jni, object, site, EVENT_READ_BYTES);
}

OBJECT_HOOK(write_field)
{
    access_scalar_field(jni, object, site, EVENT_WRITE_BYTES);
}

OBJECT_HOOK(load_field)
{
    struct node *node = before_field(jni, object, site, false);
    if (node)
        graph_load(jni, object, node, site->field->slot, site->field->order);
}

HOOK(store_field, (jobject object, jobject value, ), (object, value, ))
{
    struct node *node = before_field(jni, object, site, true);
    if (node)
        graph_store(node, site->field->slot, graph_node(jni, value), site->field->order);
}

OBJECT_HOOK(read_length)
{
    struct node *node = graph_node(jni, object);
    if (node && thread_pace(jni, NULL, false))
        scalars_log_range(EVENT_READ_BYTES, node, known.header_bytes, sizeof(jint), ORDER_PLAIN);
}

static struct node *before_element(JNIEnv *jni, jobject array, jint index, bool is_write)
{
    struct node *node = graph_node(jni, array);
    if (!node || (uint32_t)index >= node->length)
        return NULL;
    return thread_pace(jni, node->slot_count ? &node->sharing : NULL, is_write) ? node : NULL;
}

ELEMENT_HOOK(read_element)
{
    struct node *node = before_element(jni, array, index, false);
    if (node)
        scalars_log_elements(EVENT_READ_BYTES, node, (uint32_t)index, 1);
}

ELEMENT_HOOK(write_element)
{
    struct node *node = before_element(jni, array, index, true);
    if (node)
        scalars_log_elements(EVENT_WRITE_BYTES, node, (uint32_t)index, 1);
}

ELEMENT_HOOK(load_element)
{
    struct node *node = before_element(jni, array, index, false);
    if (node)
        graph_load(jni, array, node, (uint32_t)index, ORDER_PLAIN);
}

HOOK(store_element, (jobject array, jint index, jobject value, ), (array, index, value, ))
{
    struct node *node = before_element(jni, array, index, true);
    struct node *element = node ? graph_node(jni, value) : NULL;
    if (node && (!element || class_takes_element(jni, node->class, value, element->class)))
        graph_store(node, (uint32_t)index, element, ORDER_PLAIN);
}

static bool before_static(JNIEnv *jni, struct site *site, bool is_write)
{
    return is_resolved(jni, site) && site->field->is_static &&
           pace_field(jni, site->field, &site->field->sharing, is_write);
}

PLAIN_HOOK(read_static)
{
    if (before_static(jni, site, false))
        scalars_log_static(EVENT_READ_STATIC, site->field, site->field->order);
}

PLAIN_HOOK(write_static)
{
    if (before_static(jni, site, true))
        scalars_log_static(EVENT_WRITE_STATIC, site->field, site->field->order);
}

PLAIN_HOOK(load_static)
{
    if (before_static(jni, site, false))
        graph_load_static(jni, site->field, site->field->order);
}

OBJECT_HOOK(store_static)
{
    if (before_static(jni, site, true))
        graph_store_static(site->field, graph_node(jni, object), site->field->order);
}

OBJECT_HOOK(loaded_constant)
{
    if (object)
        graph_load_constant(graph_node(jni, object));
}

/* The interpreter runs Reference.get without its bytecode, so this follows every call of a method like it. */
OBJECT_HOOK(called_get)
{
    struct node *node = graph_node(jni, object);
    if (node->class->is_reference) {
        graph_refresh_slot(jni, object, node, known.referent_slot);
        graph_load(jni, object, node, known.referent_slot, ORDER_PLAIN);
    }
}

/* The JVM is about to store to the object. For a StackWalker's buffer, it also fills the frames and their names. */
OBJECT_HOOK(will_be_filled)
{
    graph_make_fresh(jni, object, 2);
}

PLAIN_HOOK(entered_reduced)
{
    site_warn(site);
}

PLAIN_HOOK(ran_unhooked)
{
    if (is_resolved(jni, site))
        graph_refresh_statics(jni, site->class);
}

/* Monitors and threads. */

OBJECT_HOOK(locked)
{
    monitor_entered(graph_node(jni, object), false);
}

OBJECT_HOOK(unlocked)
{
    monitor_left(jni, graph_node(jni, object));
}

OBJECT_HOOK(entered_method)
{
    monitor_entered(graph_node(jni, object), true);
}

PLAIN_HOOK(entered_static_method)
{
    if (is_resolved(jni, site))
        monitor_entered(graph_node(jni, site->class->mirror), true);
}

PLAIN_HOOK(leaving_method)
{
    monitor_leaving_method(jni);
}

/* One form of Thread.join calls another, and any may have timed out. */
OBJECT_HOOK(joined)
{
    struct thread *other = thread_of(object);
    if (other->has_ended && self->last_joined != other->number) {
        self->last_joined = other->number;
        thread_log(&(struct trace_event){.kind = EVENT_JOIN, .index = other->number});
    }
}

PLAIN_HOOK(ending_thread)
{
    monitors_end_thread(jni);
    thread_end(jni);
}

PLAIN_HOOK(poll)
{
    thread_pace(jni, NULL, false);
}

static void JNICALL begin(JNIEnv *jni, UNUSED jclass hooks, UNUSED jint packed, UNUSED jint weight, UNUSED jlong clock)
{
    agent_begin(jni);
}

/* The class. */

#define OBJECT "Ljava/lang/Object;"
#define TAKING(parameters) "(" parameters "IIJ)V"

void hooks_define(JNIEnv *jni)
{
    static const JNINativeMethod natives[] = {
        {"readField", TAKING(OBJECT), read_field},
        {"writeField", TAKING(OBJECT), write_field},
        {"loadField", TAKING(OBJECT), load_field},
        {"storeField", TAKING(OBJECT OBJECT), store_field},
        {"readLength", TAKING(OBJECT), read_length},
        {"readElement", TAKING(OBJECT "I"), read_element},
        {"writeElement", TAKING(OBJECT "I"), write_element},
        {"loadElement", TAKING(OBJECT "I"), load_element},
        {"storeElement", TAKING(OBJECT "I" OBJECT), store_element},
        {"readStatic", TAKING(""), read_static},
        {"writeStatic", TAKING(""), write_static},
        {"loadStatic", TAKING(""), load_static},
        {"storeStatic", TAKING(OBJECT), store_static},
        {"loadedConstant", TAKING(OBJECT), loaded_constant},
        {"calledGet", TAKING(OBJECT), called_get},
        {"willBeFilled", TAKING(OBJECT), will_be_filled},
        {"locked", TAKING(OBJECT), locked},
        {"unlocked", TAKING(OBJECT), unlocked},
        {"enteredMethod", TAKING(OBJECT), entered_method},
        {"enteredStaticMethod", TAKING(""), entered_static_method},
        {"leavingMethod", TAKING(""), leaving_method},
        {"joined", TAKING(OBJECT), joined},
        {"endingThread", TAKING(""), ending_thread},
        {"enteredReduced", TAKING(""), entered_reduced},
        {"ranUnhooked", TAKING(""), ran_unhooked},
        {"begin", TAKING(""), begin},
        {"poll", TAKING(""), poll},
    };
    struct class_file file = rewriter_hooks_class();
    jclass class = (*jni)->DefineClass(jni, NULL, NULL, (const jbyte *)file.bytes, file.length);
    if (!class || (*jni)->RegisterNatives(jni, class, natives, COUNT_OF(natives)) != JNI_OK)
        agent_fail("cannot record: the JVM refused the class of hooks; rebuild the recorder with 'make recorder'");
    defined_class = (*jni)->NewGlobalRef(jni, class);
}

void hooks_start(JNIEnv *jni)
{
    clock_field = (*jni)->GetStaticFieldID(jni, defined_class, "clock", "J");
    next_poll_field = (*jni)->GetStaticFieldID(jni, defined_class, "nextPoll", "J");
    JVMTI(GetClassMethods, defined_class, &method_count, &methods);
}

jclass hooks_class(void)
{
    return defined_class;
}

bool hooks_include(jmethodID method)
{
    for (jint i = 0; i < method_count; i++)
        if (methods[i] == method)
            return true;
    return false;
}

jlong hooks_clock(JNIEnv *jni)
{
    return (*jni)->GetStaticLongField(jni, defined_class, clock_field);
}

void hooks_poll_soon(JNIEnv *jni, jlong clock)
{
    (*jni)->SetStaticLongField(jni, defined_class, next_poll_field, clock);
}
