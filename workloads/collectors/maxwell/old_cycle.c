/*
 * The old-space cycle, as a state machine that the coordinator steps between new-space cycles. On entry every thread is
 * OGC-Dirty, every line with references is OGC-Dirty, and the GC units' barriers are off.
 */
#include "maxwell.h"

SETTING(gcu_count, "machine.gcu.count");
SETTING(trigger_percent, "collector.old_trigger");

enum stage {
    RESTING,
    CLEARING,
    MARKING,
    SWEEPING,
    CHOOSING_PAGES,
    COMPACTING,
};

static struct {
    volatile uint64_t stage;
    volatile uint64_t trigger_bytes;
} shared OWN_LINE;

static const struct marker *marker;
static uint64_t root_scan_ticket;

static void set_trigger(void)
{
    shared.trigger_bytes = old_budget.used_bytes + budget_free_bytes(&old_budget) * trigger_percent.value / 100;
}

void old_cycle_init(void)
{
    marker = layout.marks_in_software ? &software_marker : &gcu_marker;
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
    marker->begin();
    layout.is_marking = true;
    handshake(become_clean);
    shade((uint64_t)statics());
    /* Its copying shades all that new space points to, and leaves new space OGC-Clean. */
    root_scan_ticket = request_cycle(COLLECTION_YOUNG);
    shared.stage = MARKING;
}

/* Handshake O2 waits out any trap handler that has read a reference and not yet shaded it. */
static bool marking_is_over(void)
{
    if (!cycle_is_done(COLLECTION_YOUNG, root_scan_ticket) || !marker->is_quiescent())
        return false;
    handshake(NULL);
    return marker->is_quiescent();
}

static bool large_object_is_marked(uint64_t object)
{
    return uncached_load(large_mark_address(object)) & ENTRY_MARKED;
}

/* The next new-space cycle must not visit a dead object, so they leave its roots in this same step. */
static void begin_sweeping(void)
{
    marker->end();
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
    host_count(GUEST_COUNTER_FINAL_PAGE_BYTES, old_storage.page_bytes);
    host_count(GUEST_COUNTER_FINAL_HOLE_BYTES, old_storage.hole_bytes);
    gcu_write(0, GCU_PHASE, !(current_thread->gc.strand_bits & STRAND_OGC_PHASE));
    handshake(flip);
    set_trigger();
    shared.stage = RESTING;
    cycle_ends(COLLECTION_OLD);
}

static void end_sweeping(void)
{
    host_count(GUEST_COUNTER_SWEPT_PAGE_BYTES, old_storage.page_bytes);
    host_count(GUEST_COUNTER_SWEPT_HOLE_BYTES, old_storage.hole_bytes);
    if (!compaction_begin()) {
        finish();
        return;
    }
    word_signal(&collector_progress);
    shared.stage = CHOOSING_PAGES;
}

static void begin_compacting(void)
{
    gcu_write(0, GCU_START, PASS_LIST);
    shared.stage = COMPACTING;
}

static void end_compacting(void)
{
    compaction_end();
    finish();
}

static enum step step_if(bool is_ready, void (*next_stage)(void))
{
    if (is_ready)
        next_stage();
    return is_ready ? STEP_MADE : STEP_WAITING;
}

/* The units are asked first: once they are idle, an empty ring stays empty. */
static enum step follow_pass(record_user *user, void (*next_stage)(void))
{
    bool is_over = units_are_idle();
    return use_some_records(user) ? STEP_MADE : step_if(is_over, next_stage);
}

static enum step take_step(bool is_wanted)
{
    switch (shared.stage) {
    case RESTING:
        return step_if(is_wanted, begin) == STEP_MADE ? STEP_MADE : STEP_IDLE;
    case CLEARING:
        return marker->prepare_step() ? STEP_MADE : step_if(units_are_idle(), begin_marking);
    case MARKING:
        return marker->step() ? STEP_MADE : step_if(marking_is_over(), begin_sweeping);
    case SWEEPING:
        return follow_pass(free_dead_objects, end_sweeping);
    case CHOOSING_PAGES:
        return choose_some_pages() ? STEP_MADE : step_if(true, begin_compacting);
    default:
        return follow_pass(relocate_listed, end_compacting);
    }
}

enum step old_cycle_step(bool is_wanted)
{
    static const uint16_t phases[] = {
        [RESTING] = NO_PHASE,
        [CLEARING] = GUEST_COUNTER_PHASE_CONCURRENT_CLEAR,
        [MARKING] = GUEST_COUNTER_PHASE_CONCURRENT_MARK,
        [SWEEPING] = GUEST_COUNTER_PHASE_CONCURRENT_SWEEP,
        [CHOOSING_PAGES] = GUEST_COUNTER_PHASE_CONCURRENT_COMPACT,
        [COMPACTING] = GUEST_COUNTER_PHASE_CONCURRENT_COMPACT,
    };
    host_phase((enum guest_counter)phases[shared.stage]);
    return take_step(is_wanted);
}
