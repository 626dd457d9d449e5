/*
 * One thread runs both state machines. It runs a new-space cycle whole, and the old-space cycle in short steps between
 * those, which puts every old-space handshake in a gap between new-space cycles.
 */
#include "workloads/collectors/maxwell/maxwell.h"

SETTING(poll_cycles, "collector.poll_cycles");

/* Cycles of each kind are numbered from 1. */
static struct {
    volatile uint64_t wanted[COLLECTION_KINDS], begun[COLLECTION_KINDS], ended[COLLECTION_KINDS];
    volatile uint64_t tenure_everything;
    volatile uint64_t requests;
    uint64_t old_space_owed_until;
} cycles OWN_LINE;

volatile uint64_t collector_progress OWN_LINE;

uint64_t request_cycle(enum collection kind)
{
    uint64_t ticket = cycles.begun[kind] + 1;
    for (uint64_t wanted; (wanted = cycles.wanted[kind]) < ticket;)
        if (word_cas(&cycles.wanted[kind], wanted, ticket) == wanted)
            word_signal(&cycles.requests);
    return ticket;
}

bool cycle_is_done(enum collection kind, uint64_t ticket)
{
    return cycles.ended[kind] >= ticket;
}

void request_tenuring(void)
{
    cycles.tenure_everything = true;
}

bool take_tenuring_request(void)
{
    return word_clear(&cycles.tenure_everything, true);
}

void cycle_begins(enum collection kind)
{
    probe(PROBE_COLLECTION_BEGIN, 0, kind);
    cycles.begun[kind]++;
}

void cycle_ends(enum collection kind)
{
    probe(PROBE_COLLECTION_END, 0, kind);
    cycles.ended[kind]++;
    word_signal(&collector_progress);
}

void await_cycle(enum collection kind, uint64_t ticket)
{
    for (uint64_t seen = collector_progress; !cycle_is_done(kind, ticket); seen = collector_progress)
        thread_sleep(&collector_progress, seen);
}

/*
 * Tenuring first breaks dead cycles that run through both spaces. The first old-space cycle then keeps what the cached
 * lines of dead objects point to, and the second frees that.
 */
void collect_garbage(void)
{
    activity_enter(ACTIVITY_BLOCKED);
    request_tenuring();
    await_cycle(COLLECTION_YOUNG, request_cycle(COLLECTION_YOUNG));
    await_cycle(COLLECTION_OLD, request_cycle(COLLECTION_OLD));
    await_cycle(COLLECTION_OLD, request_cycle(COLLECTION_OLD));
    activity_leave();
}

static bool is_wanted(enum collection kind)
{
    return cycles.wanted[kind] > cycles.begun[kind];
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
    return is_wanted(COLLECTION_YOUNG) && current_cycle() >= cycles.old_space_owed_until;
}

/* New-space cycles that come back to back must not starve the old one, so it may go on for `owed_cycles`. */
static enum step run_old_steps(uint64_t owed_cycles)
{
    activity_enter(ACTIVITY_OLD_COLLECTION);
    cycles.old_space_owed_until = current_cycle() + owed_cycles;
    enum step step;
    do
        step = old_cycle_step(is_wanted(COLLECTION_OLD));
    while (step == STEP_MADE && !old_space_must_yield());
    activity_leave();
    return step;
}

void coordinate(ref *unused, uint64_t argument)
{
    (void)unused;
    (void)argument;
    for (;;) {
        uint64_t young_cycles = is_wanted(COLLECTION_YOUNG) ? run_young_cycle() : 0;
        uint64_t seen = cycles.requests;
        enum step step = run_old_steps(young_cycles / 2);
        if (step != STEP_MADE && !is_wanted(COLLECTION_YOUNG))
            word_wait(&cycles.requests, seen, step == STEP_WAITING ? poll_cycles.value : 0);
    }
}
