/* Evacuation while the world is stopped, with references found by a trace of the whole heap. */
#include "workloads/spaces/regions/regions.h"

bool try_pin(uint64_t object, uint64_t header)
{
    regions.evacuation_failed = true;
    return word_cas(word_at(object), header, header | HEADER_PINNED) == header;
}

void retire_all_plabs(void)
{
    for (uint64_t i = 0; i < thread_limit; i++)
        retire_plabs(&thread_table[i]);
}

ALWAYS_INLINE void evacuate_only(uint64_t object)
{
    evacuate(object, 0, NULL);
}

static void evacuate_region(uint64_t number)
{
    const struct region *region = regions.collection_set[number];
    visit_live_objects(region, region->top, evacuate_only);
}

/* The bitmap that the last marking did not use is still clear, and says what the second trace has seen. */
ALWAYS_INLINE void reach(uint64_t object)
{
    if (try_mark(regions.marks, object))
        work_push(&marking_work, object);
}

ALWAYS_INLINE void push_copy(uint64_t copy, uint64_t header)
{
    if (header_references(header))
        work_push(&marking_work, copy);
}

/* Only the copier gives a copy out as work: anybody else may have its address before it has its contents. */
ALWAYS_INLINE void evacuate_slot(volatile uint64_t *slot)
{
    uint64_t reference = *slot;
    if (reference && is_chosen(reference))
        *slot = evacuate(reference, 0, push_copy);
    else if (reference)
        reach(reference);
}

/* An object that is not forwarded was pinned. */
ALWAYS_INLINE void update_slot(volatile uint64_t *slot)
{
    uint64_t reference = *slot;
    if (!reference)
        return;
    if (is_chosen(reference) && header_is_forwarding(header_of(reference)))
        *slot = reference = header_of(reference);
    reach(reference);
}

static void trace_and_evacuate(uint64_t member)
{
    visit_roots(member, evacuate_slot);
    drain((struct closure){.pool = &marking_work, .visit = evacuate_slot});
}

static void trace_and_update(uint64_t member)
{
    visit_roots(member, update_slot);
    drain((struct closure){.pool = &marking_work, .visit = update_slot});
}

static void trace_if_any_is_chosen(gang_job *trace)
{
    if (!regions.chosen_count)
        return;
    run_job(trace);
    work_reset(&marking_work);
}

void finish_evacuation(void)
{
    host_phase(GUEST_COUNTER_PHASE_CLEANUP);
    retire_all_plabs();
    release_collection_set();
    if (regions.evacuation_failed)
        compact_heap();
}

void evacuate_by_trace(void)
{
    choose_collection_set(budget_free_bytes(&heap_budget));
    host_phase(GUEST_COUNTER_PHASE_EVACUATE);
    trace_if_any_is_chosen(trace_and_evacuate);
    finish_evacuation();
}

void evacuate_by_scan_and_update(void)
{
    choose_collection_set(budget_free_bytes(&heap_budget));
    host_phase(GUEST_COUNTER_PHASE_EVACUATE);
    run_tasks(evacuate_region, regions.chosen_count);
    host_phase(GUEST_COUNTER_PHASE_UPDATE);
    trace_if_any_is_chosen(trace_and_update);
    finish_evacuation();
}
