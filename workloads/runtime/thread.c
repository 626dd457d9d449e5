#include "workloads/runtime/addresses.h"
#include "workloads/runtime/collector.h"

enum {
    RESTART_POLL_CYCLES = 50
};

struct thread *thread_table;
volatile uint64_t thread_limit;

static struct {
    struct mutex mutex; /* over starting, ending, and posting a handshake */
    uint64_t strand_count, lowest_unused;
    uint64_t mutator_count, mutator_limit;
} registry OWN_LINE;

static struct {
    handshake_action *action;
    volatile uint64_t remaining;
} current_handshake OWN_LINE;

static volatile uint64_t world_is_stopped OWN_LINE;

/* The atomic empties the store buffer, so a handshake is a fence in every thread. */
static void act(struct thread *subject)
{
    if (current_handshake.action)
        current_handshake.action(subject);
    word_clear(&subject->requests, REQUEST_HANDSHAKE);
}

static void answer_own_handshake(void)
{
    collector_thread_save();
    act(current_thread);
    collector_thread_restore();
    countdown_arrive(&current_handshake.remaining);
}

static void answer_if_asked(void)
{
    if (!(current_thread->requests & REQUEST_HANDSHAKE))
        return;
    activity_enter(ACTIVITY_HANDSHAKE);
    answer_own_handshake();
    activity_leave();
}

static void become_running(void)
{
    while (word_cas(&current_thread->status, THREAD_BLOCKED, THREAD_RUNNING) != THREAD_BLOCKED) {
        activity_enter(ACTIVITY_HANDSHAKE);
        word_wait(&current_thread->status, THREAD_BORROWED, 0);
        activity_leave();
    }
    collector_thread_restore();
}

/*
 * Returns false, still blocked, if a handshake is owed: the coordinator may have seen the thread running. The thread
 * writes its status and then reads its requests, the coordinator the reverse, so one sees the other. The coordinator's
 * write is an atomic, and needs no fence.
 */
static bool become_blocked(void)
{
    collector_thread_save();
    compiler_barrier();
    current_thread->status = THREAD_BLOCKED;
    NAMED_FENCE(BLOCKING);
    return !(current_thread->requests & REQUEST_HANDSHAKE);
}

static bool is_held(void)
{
    return world_is_stopped && current_thread->is_mutator;
}

/* A held thread is blocked, so that the next stop need not wait for it to wake from this one. */
static void answer_and_wait_for_world(void)
{
    if (!is_held())
        answer_if_asked();
    if (!is_held())
        return;
    activity_enter(ACTIVITY_STOP_THE_WORLD);
    do {
        if (current_thread->requests & REQUEST_HANDSHAKE)
            answer_own_handshake();
        if (become_blocked())
            word_wait(&world_is_stopped, true, 0);
        become_running();
    } while (current_thread->requests & REQUEST_HANDSHAKE || world_is_stopped);
    activity_leave();
}

void safepoint_slowly(void)
{
    answer_and_wait_for_world();
    if (current_thread->requests & REQUEST_COLLECTOR) {
        word_clear(&current_thread->requests, REQUEST_COLLECTOR);
        collector_safepoint();
    }
}

void thread_unblock(void)
{
    become_running();
    answer_and_wait_for_world();
}

void thread_block(void)
{
    while (!become_blocked())
        thread_unblock();
}

void thread_sleep(volatile uint64_t *word, uint64_t seen)
{
    thread_block();
    while (*word == seen)
        word_wait(word, seen, 0);
    thread_unblock();
}

static void act_if_blocked(struct thread *subject)
{
    if (subject->status != THREAD_BLOCKED || !(subject->requests & REQUEST_HANDSHAKE) ||
        word_cas(&subject->status, THREAD_BLOCKED, THREAD_BORROWED) != THREAD_BLOCKED)
        return;
    bool is_owed = subject->requests & REQUEST_HANDSHAKE;
    if (is_owed)
        act(subject);
    subject->status = THREAD_BLOCKED;
    word_wake_all(&subject->status);
    if (is_owed)
        countdown_arrive(&current_handshake.remaining);
}

void handshake(handshake_action *action)
{
    host_count(GUEST_COUNTER_HANDSHAKES, 1);
    mutex_lock(&registry.mutex);
    current_handshake.action = action;
    for (uint64_t i = 0; i < thread_limit; i++) {
        if (thread_table[i].status != THREAD_UNUSED && thread_table[i].status != THREAD_FINISHED) {
            word_add(&current_handshake.remaining, 1);
            word_or(&thread_table[i].requests, REQUEST_HANDSHAKE);
        }
    }
    mutex_unlock(&registry.mutex);

    answer_own_handshake();
    for (uint64_t i = 0; i < thread_limit; i++)
        act_if_blocked(&thread_table[i]);
    activity_enter(ACTIVITY_IDLE);
    countdown_await(&current_handshake.remaining);
    activity_leave();
}

void world_stop(handshake_action *action)
{
    probe(PROBE_WORLD, 0, true);
    world_is_stopped = true;
    handshake(action);
}

void world_resume(void)
{
    if (!world_is_stopped)
        return;
    world_is_stopped = false;
    word_wake_all(&world_is_stopped);
    probe(PROBE_WORLD, 0, false);
}

/* The lowest free strand, so that threads spread over the cores before they share one. */
static struct thread *claim_strand(bool is_mutator)
{
    uint64_t strand = registry.lowest_unused;
    while (strand < thread_limit && thread_table[strand].status != THREAD_UNUSED)
        strand++;
    if (strand == registry.strand_count || (is_mutator && registry.mutator_count++ == registry.mutator_limit))
        host_fail(FAILURE_FAULT, "no strand is free for another thread; join one first, or raise workload.threads");
    registry.lowest_unused = strand + 1;
    struct thread *thread = &thread_table[strand];
    thread->is_mutator = is_mutator;
    thread->has_finished = false;
    if (strand == thread_limit) {
        thread->strand = strand;
        thread->roots = thread->roots_top = (ref *)stack_origin(strand);
        compiler_barrier();
        probe(PROBE_ROOTS, (uint64_t)thread->roots, (uint64_t)&thread->roots_top);
        thread_limit = strand + 1;
    }
    return thread;
}

void threads_init(uint64_t strand_count, uint64_t mutator_limit)
{
    thread_table = reserve_metadata(strand_count * sizeof *thread_table);
    registry.strand_count = strand_count;
    registry.mutator_limit = mutator_limit;
    current_thread = claim_strand(true);
    current_thread->status = THREAD_RUNNING;
}

static struct thread *start(thread_function *function, ref shared, uint64_t argument, bool is_mutator)
{
    mutex_lock(&registry.mutex);
    struct thread *child = claim_strand(is_mutator);
    child->function = function;
    child->argument = argument;
    child->roots[0] = shared;
    compiler_barrier();
    child->roots_top = child->roots + 1;
    collector_thread_inherit(child);
    child->requests = current_thread->requests & REQUEST_HANDSHAKE;
    if (child->requests)
        word_add(&current_handshake.remaining, 1);
    compiler_barrier();
    child->status = THREAD_BLOCKED;
    mutex_unlock(&registry.mutex);

    /* The strand's last thread may have been joined just before it halted. */
    while (!extended_read(OP3_STRAND, STRAND_START, child->strand, (uint64_t)child))
        word_wait(&child->has_finished, false, RESTART_POLL_CYCLES);
    return child;
}

struct thread *thread_start(thread_function *function, ref shared, uint64_t argument)
{
    activity_enter(ACTIVITY_RUNTIME);
    struct thread *child = start(function, shared, argument, true);
    activity_leave();
    safepoint_poll();
    return child;
}

void thread_start_collector(thread_function *function, uint64_t argument)
{
    start(function, NULL, argument, false);
}

/* With the mutex held no handshake can be posted, so the thread leaves owing none. */
static void finish(void)
{
    current_thread->roots_top = current_thread->roots;
    for (;;) {
        mutex_lock(&registry.mutex);
        if (!(current_thread->requests & REQUEST_HANDSHAKE))
            break;
        mutex_unlock(&registry.mutex);
        answer_and_wait_for_world();
    }
    collector_thread_save();
    collector_thread_end();
    current_thread->status = THREAD_FINISHED;
    mutex_unlock(&registry.mutex);
    current_thread->has_finished = true;
    word_wake_all(&current_thread->has_finished);
}

void thread_main(struct thread *thread)
{
    current_thread = thread;
    activity_enter(ACTIVITY_RUNTIME);
    if (thread->is_mutator)
        probe(PROBE_MUTATOR, 0, true);
    collector_thread_begin();
    thread_unblock();
    activity_enter(thread->is_mutator ? ACTIVITY_MUTATOR : ACTIVITY_IDLE);
    thread->function(thread->roots, thread->argument);
    activity_leave();
    finish();
    probe(PROBE_MUTATOR, 0, false);
    activity_leave();
    extended_order(OP3_STRAND, STRAND_HALT, 0, 0, 0);
    __builtin_trap();
}

void thread_join(struct thread *thread)
{
    thread_wait(&thread->has_finished, false);
    activity_enter(ACTIVITY_RUNTIME);
    mutex_lock(&registry.mutex);
    if (thread->status != THREAD_FINISHED)
        host_fail(FAILURE_FAULT, "a thread was joined twice");
    thread->status = THREAD_UNUSED;
    registry.lowest_unused = least(registry.lowest_unused, thread->strand);
    registry.mutator_count--;
    mutex_unlock(&registry.mutex);
    activity_leave();
}
