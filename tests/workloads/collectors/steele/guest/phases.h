/* Lets a scenario act at a chosen point of Steele's cycle, which waits at each handshake until the thread polls. */
#ifndef TESTS_WORKLOADS_COLLECTORS_STEELE_GUEST_PHASES_H
#define TESTS_WORKLOADS_COLLECTORS_STEELE_GUEST_PHASES_H

#include "tests/workloads/collectors/guest/cycles.h"

/* Safepoint. */
static inline void await_stack_scan(void)
{
    while (!current_thread->gc.STACK_IS_DONE)
        safepoint_poll();
}

/* Safepoint. Starts a cycle, and returns its ticket as cells begin to move. Roots keep old names until the next. */
static inline uint64_t begin_relocation(void)
{
    uint64_t ticket = request_cycle(COLLECTION_OLD);
    await_stack_scan();
    while (current_thread->gc.STACK_IS_DONE)
        safepoint_poll();
    return ticket;
}

/* After begin_relocation. Returns when only the roots remain to be updated. */
static inline void await_heap_update(void)
{
    while (!(current_thread->requests & REQUEST_HANDSHAKE))
        continue;
    EXPECT(gcstate.phase == UPDATE);
}

#endif
