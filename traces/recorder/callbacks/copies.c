/*
 * Native methods that copy arrays and objects, or reach elements by reflection. A call that must throw runs outside the
 * agent, since the exception's class may have to wait for another thread to initialise it.
 */
#include "traces/recorder/callbacks/natives.h"
#include "traces/recorder/scalars.h"

#define WRAPPED(X)                                     \
    X("Ljava/lang/System;", "arraycopy", copy_array)   \
    X(IN_JVM, "JVM_Clone", clone_object)               \
    X("Ljava/lang/reflect/Array;", "get", get_element) \
    X("Ljava/lang/reflect/Array;", "set", set_element)

WRAPPED(DECLARE_ORIGINAL)

/* Null, and outside the agent, unless the object is an array that has these elements. */
static struct node *enter_array(JNIEnv *jni, jobject array, jint index, jint count, bool is_write)
{
    struct node *node = thread_enter(jni) ? graph_node(jni, array) : NULL;
    if (node && node->class->element_bytes && index >= 0 && count >= 0 && (int64_t)index + count <= node->length &&
        thread_pace(jni, node->slot_count ? &node->sharing : NULL, is_write))
        return node;
    thread_leave();
    return NULL;
}

static void JNICALL copy_array(JNIEnv *jni, jclass system, jobject from, jint from_index, jobject to, jint to_index,
                               jint length)
{
    struct node *source = enter_array(jni, from, from_index, length, false);
    struct node *target = source ? enter_array(jni, to, to_index, length, true) : NULL;
    ORIGINAL(copy_array)(jni, system, from, from_index, to, to_index, length);
    if (!target)
        return;
    if ((*jni)->ExceptionCheck(jni)) {
        refresh_despite_exception(jni, to); /* an ArrayStoreException leaves a part copied */
    } else if (target->class->is_reference_array) {
        graph_copy(source, (uint32_t)from_index, target, (uint32_t)to_index, (uint32_t)length);
    } else {
        scalars_log_elements(EVENT_READ_BYTES, source, (uint32_t)from_index, (uint32_t)length);
        scalars_log_elements(EVENT_WRITE_BYTES, target, (uint32_t)to_index, (uint32_t)length);
    }
    thread_leave();
}

/* Newer JVMs find a tag by a hash in the object's header, which cloning resets. So the copy is logged afterwards. */
static jobject JNICALL clone_object(JNIEnv *jni, jobject object)
{
    bool is_recorded = is_recording() && (*jni)->IsInstanceOf(jni, object, known.cloneable) && thread_enter(jni);
    struct node *source = is_recorded ? graph_node(jni, object) : NULL;
    is_about_to_clone = is_recorded;
    jobject copy = ORIGINAL(clone_object)(jni, object);
    is_about_to_clone = false;
    if (source && !(*jni)->ExceptionCheck(jni) && thread_enter(jni)) {
        /* If the JVM has run Java code, to register a finalizer, a hook there has already logged the copy. */
        if (!graph_find(copy))
            graph_copy_all(source, graph_allocate(jni, copy, source->class->mirror));
        scalars_log_all(EVENT_READ_BYTES, source);
        scalars_log_all(EVENT_WRITE_BYTES, graph_node(jni, copy));
    }
    thread_leave();
    return copy;
}

static jobject JNICALL get_element(JNIEnv *jni, jclass class, jobject array, jint index)
{
    struct node *node = enter_array(jni, array, index, 1, false);
    if (node && node->class->is_reference_array)
        graph_load(jni, array, node, (uint32_t)index, ORDER_PLAIN);
    else if (node)
        scalars_log_elements(EVENT_READ_BYTES, node, (uint32_t)index, 1);
    jobject value = ORIGINAL(get_element)(jni, class, array, index);
    thread_leave();
    return value;
}

static void JNICALL set_element(JNIEnv *jni, jclass class, jobject array, jint index, jobject value)
{
    struct node *node = enter_array(jni, array, index, 1, true);
    ORIGINAL(set_element)(jni, class, array, index, value);
    if (node && !(*jni)->ExceptionCheck(jni)) {
        if (node->class->is_reference_array)
            graph_store(node, (uint32_t)index, graph_node(jni, value), ORDER_PLAIN);
        else
            scalars_log_elements(EVENT_WRITE_BYTES, node, (uint32_t)index, 1);
    }
    thread_leave();
}

const struct wrapper copy_wrappers[] = {WRAPPED(WRAPPER_ROW){0}};
