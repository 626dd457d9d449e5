#include "traces/recorder/monitors.h"

static struct entry *entry_at(size_t index)
{
    return ARRAY_ITEM(struct entry, &self->entries, index);
}

static void log_unlock(struct thread *owner, struct node *node)
{
    thread_log_for(owner, &(struct trace_event){.kind = EVENT_UNLOCK, .object = node->id});
    node->owner = NULL;
}

void monitor_regained(struct node *node)
{
    if (node->owner)
        log_unlock(node->owner, node); /* it missed its hook */
    thread_log(&(struct trace_event){.kind = EVENT_LOCK, .object = graph_use(node)});
    node->owner = self;
}

void monitor_entered(struct node *node, bool is_method)
{
    bool is_outermost = node->owner != self;
    *entry_at(self->entry_count++) = (struct entry){node, is_method, is_outermost};
    node->entry_count++;
    if (is_outermost)
        monitor_regained(node);
}

/* The JVM will wake one of those in its own queue. Failing that, the one that has waited longest goes next. */
static void wake_successor(struct node *node)
{
    struct thread *queued = NULL;
    struct thread *on_call = NULL;
    node->is_wanted = false;
    for (struct thread *other = threads_running(); other; other = other->next) {
        if (other->monitor != node->id)
            continue;
        node->is_wanted = true;
        if (other->absence == ABSENT_WAITING)
            continue;
        if (other->turn.state > TURN_ON_CALL)
            return; /* it is on its way */
        struct thread **best = other->turn.state == TURN_ON_CALL ? &on_call : &queued;
        if (!*best || turn_time(&other->turn) < turn_time(&(*best)->turn))
            *best = other;
    }
    if (queued || on_call) {
        turn_wake(queued ? &queued->turn : &on_call->turn);
        self->must_yield = true;
    }
}

static void release(struct node *node)
{
    log_unlock(self, node);
    if (node->is_wanted)
        wake_successor(node);
}

static void remove_entry(JNIEnv *jni, size_t index)
{
    struct entry entry = *entry_at(index);
    for (self->entry_count--; index < self->entry_count; index++)
        *entry_at(index) = *entry_at(index + 1);
    if (entry.is_outermost && entry.node->owner == self)
        release(entry.node);
    entry.node->entry_count--;
    thread_hasten(jni);
}

/* There is no entry for a monitor that was entered before the recording began. */
void monitor_left(JNIEnv *jni, const struct node *node)
{
    for (size_t i = self->entry_count; i-- > 0;) {
        if (entry_at(i)->node == node && !entry_at(i)->is_method) {
            remove_entry(jni, i);
            return;
        }
    }
}

void monitor_leaving_method(JNIEnv *jni)
{
    for (size_t i = self->entry_count; i-- > 0;) {
        if (entry_at(i)->is_method) {
            remove_entry(jni, i);
            return;
        }
    }
}

static void want(struct node *node)
{
    self->monitor = node->id;
    node->is_wanted = true;
}

/*
 * In the JVM's queue, the thread would wake when the host pleased, and meanwhile the owner could take the monitor again
 * and again. So it waits here instead, unless the agent has not seen who the owner is.
 */
void monitor_contended(JNIEnv *jni, struct node *node)
{
    if (!node->owner || node->owner == self) {
        want(node);
        self->turn.cause = node->id;
        thread_block(ABSENT_QUEUED);
        return;
    }
    do
        want(node);
    while (thread_wait_for_call(jni) && node->owner);
}

bool monitor_wait(struct node *node)
{
    bool is_owner = node->owner == self;
    if (is_owner)
        release(node);
    want(node);
    self->turn.cause = node->id;
    thread_block(ABSENT_WAITING);
    return is_owner;
}

static bool is_still_waiting(const struct thread *thread)
{
    jint state;
    JVMTI(GetThreadState, thread->turn.object, &state);
    return state & JVMTI_THREAD_STATE_IN_OBJECT_WAIT;
}

static void notify_waiters(const struct node *node, bool are_all_chosen)
{
    for (struct thread *other = node->is_wanted ? threads_running() : NULL; other; other = other->next) {
        if (other->monitor == node->id && other->absence == ABSENT_WAITING &&
            (are_all_chosen || !is_still_waiting(other))) {
            thread_log_unpark(other);
            other->absence = ABSENT_NOTIFIED;
        }
    }
}

void monitor_notified(struct node *node)
{
    notify_waiters(node, false);
}

void monitors_end_thread(JNIEnv *jni)
{
    while (self->entry_count)
        remove_entry(jni, self->entry_count - 1);
    struct node *node = graph_node(jni, self->turn.object);
    notify_waiters(node, true);
    if (!node->owner)
        wake_successor(node);
}
