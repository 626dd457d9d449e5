/*
 * The scheduler. One Java thread has the turn, and only that one may touch the heap or the agent's state. Each thread
 * has a time of its own, in bytecodes, and the turn goes to the runnable thread whose time is least. So the trace has
 * the order that a machine with a processor for each thread would give.
 *
 * A thread gives up the turn before the blocking calls that the agent wraps. If it blocks in any other way, such as on
 * input or on a class that another thread is initialising, a waiting thread notices and takes the turn from it.
 */
#ifndef TRACES_RECORDER_TURNS_H
#define TRACES_RECORDER_TURNS_H

#include <stdatomic.h>
#include <sys/types.h>

#include "traces/recorder/agent.h"

enum turn_state {
    TURN_AWAY,     /* not runnable, as far as the scheduler knows */
    TURN_ON_CALL,  /* likewise, but inside turn_wait_for_call */
    TURN_EXPECTED, /* in the queue: it has been woken, but has not come back to the agent yet */
    TURN_WAITING,  /* in the queue */
    TURN_AWAITED,  /* was expected, and now has the turn */
    TURN_IN_JAVA,  /* has the turn, which can be taken from it */
    TURN_IN_AGENT, /* has the turn, and keeps it */
};

/* A thread's part in the schedule. It starts as zeroes, and is never freed. */
struct turn {
    _Atomic uint32_t state;
    _Atomic uint64_t time;
    /* Threads that are away for the same cause, if not 0, wake one at a time in an order that the JVM chooses. */
    _Atomic uint64_t cause;
    pid_t system_id;
    jthread object; /* a global reference, or null */
    struct turn *next;
};

extern atomic_bool turns_are_on;
/* The least time in the queue. */
extern _Atomic uint64_t turns_rival_time;

/* Gives the first turn. */
void turns_begin(struct turn *turn);
/* Lets all threads run freely for good. */
void turns_end(void);

/* Says which Java thread this is, or with null that it has ended. */
void turn_identify(JNIEnv *jni, struct turn *turn, jthread object);

/* Goes into the agent if the thread has the turn. */
static inline bool turn_try_enter(struct turn *turn)
{
    uint32_t state = TURN_IN_JAVA;
    return atomic_compare_exchange_strong(&turn->state, &state, TURN_IN_AGENT) || state == TURN_IN_AGENT;
}

/* Goes back to Java code, with the turn. Does nothing outside the agent. */
static inline void turn_leave(struct turn *turn)
{
    if (atomic_load_explicit(&turn->state, memory_order_relaxed) == TURN_IN_AGENT)
        atomic_store_explicit(&turn->state, TURN_IN_JAVA, memory_order_release);
}

static inline uint64_t turn_time(const struct turn *turn)
{
    return atomic_load_explicit(&turn->time, memory_order_relaxed);
}

static inline void turn_advance(struct turn *turn, uint64_t bytecodes)
{
    atomic_store_explicit(&turn->time, turn_time(turn) + bytecodes, memory_order_relaxed);
}

/* By how many bytecodes the thread is ahead of the first in the queue. */
static inline uint64_t turn_lead(const struct turn *turn)
{
    uint64_t rival = atomic_load_explicit(&turns_rival_time, memory_order_relaxed);
    return turn_time(turn) > rival ? turn_time(turn) - rival : 0;
}

/* Waits for the turn, which the thread lacks. False if turns have ended. */
bool turn_take(JNIEnv *jni, struct turn *turn);

/* The rest is for the thread that has the turn and is in the agent. */

/* Lets those run whose time is no later, and waits for the turn. False if turns have ended. */
bool turn_yield(JNIEnv *jni, struct turn *turn);
void turn_give_up(struct turn *turn);
/* Gives up the turn, and waits for a turn_wake and then the turn. False, without the turn, if the call is very late. */
bool turn_wait_for_call(JNIEnv *jni, struct turn *turn);
/* Makes another thread runnable, at this one's time. Does nothing if it is runnable. */
void turn_wake(struct turn *other);

#endif
