/*
 * One thread runs both state machines. It runs a new-space cycle whole, and the old-space cycle in short steps between
 * those, which puts every old-space handshake in a gap between new-space cycles.
 */
#include "maxwell.h"

SETTING(poll_cycles, "collector.poll_cycles");

static uint64_t old_space_owed_until;

/*
 * Tenuring first breaks dead cycles that run through both spaces. The first old-space cycle then keeps what the cached
 * lines of dead objects point to, and the second frees that.
 */
void collect_garbage(void)
{
    activity_enter(ACTIVITY_BLOCKED);
    request_thoroughness(COLLECTION_YOUNG);
    await_cycle(COLLECTION_YOUNG, request_cycle(COLLECTION_YOUNG));
    await_cycle(COLLECTION_OLD, request_cycle(COLLECTION_OLD));
    await_cycle(COLLECTION_OLD, request_cycle(COLLECTION_OLD));
    activity_leave();
}

/* Returns how long it took. */
static uint64_t run_young_cycle(void)
{
    uint64_t start = current_cycle();
    activity_enter(ACTIVITY_YOUNG_COLLECTION);
    young_cycle();
    request_old_cycle_if_due();
    activity_leave();
    return current_cycle() - start;
}

bool old_space_must_yield(void)
{
    return cycle_is_wanted(COLLECTION_YOUNG) && current_cycle() >= old_space_owed_until;
}

/* New-space cycles that come back to back must not starve the old one, so it may go on for `owed_cycles`. */
static enum step run_old_steps(uint64_t owed_cycles)
{
    activity_enter(ACTIVITY_OLD_COLLECTION);
    old_space_owed_until = current_cycle() + owed_cycles;
    enum step step;
    do
        step = old_cycle_step(cycle_is_wanted(COLLECTION_OLD));
    while (step == STEP_MADE && !old_space_must_yield());
    activity_leave();
    return step;
}

void coordinate(ref *unused, uint64_t argument)
{
    (void)unused;
    (void)argument;
    for (;;) {
        uint64_t young_cycles = cycle_is_wanted(COLLECTION_YOUNG) ? run_young_cycle() : 0;
        uint64_t seen = cycles.requests;
        enum step step = run_old_steps(young_cycles / 2);
        if (step != STEP_MADE && !cycle_is_wanted(COLLECTION_YOUNG))
            word_wait(&cycles.requests, seen, step == STEP_WAITING ? poll_cycles.value : 0);
    }
}
