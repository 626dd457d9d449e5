#include "workloads/spaces/one_cycle.h"

#include "workloads/spaces/cycles.h"

SETTING(never_collects, SETTING_NEVER_COLLECTS);

enum {
    POLL_CYCLES = 256
};

/*
 * The thread does not block, but meets each handshake and pause as a running one would. So its pauses are the ones that
 * the collector causes, and neither nothing nor the whole of a concurrent cycle.
 */
static void poll_until_done(enum collection kind, uint64_t ticket)
{
    activity_enter(ACTIVITY_BLOCKED);
    for (uint64_t seen = collector_progress; !cycle_is_done(kind, ticket); seen = collector_progress) {
        word_wait(&collector_progress, seen, POLL_CYCLES);
        safepoint_poll();
    }
    activity_leave();
}

void collect_once(void)
{
    if (!never_collects.value)
        poll_until_done(COLLECTION_OLD, request_cycle(COLLECTION_OLD));
}

/* A young cycle that is wanted may never come: stress asks for them of collectors that have none. */
void await_idle_collector(void)
{
    for (;;) {
        if (cycle_is_running(COLLECTION_YOUNG))
            poll_until_done(COLLECTION_YOUNG, cycles.begun[COLLECTION_YOUNG]);
        else if (cycle_is_running(COLLECTION_OLD) || cycle_is_wanted(COLLECTION_OLD))
            poll_until_done(COLLECTION_OLD, cycles.ended[COLLECTION_OLD] + 1);
        else
            return;
    }
}
