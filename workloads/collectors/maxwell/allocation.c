/* Allocation's slow path, and what a thread does when it is refused memory. */
#include "maxwell.h"

enum {
    /* Collections that a refused thread asks for in turn, while nobody else is granted anything either. */
    YOUNG_ATTEMPTS = 2,
    /* Floating garbage can take two cycles to free, and survivors a third to be tenured into the space. */
    OLD_ATTEMPTS = 4,
};

static void escalate(struct stall *state, uint64_t grants, bool is_large)
{
    if (!state->attempts || grants != state->grants_seen)
        state->attempts = is_large ? YOUNG_ATTEMPTS : 0;
    state->grants_seen = grants;
    if (++state->attempts > YOUNG_ATTEMPTS + OLD_ATTEMPTS)
        host_fail(FAILURE_OUT_OF_MEMORY, is_large ? "no room in old space for a large object; raise heap.size"
                                                  : "live objects fill both old and new space; raise heap.size");
    if (state->attempts > YOUNG_ATTEMPTS + (uint64_t)is_large || state->attempts == YOUNG_ATTEMPTS)
        request_thoroughness(COLLECTION_YOUNG);
    if (state->attempts > YOUNG_ATTEMPTS + (uint64_t)is_large)
        request_compaction();
    state->kind = state->attempts > YOUNG_ATTEMPTS ? COLLECTION_OLD : COLLECTION_YOUNG;
    state->ticket = request_cycle(state->kind);
}

void stall(struct stall *state, uint64_t progress_seen, uint64_t grants, bool is_final, bool is_large)
{
    activity_enter(ACTIVITY_ALLOCATION_STALL);
    /* The refusal says something about a cycle only if nothing has ended since just before it. */
    if (is_final && cycle_is_done(state->kind, state->ticket) && collector_progress == progress_seen)
        escalate(state, grants, is_large);
    thread_sleep(&collector_progress, progress_seen);
    activity_leave();
}

ref allocate_slowly(uint64_t header)
{
    activity_enter(ACTIVITY_ALLOCATION);
    safepoint_poll();
    if (is_small(header) && !buffer_has_room(&current_thread->gc.tlab, header_object_bytes(header)))
        refill_tlab(header_object_bytes(header));
    ref object = is_small(header) ? allocate_in_tlab(header) : (ref)allocate_large(header);
    activity_leave();
    return object;
}

/* It is only a hint, so new space will do if old space has no room beyond what copiers may need. */
ref allocate_in_old_space(uint64_t header)
{
    activity_enter(ACTIVITY_ALLOCATION);
    safepoint_poll();
    bool has_room = budget_free_bytes(&old_budget) > old_bytes_held_for_copies + 2 * PAGE_BYTES;
    uint64_t object = is_small(header) && has_room ? allocate_oid(header) : 0;
    if (object) {
        raw_store(object, 0, header);
        set_lines_none(object, header_references(header));
        probe(PROBE_ALLOCATE, object, header);
        host_count(GUEST_COUNTER_PRETENURED_BYTES, header_object_bytes(header));
        note_allocation(header_object_bytes(header));
        request_old_cycle_if_due();
    }
    activity_leave();
    return object ? (ref)opaque(object) : allocate_slowly(header);
}
