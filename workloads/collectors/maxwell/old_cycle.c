/*
 * The old-space cycle, as a state machine that the coordinator steps between new-space cycles. On entry every thread is
 * OGC-Dirty, every line with references is OGC-Dirty, and the GC units' barriers are off.
 */
#include "workloads/collectors/maxwell/maxwell.h"

SETTING(gcu_count, "machine.gcu.count");
SETTING(trigger_percent, "collector.old_trigger");

enum {
    /* The most that one step scans, so that a new-space cycle never waits long. */
    STEP_LINES = 64
};

enum stage {
    RESTING,
    CLEARING,
    FLUSHING,
    MARKING,
    SWEEPING,
};

static struct {
    volatile uint64_t stage;
    volatile uint64_t trigger_bytes;
} shared OWN_LINE;

static struct {
    uint64_t flush_step;
    uint64_t root_scan_ticket;
    uint64_t large_object, next_line;   /* being scanned */
    const struct large_link *rescan_at; /* after a queue of large objects has overflowed */
    uint64_t next_unit;
} cycle OWN_LINE;

static void set_trigger(void)
{
    shared.trigger_bytes = old_budget.used_bytes + budget_free_bytes(&old_budget) * trigger_percent.value / 100;
}

void old_cycle_init(void)
{
    set_trigger();
}

void request_old_cycle_if_due(void)
{
    if (shared.stage == RESTING && old_budget.used_bytes >= shared.trigger_bytes)
        request_cycle(COLLECTION_OLD);
}

static bool units_are_idle(void)
{
    for (uint64_t unit = 0; unit < gcu_count.value; unit++)
        if (gcu_read(unit, GCU_BUSY))
            return false;
    return true;
}

void shade_marking_log(struct thread *thread)
{
    for (const uint64_t *entry = thread->gc.marking_log; (uint64_t)entry < thread->gc.marking_pointer; entry++)
        shade(*entry);
    thread->gc.marking_pointer = (uint64_t)thread->gc.marking_log;
}

/* Handshake O1. What the thread allocates from now on must have Clean lines, so it needs a new TLAB. */
static void become_clean(struct thread *subject)
{
    for (const ref *root = subject->roots; root < subject->roots_top; root++)
        shade((uint64_t)*root);
    shade_marking_log(subject);
    retire_tlab(subject);
    subject->gc.strand_bits |= STRAND_OGC_CLEAN;
}

/* Handshake O3. */
static void flip(struct thread *subject)
{
    subject->gc.strand_bits ^= STRAND_OGC_PHASE | STRAND_OGC_CLEAN;
}

static void begin(void)
{
    shared.stage = CLEARING;
    cycle_begins(COLLECTION_OLD);
    gcu_write(0, GCU_START, PASS_CLEAR);
    for (const struct large_link *link = large_objects.first; link; link = link->next)
        uncached_store(large_mark_address(link->object), 0);
}

static void begin_marking(void)
{
    gcu_write(0, GCU_MARKING, true);
    layout.is_marking = true;
    handshake(become_clean);
    shade((uint64_t)statics());
    /* Its copying shades all that new space points to, and leaves new space OGC-Clean. */
    cycle.root_scan_ticket = request_cycle(COLLECTION_YOUNG);
    cycle.flush_step = 0;
    shared.stage = FLUSHING;
}

/* The next large object that is marked and may not have been scanned, or 0. */
static uint64_t find_large_object(void)
{
    if (cycle.rescan_at) {
        uint64_t object = cycle.rescan_at->object;
        cycle.rescan_at = cycle.rescan_at->next;
        return object;
    }
    for (uint64_t i = 0; i < gcu_count.value; i++) {
        uint64_t object = gcu_read(cycle.next_unit, GCU_NEXT_LARGE);
        if (object)
            return object;
        if (gcu_read(cycle.next_unit, GCU_LARGE_OVERFLOW)) {
            cycle.rescan_at = large_objects.first;
            return cycle.rescan_at->object;
        }
        cycle.next_unit = cycle.next_unit + 1 == gcu_count.value ? 0 : cycle.next_unit + 1;
    }
    return 0;
}

/* Returns false if there was nothing to do. */
static bool scan_some_large_object(void)
{
    if (!cycle.large_object) {
        uint64_t object = find_large_object();
        if (!object || uncached_load(large_mark_address(object)) != ENTRY_MARKED)
            return object != 0;
        cycle.large_object = object;
        cycle.next_line = round_down(object - header_references(raw_load(object, 0)) * WORD_BYTES, LINE_BYTES);
    }
    uint64_t end = least(cycle.large_object, cycle.next_line + STEP_LINES * LINE_BYTES);
    for (; cycle.next_line < end; cycle.next_line += LINE_BYTES)
        shade_line(cycle.next_line);
    if (end == cycle.large_object) {
        uncached_store(large_mark_address(cycle.large_object), ENTRY_MARKED | ENTRY_DONE);
        host_count(GUEST_COUNTER_LARGE_OBJECTS_MARKED, 1);
        cycle.large_object = 0;
    }
    return true;
}

/* The number of messages so far if every unit is idle and all have arrived, or else UINT64_MAX. */
static uint64_t poll_units(void)
{
    uint64_t sent = 0;
    uint64_t received = 0;
    for (uint64_t unit = 0; unit < gcu_count.value; unit++) {
        received += gcu_read(unit, GCU_RECEIVED);
        if (gcu_read(unit, GCU_BUSY))
            return UINT64_MAX;
        sent += gcu_read(unit, GCU_SENT);
    }
    return sent == received ? sent : UINT64_MAX;
}

/* One poll is not enough: a unit that has been polled can be sent work by one that has not. */
static bool is_quiescent(void)
{
    uint64_t messages = poll_units();
    return messages != UINT64_MAX && poll_units() == messages;
}

/* Handshake O2 waits out any trap handler that has read a reference and not yet shaded it. */
static bool marking_is_over(void)
{
    if (!cycle_is_done(COLLECTION_YOUNG, cycle.root_scan_ticket) || !is_quiescent())
        return false;
    handshake(NULL);
    return is_quiescent();
}

static bool large_object_is_marked(uint64_t object)
{
    return uncached_load(large_mark_address(object)) & ENTRY_MARKED;
}

/* The next new-space cycle must not visit a dead object, so they leave its roots in this same step. */
static void begin_sweeping(void)
{
    gcu_write(0, GCU_MARKING, false);
    layout.is_marking = false;
    remembered_set_begin_pass(REMEMBERED_MEMBERS);
    gang_run(remembered_set_drop_unmarked, ACTIVITY_OLD_COLLECTION);
    gcu_write(0, GCU_START, PASS_SWEEP);
    host_count(GUEST_COUNTER_OLD_BYTES_FREED, large_sweep(&large_objects, large_object_is_marked));
    word_signal(&collector_progress);
    shared.stage = SWEEPING;
}

/* Threads stay Clean, and so allocate black, until the sweep is over. */
static void finish(void)
{
    gcu_write(0, GCU_PHASE, !(current_thread->gc.strand_bits & STRAND_OGC_PHASE));
    handshake(flip);
    set_trigger();
    shared.stage = RESTING;
    cycle_ends(COLLECTION_OLD);
}

static enum step step_if(bool is_ready, void (*next_stage)(void))
{
    if (is_ready)
        next_stage();
    return is_ready ? STEP_MADE : STEP_WAITING;
}

enum step old_cycle_step(bool is_wanted)
{
    switch (shared.stage) {
    case RESTING:
        return step_if(is_wanted, begin) == STEP_MADE ? STEP_MADE : STEP_IDLE;
    case CLEARING:
        return step_if(units_are_idle(), begin_marking);
    case FLUSHING:
        if (!gcu_flush(cycle.flush_step++))
            shared.stage = MARKING;
        return STEP_MADE;
    case MARKING:
        return scan_some_large_object() ? STEP_MADE : step_if(marking_is_over(), begin_sweeping);
    default: {
        bool is_swept = units_are_idle();
        return free_some_dead_objects() ? STEP_MADE : step_if(is_swept, finish);
    }
    }
}
