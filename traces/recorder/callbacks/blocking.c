/* Native methods that put a thread to sleep, or start or wake one. */
#include "traces/recorder/callbacks/natives.h"
#include "traces/recorder/monitors.h"

#define WRAPPED(X)                                                    \
    X(IN_JVM, "JVM_StartThread", start_thread)                        \
    X(IN_JVM, "JVM_Interrupt", interrupt)                             \
    X(IN_JVM, "JVM_Sleep", sleep_briefly)                             \
    X(IN_JVM, "JVM_SleepNanos", sleep_nanoseconds)                    \
    X(IN_JVM, "JVM_MonitorWait", wait_on)                             \
    X(IN_JVM, "JVM_MonitorNotify", notify_one)                        \
    X(IN_JVM, "JVM_MonitorNotifyAll", notify_all)                     \
    X(IN_JVM, "JVM_WaitForReferencePendingList", wait_for_references) \
    X(UNSAFE, "park", park)                                           \
    X(UNSAFE, "unpark", unpark)

WRAPPED(DECLARE_ORIGINAL)

static void block(JNIEnv *jni, enum absence absence)
{
    if (thread_enter(jni))
        thread_block(absence);
}

static void come_back(JNIEnv *jni)
{
    thread_enter(jni);
    thread_leave();
}

static bool is_alive(jthread thread)
{
    jint state;
    return (*jvmti)->GetThreadState(jvmti, thread, &state) == JVMTI_ERROR_NONE && state & JVMTI_THREAD_STATE_ALIVE;
}

/* The new thread cannot have the turn before this one has left the agent. */
static void JNICALL start_thread(JNIEnv *jni, jthread thread)
{
    if (thread_enter(jni))
        graph_pin(graph_node(jni, thread));
    ORIGINAL(start_thread)(jni, thread);
    if (!(*jni)->ExceptionCheck(jni) && thread_enter(jni) && thread_log_unpark(thread_of(thread)))
        turn_wake(&thread_of(thread)->turn);
    thread_leave();
}

/* Logs that this thread wakes another. Null if it does not, and otherwise this thread is in the agent. */
static struct thread *waking(JNIEnv *jni, jthread thread)
{
    if (!thread || !thread_enter(jni) || !is_alive(thread))
        return NULL;
    struct thread *other = thread_of(thread);
    other->has_permit = other->absence != ABSENT_PARKED || other->turn.state != TURN_AWAY;
    return thread_log_unpark(other) ? other : NULL;
}

static void JNICALL unpark(JNIEnv *jni, jobject unsafe, jthread thread)
{
    struct thread *other = waking(jni, thread);
    ORIGINAL(unpark)(jni, unsafe, thread);
    if (other && other->absence == ABSENT_PARKED)
        turn_wake(&other->turn);
    thread_leave();
}

static void JNICALL interrupt(JNIEnv *jni, jthread thread)
{
    struct thread *other = waking(jni, thread);
    ORIGINAL(interrupt)(jni, thread);
    if (other &&
        (other->absence == ABSENT_PARKED || other->absence == ABSENT_SLEEPING || other->absence == ABSENT_WAITING))
        turn_wake(&other->turn);
    thread_leave();
}

/* With a permit it returns at once, so the thread keeps its turn. */
static void JNICALL park(JNIEnv *jni, jobject unsafe, jboolean is_absolute, jlong time)
{
    if (thread_enter(jni)) {
        bool has_permit = self->has_permit;
        self->has_permit = false;
        if (has_permit)
            thread_log(&(struct trace_event){.kind = EVENT_PARK});
        else
            thread_block(ABSENT_PARKED);
    }
    thread_leave();
    ORIGINAL(park)(jni, unsafe, is_absolute, time);
    come_back(jni);
}

#define SLEEPING(wrapper)                                              \
    static void JNICALL wrapper(JNIEnv *jni, jclass class, jlong time) \
    {                                                                  \
        block(jni, ABSENT_SLEEPING);                                   \
        ORIGINAL(wrapper)(jni, class, time);                           \
        come_back(jni);                                                \
    }

SLEEPING(sleep_briefly)
SLEEPING(sleep_nanoseconds)

static void JNICALL wait_for_references(JNIEnv *jni, jclass class)
{
    block(jni, ABSENT_UNKNOWN);
    ORIGINAL(wait_for_references)(jni, class);
    come_back(jni);
}

static void JNICALL wait_on(JNIEnv *jni, jobject object, jlong milliseconds)
{
    struct node *node = thread_enter(jni) ? graph_node(jni, object) : NULL;
    bool was_owner = node && monitor_wait(node);
    ORIGINAL(wait_on)(jni, object, milliseconds);
    if (thread_enter(jni) && was_owner)
        monitor_regained(node);
    thread_leave();
}

#define NOTIFYING(wrapper)                                     \
    static void JNICALL wrapper(JNIEnv *jni, jobject object)   \
    {                                                          \
        ORIGINAL(wrapper)(jni, object);                        \
        if (!(*jni)->ExceptionCheck(jni) && thread_enter(jni)) \
            monitor_notified(graph_node(jni, object));         \
        thread_leave();                                        \
    }

NOTIFYING(notify_one)
NOTIFYING(notify_all)

const struct wrapper blocking_wrappers[] = {WRAPPED(WRAPPER_ROW){0}};
