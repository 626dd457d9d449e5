#include "traces/recorder/turns.h"

#include <fcntl.h>
#include <linux/futex.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "traces/recorder/hooks.h"

enum {
    /* The waiting threads between them look at the holder about this often. */
    WATCH_MICROSECONDS = 1000,
    /* A holder that is running but reaches no hook in this time is in native code, which may be waiting for others. */
    STUCK_MICROSECONDS = 200000,
    ON_CALL_MICROSECONDS = 20000,
    ON_CALL_ROUNDS = 100,
};

atomic_bool turns_are_on;
_Atomic uint64_t turns_rival_time = UINT64_MAX;

/* Guards all below, and every change of state but those between TURN_IN_JAVA and TURN_IN_AGENT. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct turn *holder;
static struct turn *queue; /* by time, and then by arrival */
static atomic_uint queue_length;
static uint64_t last_time; /* of the last holder, when it gave up the turn */

static void note_queue(int change)
{
    queue_length += (unsigned)change;
    turns_rival_time = queue ? turn_time(queue) : UINT64_MAX;
}

static void enqueue(struct turn *turn, enum turn_state state)
{
    struct turn **link = &queue;
    while (*link && turn_time(*link) <= turn_time(turn))
        link = &(*link)->next;
    turn->next = *link;
    *link = turn;
    turn->state = state;
    note_queue(1);
}

static void dequeue(struct turn *turn)
{
    struct turn **link = &queue;
    while (*link != turn)
        link = &(*link)->next;
    *link = turn->next;
    note_queue(-1);
}

static void enqueue_woken(struct turn *turn, enum turn_state state)
{
    uint64_t now = holder ? turn_time(holder) : last_time;
    if (turn_time(turn) < now)
        turn->time = now;
    enqueue(turn, state);
}

static void vacate(void)
{
    last_time = turn_time(holder);
    holder = NULL;
}

static void rouse(struct turn *turn)
{
    syscall(SYS_futex, &turn->state, FUTEX_WAKE_PRIVATE, 1, NULL, NULL, 0);
}

/* Releases the lock, and first gives the turn to the head of the queue if nobody has it. */
static void unlock_and_dispatch(const struct turn *caller)
{
    struct turn *next = holder ? NULL : queue;
    bool is_waiting = next && next->state == TURN_WAITING;
    if (next) {
        dequeue(next);
        holder = next;
        next->state = is_waiting ? TURN_IN_AGENT : TURN_AWAITED;
    }
    pthread_mutex_unlock(&lock);
    if (is_waiting && next != caller)
        rouse(next);
}

/* Watching the holder. */

/* What a waiting thread saw when it last looked. */
struct sighting {
    struct turn *holder;
    uint64_t time;
    uint64_t stuck_microseconds;
};

/* One that has ended counts as asleep, and one that has not yet begun does not. */
static bool is_asleep(pid_t system_id)
{
    if (!system_id)
        return false;
    char text[128];
    snprintf(text, sizeof text, "/proc/self/task/%d/stat", system_id);
    int file = open(text, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return true;
    ssize_t length = read(file, text, sizeof text);
    close(file);
    const char *name_end = length > 2 ? memrchr(text, ')', (size_t)length - 2) : NULL;
    return !name_end || name_end[2] == 'S';
}

/*
 * A hook logs an access that comes just after it, and the JVM may stop the thread in between, for a collection say. The
 * JVM tells where a thread is only at such a stop or at a later one, so any other answer shows that the access is over.
 */
static bool is_returning_from_hook(JNIEnv *jni, struct turn *turn)
{
    pthread_mutex_lock(&lock);
    jthread object = turn->object ? (*jni)->NewLocalRef(jni, turn->object) : NULL;
    pthread_mutex_unlock(&lock);
    jmethodID method;
    jlocation location;
    bool is_in_hook = object && (*jvmti)->GetFrameLocation(jvmti, object, 0, &method, &location) == JVMTI_ERROR_NONE &&
                      hooks_include(method);
    (*jni)->DeleteLocalRef(jni, object);
    return is_in_hook;
}

static void watch_holder(JNIEnv *jni, struct sighting *last, uint64_t microseconds_since)
{
    pthread_mutex_lock(&lock);
    struct turn *seen = holder;
    uint32_t state = seen ? seen->state : TURN_IN_AGENT;
    uint64_t time = seen ? turn_time(seen) : 0;
    pid_t system_id = seen ? seen->system_id : 0;
    pthread_mutex_unlock(&lock);
    bool is_unchanged = state != TURN_IN_AGENT && seen == last->holder && time == last->time;
    *last = (struct sighting){seen, time, is_unchanged ? last->stuck_microseconds + microseconds_since : 0};
    bool is_stuck = last->stuck_microseconds >= STUCK_MICROSECONDS;
    if (state == TURN_IN_AGENT || !(is_stuck || is_asleep(system_id)))
        return;
    /* A hook that has been asleep at every look is not returning, but waiting for a class that it must look up. */
    bool is_in_hook = is_returning_from_hook(jni, seen);
    bool is_still_asleep = is_asleep(system_id);
    if (is_in_hook ? !(is_stuck && is_still_asleep) : !(is_stuck || is_still_asleep))
        return;
    pthread_mutex_lock(&lock);
    /* Every hook before an access advances the time, so this also shows that no other access has been logged. */
    if (holder == seen && atomic_compare_exchange_strong(&seen->state, &state, TURN_AWAY)) {
        if (turn_time(seen) == time)
            vacate();
        else
            seen->state = state;
    }
    unlock_and_dispatch(NULL);
}

/* False if the time ran out. */
static bool sleep_in(struct turn *turn, enum turn_state state, uint64_t microseconds)
{
    struct timespec limit = {(time_t)(microseconds / 1000000), (long)(microseconds % 1000000 * 1000)};
    syscall(SYS_futex, &turn->state, FUTEX_WAIT_PRIVATE, state, &limit, NULL, 0);
    return turn->state != state;
}

/* The thread waits in native code, where it does not hold up the JVM's safepoints. */
static bool await_turn(JNIEnv *jni, struct turn *turn)
{
    struct sighting last = {0};
    while (turns_are_on && turn->state == TURN_WAITING) {
        uint64_t microseconds = (uint64_t)WATCH_MICROSECONDS * (queue_length ? queue_length : 1);
        if (!sleep_in(turn, TURN_WAITING, microseconds))
            watch_holder(jni, &last, microseconds);
    }
    return turns_are_on;
}

/* Taking and giving. */

void turns_begin(struct turn *turn)
{
    pthread_mutex_lock(&lock);
    holder = turn;
    turn->state = TURN_IN_AGENT;
    turns_are_on = true;
    pthread_mutex_unlock(&lock);
}

void turns_end(void)
{
    turns_are_on = false; /* which each waiting thread sees when it next looks */
}

void turn_identify(JNIEnv *jni, struct turn *turn, jthread object)
{
    pthread_mutex_lock(&lock);
    if (turn->object)
        (*jni)->DeleteGlobalRef(jni, turn->object);
    turn->object = object ? (*jni)->NewGlobalRef(jni, object) : NULL;
    turn->system_id = gettid();
    pthread_mutex_unlock(&lock);
}

/* The JVM has woken this thread, and so not the one that was expected for the same cause. */
static void dismiss_others(uint64_t cause)
{
    if (holder && holder->state == TURN_AWAITED && holder->cause == cause) {
        holder->state = TURN_AWAY;
        vacate();
    }
    for (struct turn *other = queue; other; other = other->next) {
        if (other->state == TURN_EXPECTED && other->cause == cause) {
            dequeue(other);
            other->state = TURN_AWAY;
        }
    }
}

bool turn_take(JNIEnv *jni, struct turn *turn)
{
    pthread_mutex_lock(&lock);
    if (turn->state == TURN_AWAY) {
        if (turn->cause)
            dismiss_others(turn->cause);
        enqueue_woken(turn, TURN_WAITING);
    } else {
        turn->state = turn == holder ? TURN_IN_AGENT : TURN_WAITING;
    }
    unlock_and_dispatch(turn);
    return await_turn(jni, turn);
}

bool turn_yield(JNIEnv *jni, struct turn *turn)
{
    pthread_mutex_lock(&lock);
    vacate();
    enqueue(turn, TURN_WAITING);
    unlock_and_dispatch(turn);
    return await_turn(jni, turn);
}

static void step_aside(struct turn *turn, enum turn_state state)
{
    pthread_mutex_lock(&lock);
    vacate();
    turn->state = state;
    unlock_and_dispatch(turn);
}

void turn_give_up(struct turn *turn)
{
    step_aside(turn, TURN_AWAY);
}

bool turn_wait_for_call(JNIEnv *jni, struct turn *turn)
{
    step_aside(turn, TURN_ON_CALL);
    for (unsigned round = 0; round < ON_CALL_ROUNDS && turns_are_on; round++)
        if (sleep_in(turn, TURN_ON_CALL, ON_CALL_MICROSECONDS))
            break;
    pthread_mutex_lock(&lock);
    bool is_called = turn->state != TURN_ON_CALL;
    if (!is_called)
        turn->state = TURN_AWAY;
    pthread_mutex_unlock(&lock);
    return is_called && await_turn(jni, turn);
}

void turn_wake(struct turn *other)
{
    pthread_mutex_lock(&lock);
    if (other->state == TURN_AWAY || other->state == TURN_ON_CALL)
        enqueue_woken(other, other->state == TURN_AWAY ? TURN_EXPECTED : TURN_WAITING);
    pthread_mutex_unlock(&lock);
}
