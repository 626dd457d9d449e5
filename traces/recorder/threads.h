/*
 * The program's threads: their way into and out of the agent, their bytecodes, and when they let others run.
 *
 * thread_enter and thread_leave do not count. If the JVM runs Java code for a thread that is in the agent, such as an
 * exception's constructor, the first hook there leaves for it. So no path keeps a thread in the agent.
 */
#ifndef TRACES_RECORDER_THREADS_H
#define TRACES_RECORDER_THREADS_H

#include "models/support/array.h"
#include "traces/event.h"
#include "traces/recorder/turns.h"

/* Why a thread has given up the turn. */
enum absence {
    ABSENT_UNKNOWN, /* it has not, or the turn was taken from it */
    ABSENT_PARKED,
    ABSENT_SLEEPING,
    ABSENT_WAITING,  /* in Object.wait on `monitor` */
    ABSENT_NOTIFIED, /* likewise, but now only in the JVM's queue for `monitor` */
    ABSENT_QUEUED,   /* in the JVM's queue for `monitor` */
    ABSENT_ON_CALL,  /* until the owner of `monitor` wakes it */
};

/* One entry of a monitor that the thread has not left. */
struct entry {
    struct node *node;
    bool is_method, is_outermost;
};

/* Never freed. */
struct thread {
    struct turn turn;
    uint32_t number; /* from 1, in order of first mention; 0 until then */
    bool has_root, has_ended, has_permit;
    bool must_yield;
    enum absence absence;
    uint64_t monitor;
    uint64_t last_joined;
    uint32_t unlogged_bytecodes, unlogged_weight;
    uint64_t last_stack_time, next_stack_time;
    struct array entries;
    size_t entry_count;
    struct thread *next; /* in threads_running */
};

/* Who has lately used an object or a static, in ways that order threads in a replay. It starts as zeroes. */
struct sharing {
    uint32_t last_user;
    bool was_written;
    uint8_t heat; /* accesses for which it still counts as fought over */
};

/* Null until the thread first enters. */
extern _Thread_local struct thread *self;

static inline bool is_recording(void)
{
    return atomic_load_explicit(&turns_are_on, memory_order_acquire);
}

void threads_create(void);
/* Gives this thread the first turn, in the agent. It logs nothing of its own until threads_start. */
void threads_begin(JNIEnv *jni);
void threads_start(JNIEnv *jni);

/* Goes into the agent, and waits for the turn if need be. False if nothing is being recorded. */
bool thread_enter(JNIEnv *jni);
/* The same for a hook, which is told the clock and the work that is not on it, in the same form. */
bool thread_enter_hook(JNIEnv *jni, jlong clock, uint64_t work);

/* Goes into the agent only if the thread is running Java code with the turn, and says whether it did. */
static inline bool thread_hold_turn(void)
{
    return is_recording() && self && self->turn.state == TURN_IN_JAVA && turn_try_enter(&self->turn);
}

static inline void thread_leave(void)
{
    if (self)
        turn_leave(&self->turn);
}

/* The rest is for a thread that is in the agent. */

/* Fills in the event's thread and bytecodes. */
void thread_log(struct trace_event *event);
void thread_log_for(struct thread *thread, struct trace_event *event);

uint32_t thread_number(struct thread *thread);
/* That of a Thread object, which is made if it has none. */
struct thread *thread_of(jthread object);
/* Those that have entered and not ended. */
struct thread *threads_running(void);

/*
 * Comes before an access, and lets others run if this thread is too far ahead. `sharing` is null unless the access
 * orders threads. False if the recording has ended meanwhile.
 */
bool thread_pace(JNIEnv *jni, struct sharing *sharing, bool is_write);
/* For a thread that has left its last monitor or woken another: has it reach thread_pace soon, if it should yield. */
void thread_hasten(JNIEnv *jni);

/* Gives up the turn, and so leaves the agent. */
void thread_block(enum absence absence);
/* Gives up the turn until a turn_wake. False, and outside the agent, if that does not come. */
bool thread_wait_for_call(JNIEnv *jni);
/* Logs that this thread wakes another, and says whether there was one to wake. */
bool thread_log_unpark(struct thread *other);
void thread_end(JNIEnv *jni);

#endif
