/*
 * Threads, one to a strand, and handshakes. Include mutator.h, which brings this in.
 *
 * In a handshake every thread does an action at its own next safepoint and carries on; only the coordinator waits. A
 * blocked thread has no next safepoint, so the coordinator borrows it and acts for it. A new thread inherits its
 * parent's GC state and any handshake that the parent still owes.
 *
 * A handshake is also a fence: the action sees what the coordinator stored before it, and afterwards the coordinator
 * sees what each thread stored up to the end of its action.
 */
#ifndef WORKLOADS_RUNTIME_THREAD_H
#define WORKLOADS_RUNTIME_THREAD_H

#include "workloads/runtime/host.h"
#include "workloads/runtime/sync.h"

#ifdef COLLECTOR_THREAD_HEADER
#include COLLECTOR_THREAD_HEADER
#else
struct collector_thread {
};
#endif

enum thread_request {
    REQUEST_HANDSHAKE = 1,
    REQUEST_COLLECTOR = 2, /* call collector_safepoint */
};

enum thread_status {
    THREAD_UNUSED,
    THREAD_RUNNING,
    THREAD_BLOCKED,
    THREAD_BORROWED,
    THREAD_FINISHED,
};

struct thread {
    volatile uint64_t requests; /* not 0: the next safepoint has work */
    ref *roots_top;
    struct collector_thread gc;

    volatile uint64_t status;
    volatile uint64_t has_finished;
    ref *roots;
    uint64_t strand;
    bool is_mutator;
    thread_function *function;
    uint64_t argument;
} OWN_LINE;

register struct thread *current_thread __asm__("g7");

/* Every strand that has ever had a thread is below thread_limit. */
extern struct thread *thread_table;
extern volatile uint64_t thread_limit;

/* Makes the caller the first mutator. */
void threads_init(uint64_t strand_count, uint64_t mutator_limit);
_Noreturn void thread_main(struct thread *thread);
/* A collector thread, which never ends. */
void thread_start_collector(thread_function *function, uint64_t argument);

/* Between these a thread touches neither the heap, nor its roots, nor its `gc`. Both are safepoints. */
void thread_block(void);
void thread_unblock(void);
/* Blocks while *word == seen, in whatever activity the caller is in. */
void thread_sleep(volatile uint64_t *word, uint64_t seen);
void safepoint_slowly(void);

/* `subject` has been through collector_thread_save. The action may be run by the subject or by the coordinator. */
typedef void handshake_action(struct thread *subject);

/* Returns when the action, which may be null, has been done for every thread. Only the coordinator calls this. */
void handshake(handshake_action *action);

/* A handshake after which no mutator passes a safepoint, or stops being blocked, until world_resume. */
void world_stop(handshake_action *action);
/* Does nothing if the world is running. */
void world_resume(void);

#endif
