#include "traces/recorder/threads.h"

#include <pthread.h>

#include "models/support/allocation.h"
#include "traces/recorder/graph.h"
#include "traces/recorder/hooks.h"
#include "traces/recorder/session.h"
#include "traces/recorder/stacks.h"

/*
 * How many bytecodes a thread may be ahead. A replay makes a thread wait for conflicting accesses that are earlier in
 * the file, so a lead at such an access becomes a false wait. A thread that is stopped within a monitor blocks others
 * that a real machine would not, so there it gets the whole lead.
 */
enum {
    LEAD_WHEN_SHARING = 128,
    LEAD = 1024,
    HEAT_OF_CONFLICT = 32,
};

enum {
    BYTECODES_BETWEEN_STACKS = 32768,
    BYTECODES_FOR_EACH_FRAME = 256, /* so that a deep stack is read less often */
    BYTECODES_BEFORE_STACK_AT_SLEEP = 1024,
};

_Thread_local struct thread *self;

static jvmtiEnv *thread_tags; /* a Thread's tag here is its struct thread */
static pthread_mutex_t tags_lock = PTHREAD_MUTEX_INITIALIZER;
static struct thread *running;
static uint32_t thread_count;
static jlong last_clock;

void threads_create(void)
{
    thread_tags = tag_space_create();
}

/* A new thread calls this before it has the turn. */
struct thread *thread_of(jthread object)
{
    pthread_mutex_lock(&tags_lock);
    jlong tag;
    JVMTI_IN(thread_tags, GetTag, object, &tag);
    struct thread *thread = tag ? (struct thread *)tag : required(calloc(1, sizeof *thread));
    if (!tag)
        JVMTI_IN(thread_tags, SetTag, object, (jlong)thread);
    pthread_mutex_unlock(&tags_lock);
    return thread;
}

struct thread *threads_running(void)
{
    return running;
}

uint32_t thread_number(struct thread *thread)
{
    if (!thread->number)
        thread->number = ++thread_count;
    return thread->number;
}

void thread_log_for(struct thread *thread, struct trace_event *event)
{
    event->thread = thread->number;
    event->bytecodes = thread->unlogged_bytecodes;
    event->surcharge = (int32_t)(thread->unlogged_weight - thread->unlogged_bytecodes);
    thread->unlogged_bytecodes = thread->unlogged_weight = 0;
    session_write(event);
}

void thread_log(struct trace_event *event)
{
    thread_log_for(self, event);
}

/* Entering. */

/* Null while native code is attaching the thread. */
static jthread current_object(void)
{
    jthread object;
    return (*jvmti)->GetCurrentThread(jvmti, &object) == JVMTI_ERROR_NONE ? object : NULL;
}

static void find_self(JNIEnv *jni)
{
    jthread object = current_object();
    self = object ? thread_of(object) : NULL;
    /* Another agent may run Java code on a thread that has ended. */
    if (!self || self->has_ended)
        self = required(calloc(1, sizeof *self));
    turn_identify(jni, &self->turn, object);
}

static void join_running(void)
{
    thread_number(self);
    self->next = running;
    running = self;
}

static void root_thread_object(JNIEnv *jni)
{
    jthread object = current_object();
    if (!object)
        return;
    if (!self->turn.object) {
        JVMTI_IN(thread_tags, SetTag, object, (jlong)self);
        turn_identify(jni, &self->turn, object);
    }
    struct node *node = graph_node(jni, object);
    graph_pin(node);
    graph_root(node, EVENT_ADD_ROOT);
    self->has_root = true;
}

/* What is on the clock was run by others. */
static void resume(JNIEnv *jni)
{
    last_clock = hooks_clock(jni);
    self->must_yield = false;
}

static void come_back(JNIEnv *jni)
{
    resume(jni);
    /* After a wait for a monitor, its EVENT_LOCK says what the thread waited for. */
    if (self->absence != ABSENT_QUEUED && self->absence != ABSENT_ON_CALL)
        thread_log(&(struct trace_event){.kind = EVENT_PARK});
    self->absence = ABSENT_UNKNOWN;
    self->monitor = 0;
    self->turn.cause = 0;
}

void threads_begin(JNIEnv *jni)
{
    find_self(jni);
    join_running();
    turns_begin(&self->turn);
}

void threads_start(JNIEnv *jni)
{
    come_back(jni);
    root_thread_object(jni);
}

static bool take_turn(JNIEnv *jni)
{
    bool is_new = !self;
    if (is_new)
        find_self(jni);
    if (!turn_take(jni, &self->turn))
        return false;
    if (is_new)
        join_running();
    come_back(jni);
    return true;
}

static void charge(uint64_t work)
{
    uint32_t bytecodes = (uint32_t)(work >> 32);
    self->unlogged_weight += (uint32_t)work;
    self->unlogged_bytecodes += bytecodes;
    turn_advance(&self->turn, bytecodes);
}

bool thread_enter_hook(JNIEnv *jni, jlong clock, uint64_t work)
{
    if (!is_recording())
        return false;
    if (self && turn_try_enter(&self->turn)) {
        /* A thread that has just woken may add to the clock before it reaches a hook, and even set it back. */
        int64_t elapsed = (int64_t)((uint64_t)clock - (uint64_t)last_clock);
        last_clock = clock;
        work += elapsed > 0 && (int32_t)elapsed >= 0 ? (uint64_t)elapsed : 0;
    } else if (!take_turn(jni)) {
        return false;
    }
    if (!self->has_root && !is_in_allocation)
        root_thread_object(jni);
    charge(work);
    return true;
}

bool thread_enter(JNIEnv *jni)
{
    /* Read outside the agent, the clock could be from before another thread's turn. */
    bool has_turn = is_recording() && self && turn_try_enter(&self->turn);
    return thread_enter_hook(jni, has_turn ? hooks_clock(jni) : 0, 0);
}

/* Letting others run. */

static void log_stack(void)
{
    struct stack_size size = stack_measure();
    thread_log(&(struct trace_event){.kind = EVENT_STACK, .count = size.frames, .index = size.slots});
    self->last_stack_time = turn_time(&self->turn);
    self->next_stack_time = self->last_stack_time + BYTECODES_BETWEEN_STACKS + BYTECODES_FOR_EACH_FRAME * size.frames;
}

static bool is_fought_over(struct sharing *sharing, bool is_write)
{
    bool is_new_user = sharing->last_user != self->number;
    if (is_new_user && sharing->last_user && (is_write || sharing->was_written))
        sharing->heat = HEAT_OF_CONFLICT;
    else if (sharing->heat)
        sharing->heat--;
    sharing->was_written = is_write || (sharing->was_written && !is_new_user);
    sharing->last_user = self->number;
    return sharing->heat;
}

bool thread_pace(JNIEnv *jni, struct sharing *sharing, bool is_write)
{
    if (turn_time(&self->turn) >= self->next_stack_time)
        log_stack();
    if (graph_is_collection_due)
        graph_collect();
    bool is_sharing = sharing && is_fought_over(sharing, is_write) && !self->entry_count;
    if (turn_lead(&self->turn) <= (is_sharing ? LEAD_WHEN_SHARING : LEAD) && !self->must_yield)
        return true;
    if (!turn_yield(jni, &self->turn))
        return false;
    resume(jni);
    return true;
}

void thread_hasten(JNIEnv *jni)
{
    if (!self->entry_count && turn_lead(&self->turn) > LEAD_WHEN_SHARING)
        self->must_yield = true;
    if (self->must_yield)
        hooks_poll_soon(jni, last_clock);
}

static void flush_bytecodes(void)
{
    if (self->unlogged_bytecodes)
        thread_log(&(struct trace_event){.kind = EVENT_COMPUTE});
}

void thread_block(enum absence absence)
{
    if (turn_time(&self->turn) >= self->last_stack_time + BYTECODES_BEFORE_STACK_AT_SLEEP)
        log_stack();
    flush_bytecodes();
    self->absence = absence;
    turn_give_up(&self->turn);
}

bool thread_wait_for_call(JNIEnv *jni)
{
    self->absence = ABSENT_ON_CALL;
    if (!turn_wait_for_call(jni, &self->turn))
        return false;
    come_back(jni);
    return true;
}

bool thread_log_unpark(struct thread *other)
{
    if (other == self || other->has_ended)
        return false;
    thread_log(&(struct trace_event){.kind = EVENT_UNPARK, .index = thread_number(other)});
    return true;
}

void thread_end(JNIEnv *jni)
{
    struct node *node = graph_node(jni, self->turn.object);
    thread_log(&(struct trace_event){.kind = EVENT_STACK});
    graph_root(node, EVENT_REMOVE_ROOT);
    graph_unpin(node);
    struct thread **link = &running;
    while (*link != self)
        link = &(*link)->next;
    *link = self->next;
    self->has_ended = true;
    array_release(&self->entries);
    turn_identify(jni, &self->turn, NULL);
    turn_give_up(&self->turn);
    self = NULL; /* native code may attach the same system thread again, as another Java thread */
}
