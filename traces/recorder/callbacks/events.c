/* The agent's entry point, and the JVM's events. */
#include "traces/recorder/callbacks/natives.h"
#include "traces/recorder/graph.h"
#include "traces/recorder/hooks.h"
#include "traces/recorder/jvm_flags.h"
#include "traces/recorder/monitors.h"
#include "traces/recorder/rewriter.h"
#include "traces/recorder/session.h"
#include "traces/recorder/tags.h"
#include "traces/recorder/walk.h"

struct place {
    jmethodID method;
    jlocation location;
};

/* This thread's last Object[], and the instruction that it was running then. */
static _Thread_local struct {
    jweak array;
    struct place place;
} last;

/* Zeroes if the thread is running no Java code. */
static struct place current_place(void)
{
    struct place place;
    if ((*jvmti)->GetFrameLocation(jvmti, NULL, 0, &place.method, &place.location) != JVMTI_ERROR_NONE)
        return (struct place){0};
    return place;
}

static void remember_array(JNIEnv *jni, jobject array)
{
    if (last.array)
        (*jni)->DeleteWeakGlobalRef(jni, last.array);
    last.array = array ? (*jni)->NewWeakGlobalRef(jni, array) : NULL;
    last.place = current_place();
}

/* Linking a class allocates its table of constants, within the instruction that goes on to prepare the class. */
static void pin_constant_table(JNIEnv *jni)
{
    struct place place = current_place();
    if (!last.array || place.method != last.place.method || place.location != last.place.location)
        return;
    struct node *node = graph_find((*jni)->NewLocalRef(jni, last.array));
    if (node && node->is_fresh)
        graph_pin(node);
}

static void JNICALL on_allocation(UNUSED jvmtiEnv *environment, JNIEnv *jni, UNUSED jthread thread, jobject object,
                                  jclass class, UNUSED jlong size)
{
    if (is_allocating_for_agent || is_about_to_clone) {
        is_about_to_clone = false;
        return;
    }
    bool was_in_agent = self && self->turn.state == TURN_IN_AGENT;
    bool is_first = !self;
    is_in_allocation = true;
    bool is_recorded = thread_enter(jni);
    is_in_allocation = false;
    /* The first walk may have found it while this thread waited for the turn, and before the JVM has filled it. */
    if (is_recorded && is_first && graph_find(object))
        graph_make_fresh(jni, object, 0);
    else if (is_recorded && graph_allocate(jni, object, class)->class == known.object_array)
        remember_array(jni, object);
    if (!was_in_agent)
        thread_leave();
}

static void JNICALL on_collection_edge(UNUSED jvmtiEnv *environment)
{
    tags_epoch++;
}

/* A thread without the turn has nothing to give up. It is coming back from Object.wait, or is ending. */
static void JNICALL on_contention(UNUSED jvmtiEnv *environment, JNIEnv *jni, UNUSED jthread thread, jobject object)
{
    if (!thread_hold_turn() || !thread_enter(jni))
        return;
    monitor_contended(jni, graph_node(jni, object));
    thread_leave();
}

static void JNICALL on_free(UNUSED jvmtiEnv *environment, jlong tag)
{
    graph_free((struct node *)tag);
}

static void JNICALL on_class_file(UNUSED jvmtiEnv *environment, UNUSED JNIEnv *jni, UNUSED jclass redefined,
                                  UNUSED jobject loader, UNUSED const char *name, UNUSED jobject domain, jint length,
                                  const unsigned char *bytes, jint *new_length, unsigned char **new_bytes)
{
    struct class_file file = rewriter_rewrite(bytes, length);
    if (file.bytes) {
        *new_length = file.length;
        *new_bytes = file.bytes;
    }
}

static void JNICALL on_class_load(UNUSED jvmtiEnv *environment, JNIEnv *jni, UNUSED jthread thread, jclass class)
{
    if (thread_enter(jni))
        graph_node(jni, class);
    thread_leave();
}

static void JNICALL on_class_prepare(UNUSED jvmtiEnv *environment, JNIEnv *jni, UNUSED jthread thread, jclass class)
{
    if (!thread_enter(jni))
        return;
    pin_constant_table(jni);
    graph_refresh_statics(jni, class_of_mirror(jni, class)); /* the JVM has set those that are constant strings */
    thread_leave();
}

static void JNICALL on_thread_end(UNUSED jvmtiEnv *environment, JNIEnv *jni, UNUSED jthread thread)
{
    remember_array(jni, NULL);
}

static void JNICALL on_vm_start(UNUSED jvmtiEnv *environment, JNIEnv *jni)
{
    hooks_define(jni);
}

static void JNICALL on_vm_init(UNUSED jvmtiEnv *environment, JNIEnv *jni, UNUSED jthread thread)
{
    agent_initialise(jni);
}

static void JNICALL on_vm_death(UNUSED jvmtiEnv *environment, JNIEnv *jni)
{
    if (!thread_enter(jni)) {
        session_abandon();
        return;
    }
    walk_final_heap(jni);
    accuracy.methods_skipped += rewriter_methods_skipped();
    session_finish();
    turns_end();
}

static void subscribe(void)
{
    const jvmtiCapabilities capabilities = {
        .can_tag_objects = 1,
        .can_generate_object_free_events = 1,
        .can_generate_sampled_object_alloc_events = 1,
        .can_generate_garbage_collection_events = 1,
        .can_generate_monitor_events = 1,
        .can_generate_native_method_bind_events = 1,
        .can_generate_all_class_hook_events = 1,
        .can_generate_early_class_hook_events = 1,
        .can_generate_early_vmstart = 1,
    };
    const jvmtiEventCallbacks callbacks = {
        .VMStart = on_vm_start,
        .VMInit = on_vm_init,
        .VMDeath = on_vm_death,
        .ThreadEnd = on_thread_end,
        .ClassFileLoadHook = on_class_file,
        .ClassLoad = on_class_load,
        .ClassPrepare = on_class_prepare,
        .NativeMethodBind = natives_bind,
        .SampledObjectAlloc = on_allocation,
        .ObjectFree = on_free,
        .GarbageCollectionStart = on_collection_edge,
        .GarbageCollectionFinish = on_collection_edge,
        .MonitorContendedEnter = on_contention,
    };
    const jvmtiEvent events[] = {
        JVMTI_EVENT_VM_START,
        JVMTI_EVENT_VM_INIT,
        JVMTI_EVENT_VM_DEATH,
        JVMTI_EVENT_THREAD_END,
        JVMTI_EVENT_CLASS_FILE_LOAD_HOOK,
        JVMTI_EVENT_CLASS_LOAD,
        JVMTI_EVENT_CLASS_PREPARE,
        JVMTI_EVENT_NATIVE_METHOD_BIND,
        JVMTI_EVENT_GARBAGE_COLLECTION_START,
        JVMTI_EVENT_GARBAGE_COLLECTION_FINISH,
        JVMTI_EVENT_MONITOR_CONTENDED_ENTER,
        JVMTI_EVENT_OBJECT_FREE,
    };
    JVMTI(AddCapabilities, &capabilities);
    JVMTI(SetEventCallbacks, &callbacks, sizeof callbacks);
    JVMTI(SetHeapSamplingInterval, 0); /* every allocation */
    for (size_t i = 0; i < COUNT_OF(events); i++)
        agent_enable(events[i]);
}

JNIEXPORT jint JNICALL Agent_OnLoad(JavaVM *vm, UNUSED char *options, UNUSED void *reserved)
{
    agent_attach(vm);
    if (session_claim()) {
        /* Each virtual thread is then bound to a system thread, and so has its own turn and its own number. */
        jvm_flag_turn_off("VMContinuations");
        rewriter_start(session_first_method());
        subscribe();
    }
    return JNI_OK;
}
