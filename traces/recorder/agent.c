#include "traces/recorder/agent.h"

#include <dlfcn.h>
#include <pthread.h>

#include "traces/recorder/graph.h"
#include "traces/recorder/hooks.h"
#include "traces/recorder/session.h"
#include "traces/recorder/walk.h"

jvmtiEnv *jvmti;
_Thread_local bool is_allocating_for_agent, is_in_allocation, is_about_to_clone;

static JavaVM *java_vm;
static atomic_bool is_initialised, has_begun;

static jvmtiEnv *create_environment(void)
{
    jvmtiEnv *environment;
    if ((*java_vm)->GetEnv(java_vm, (void **)&environment, JVMTI_VERSION_1_2) != JNI_OK)
        agent_fail("cannot record: this JVM has no JVMTI; use " SUPPORTED_JDKS);
    return environment;
}

void agent_attach(JavaVM *vm)
{
    java_vm = vm;
    jvmti = create_environment();
}

jvmtiEnv *tag_space_create(void)
{
    jvmtiEnv *environment = create_environment();
    JVMTI_IN(environment, AddCapabilities, &(jvmtiCapabilities){.can_tag_objects = 1});
    return environment;
}

void *jvm_symbol(const char *name)
{
    void *symbol = dlsym(RTLD_DEFAULT, name);
    if (!symbol)
        agent_fail("cannot record: this JVM lacks %s; use " SUPPORTED_JDKS, name);
    return symbol;
}

void agent_enable(jvmtiEvent event)
{
    JVMTI(SetEventNotificationMode, JVMTI_ENABLE, event, NULL);
}

void agent_begin(JNIEnv *jni)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    if (!is_initialised || has_begun)
        return;
    pthread_mutex_lock(&lock);
    bool is_first = !has_begun;
    if (is_first) {
        agent_enable(JVMTI_EVENT_SAMPLED_OBJECT_ALLOC);
        threads_begin(jni);
        has_begun = true;
    }
    pthread_mutex_unlock(&lock);
    if (!is_first)
        return;
    walk_starting_heap(jni);
    threads_start(jni);
    thread_leave();
}

void agent_initialise(JNIEnv *jni)
{
    hooks_start(jni);
    classes_start(jni);
    graph_create();
    threads_create();
    is_initialised = true;
    if (!*session_first_method())
        agent_begin(jni);
}
