/* Allocation's slow path, and what a thread does when it is refused memory. */
#include "workloads/spaces/software/software.h"

volatile uint64_t memory_grants OWN_LINE;
static volatile uint64_t is_outrun OWN_LINE;
static volatile bool is_desperate;

bool allocation_has_outrun_marking(void)
{
    return is_outrun;
}

bool memory_is_desperately_short(void)
{
    return is_desperate;
}

void old_cycle_ends(void)
{
    is_outrun = is_desperate = false;
    cycle_ends(COLLECTION_OLD);
}

static enum remedy next_remedy(struct refusals *state, bool is_large)
{
    bool young_helps = heap.has_young_cycles && (!is_large || heap.young_shares_budget);
    while (state->remedies_tried < MAX_REMEDIES) {
        enum remedy remedy = collector.remedies[state->remedies_tried++];
        if (remedy != NO_REMEDY && (remedy != YOUNG_CYCLE || young_helps))
            return remedy;
    }
    return NO_REMEDY;
}

/* The thread tries once more, after saying so itself: another may have said so since it was last refused. */
static void despair(struct refusals *state, bool is_large)
{
    if (state->has_despaired && is_desperate)
        host_fail(FAILURE_OUT_OF_MEMORY, is_large
                                             ? "no room for a large object after a full collection; raise heap.size"
                                             : "live objects fill the heap after a full collection; raise heap.size");
    state->has_despaired = is_desperate = true;
    word_signal(&collector_progress);
}

/* A cycle that is under way will do for any but the last remedy, or every thread that is refused would ask for another.
 */
static void ask_for_remedy(struct refusals *state, bool is_large)
{
    /* Others may have taken what the last one freed. A thorough one that was no use to anybody ends the run. */
    if (memory_grants != state->grants_seen && (!is_large || state->remedies_tried == MAX_REMEDIES))
        state->remedies_tried = 0;
    state->grants_seen = memory_grants;
    enum remedy remedy = next_remedy(state, is_large);
    if (remedy == NO_REMEDY) {
        despair(state, is_large);
        return;
    }
    state->has_despaired = false;
    state->kind = remedy == YOUNG_CYCLE ? COLLECTION_YOUNG : COLLECTION_OLD;
    if (remedy == THOROUGH_CYCLE) {
        state->remedies_tried = MAX_REMEDIES;
        request_thoroughness(COLLECTION_OLD);
    }
    if (remedy != YOUNG_CYCLE)
        is_outrun = true;
    uint64_t running = cycles.begun[state->kind];
    state->ticket =
        remedy != THOROUGH_CYCLE && !cycle_is_done(state->kind, running) ? running : request_cycle(state->kind);
    word_signal(&cycles.requests);
}

void stall_for_memory(struct refusals *state, uint64_t progress_seen, bool is_large)
{
    activity_enter(ACTIVITY_ALLOCATION_STALL);
    if (cycle_is_done(state->kind, state->ticket) && collector_progress == progress_seen)
        ask_for_remedy(state, is_large);
    thread_sleep(&collector_progress, progress_seen);
    activity_leave();
}

void retire_tlab(struct thread *thread)
{
    note_allocation(thread->gc.tlab.top - thread->gc.tlab_start);
    thread->gc.tlab = (struct buffer){0};
    thread->gc.tlab_start = thread->gc.tlab_end = 0;
}

static uint64_t in_own_colour(uint64_t address)
{
    return COLLECTOR_HAS_COLOURS ? address | current_thread->gc.colour : address;
}

static void refill_tlab(uint64_t needed_bytes)
{
    uint64_t least_bytes = round_up(needed_bytes, BUFFER_UNIT_BYTES);
    struct refusals state = {0};
    retire_tlab(current_thread);
    for (;;) {
        uint64_t progress_seen = collector_progress;
        safepoint_poll();
        struct buffer tlab = collector.take_tlab(least_bytes, most(least_bytes, heap.tlab_bytes));
        if (tlab.top) {
            word_add(&memory_grants, 1);
            zero_lines(tlab.top, tlab.limit);
            tlab = (struct buffer){in_own_colour(tlab.top), in_own_colour(tlab.limit)};
            current_thread->gc.tlab = tlab;
            current_thread->gc.tlab_start = tlab.top;
            current_thread->gc.tlab_end = tlab.limit;
            return;
        }
        stall_for_memory(&state, progress_seen, false);
    }
}

static ref allocate_small(uint64_t header)
{
    struct collector_thread *gc = &current_thread->gc;
    uint64_t bytes = header_object_bytes(header);
    if (gc->tlab.top + bytes > gc->tlab_end)
        refill_tlab(bytes);
    ref object = plain_initialise(buffer_take(&gc->tlab, bytes), header);
    if (collector.placed_in_tlab)
        gc->tlab.limit = collector.placed_in_tlab((uint64_t)object, header);
    return object;
}

static ref allocate_large(uint64_t header)
{
    uint64_t bytes = large_bytes_for(header);
    if (large_cost(&large_objects, bytes) > heap_budget.limit_bytes)
        host_fail(FAILURE_OUT_OF_MEMORY, "an object is larger than the heap can hold; raise heap.size");
    struct refusals state = {0};
    uint64_t start;
    for (;;) {
        uint64_t progress_seen = collector_progress;
        start = large_reserve(&large_objects, bytes, collector.spare_bytes ? collector.spare_bytes() : 0);
        if (start)
            break;
        stall_for_memory(&state, progress_seen, true);
    }
    word_add(&memory_grants, 1);
    note_allocation(bytes);
    zero_lines(start, start + bytes);
    ref object = plain_initialise(start + sizeof(struct large_link), header);
    collector.placed_large(start, bytes, (uint64_t)object);
    large_publish(&large_objects, start, bytes, (uint64_t)object);
    return (ref)in_own_colour((uint64_t)object);
}

ref allocate_slowly(uint64_t header)
{
    activity_enter(ACTIVITY_ALLOCATION);
    safepoint_poll();
    ref object =
        header_object_bytes(header) <= heap.small_limit_bytes ? allocate_small(header) : allocate_large(header);
    activity_leave();
    return object;
}
