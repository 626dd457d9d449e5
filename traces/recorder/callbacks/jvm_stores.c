/* Native methods in which the JVM stores to an object that is no longer fresh. */
#include "traces/recorder/callbacks/natives.h"
#include "traces/recorder/graph.h"

#define HANDLES "Ljava/lang/invoke/MethodHandleNatives;"

#define WRAPPED(X)                                                                  \
    X("Ljava/lang/System;", "setIn0", set_in)                                       \
    X("Ljava/lang/System;", "setOut0", set_out)                                     \
    X("Ljava/lang/System;", "setErr0", set_err)                                     \
    X("Ljava/lang/Class;", "initClassName", name_class)                             \
    X("Ljava/lang/Throwable;", "fillInStackTrace", fill_backtrace)                  \
    X("Ljava/lang/StackTraceElement;", "initStackTraceElements", fill_stack_trace)  \
    X("Ljava/lang/StackTraceElement;", "initStackTraceElement", fill_element)       \
    X("Ljava/lang/StackFrameInfo;", "expandStackFrameInfo", expand_frame)           \
    X("Ljava/lang/ref/Reference;", "clear0", clear_reference)                       \
    X("Ljava/lang/ref/PhantomReference;", "clear0", clear_phantom)                  \
    X("Ljava/lang/ref/Reference;", "getAndClearReferencePendingList", take_pending) \
    X(HANDLES, "init", init_member)                                                 \
    X(HANDLES, "expand", expand_member)                                             \
    X(HANDLES, "resolve", resolve_member)                                           \
    X(HANDLES, "setCallSiteTargetNormal", set_target)                               \
    X(HANDLES, "setCallSiteTargetVolatile", set_target_volatile)

WRAPPED(DECLARE_ORIGINAL)

void refresh_despite_exception(JNIEnv *jni, jobject object)
{
    jthrowable exception = (*jni)->ExceptionOccurred(jni);
    if (exception)
        (*jni)->ExceptionClear(jni);
    if (thread_enter(jni))
        graph_refresh(jni, object);
    thread_leave();
    if (exception)
        (*jni)->Throw(jni, exception);
}

#define REFRESHING_STATICS(wrapper)                                         \
    static void JNICALL wrapper(JNIEnv *jni, jclass system, jobject stream) \
    {                                                                       \
        bool is_recorded = thread_enter(jni);                               \
        ORIGINAL(wrapper)(jni, system, stream);                             \
        if (is_recorded)                                                    \
            graph_refresh_statics(jni, class_of_mirror(jni, system));       \
        thread_leave();                                                     \
    }

REFRESHING_STATICS(set_in)
REFRESHING_STATICS(set_out)
REFRESHING_STATICS(set_err)

#define REFRESHING_FIRST_OF_TWO(wrapper)                                                  \
    static void JNICALL wrapper(JNIEnv *jni, jclass class, jobject object, jobject other) \
    {                                                                                     \
        ORIGINAL(wrapper)(jni, class, object, other);                                     \
        refresh_despite_exception(jni, object);                                           \
    }

REFRESHING_FIRST_OF_TWO(fill_element)
REFRESHING_FIRST_OF_TWO(init_member)
REFRESHING_FIRST_OF_TWO(set_target)
REFRESHING_FIRST_OF_TWO(set_target_volatile)

static void JNICALL expand_member(JNIEnv *jni, jclass class, jobject member)
{
    ORIGINAL(expand_member)(jni, class, member);
    refresh_despite_exception(jni, member);
}

static jobject JNICALL resolve_member(JNIEnv *jni, jclass class, jobject member, jclass caller, jint mode,
                                      jboolean is_speculative)
{
    jobject resolved = ORIGINAL(resolve_member)(jni, class, member, caller, mode, is_speculative);
    refresh_despite_exception(jni, member);
    return resolved;
}

static void JNICALL expand_frame(JNIEnv *jni, jobject frame)
{
    ORIGINAL(expand_frame)(jni, frame);
    refresh_despite_exception(jni, frame);
}

static jstring JNICALL name_class(JNIEnv *jni, jclass class)
{
    jstring name = ORIGINAL(name_class)(jni, class);
    refresh_despite_exception(jni, class);
    return name;
}

static jobject JNICALL fill_backtrace(JNIEnv *jni, jobject throwable, jint unused)
{
    jobject result = ORIGINAL(fill_backtrace)(jni, throwable, unused);
    refresh_despite_exception(jni, throwable);
    return result;
}

/* Older JVMs have no `depth`, and ignore the register that holds it. */
static void JNICALL fill_stack_trace(JNIEnv *jni, jclass class, jobjectArray elements, jobject source, jint depth)
{
    ORIGINAL(fill_stack_trace)(jni, class, elements, source, depth);
    if (!(*jni)->ExceptionCheck(jni) && thread_enter(jni)) {
        for (jsize i = 0; i < (*jni)->GetArrayLength(jni, elements); i++) {
            jobject element = (*jni)->GetObjectArrayElement(jni, elements, i);
            graph_refresh(jni, element);
            /* One of its slots has the frame's class, which may just have been given its name. */
            struct node *node = graph_find(element);
            for (uint32_t slot = 0; node && slot < node->slot_count; slot++)
                graph_refresh(jni, graph_read(jni, element, node, slot));
        }
    }
    thread_leave();
}

#define CLEARING(wrapper)                                       \
    static void JNICALL wrapper(JNIEnv *jni, jobject reference) \
    {                                                           \
        thread_enter(jni);                                      \
        ORIGINAL(wrapper)(jni, reference);                      \
        refresh_despite_exception(jni, reference);              \
    }

CLEARING(clear_reference)
CLEARING(clear_phantom)

/* The JVM's collector has cleared these references, and linked them into a list. */
static jobject JNICALL take_pending(JNIEnv *jni, jclass class)
{
    jobject first = ORIGINAL(take_pending)(jni, class);
    if (!thread_enter(jni))
        return first;
    for (jobject reference = first; reference;) {
        graph_refresh(jni, reference);
        reference = graph_read(jni, reference, graph_find(reference), known.discovered_slot);
    }
    thread_leave();
    return first;
}

const struct wrapper jvm_store_wrappers[] = {WRAPPED(WRAPPER_ROW){0}};
