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

/* The bitmap that the last marking did not use is still clear, and says what this trace has seen. */
ALWAYS_INLINE void update_slot(volatile uint64_t *slot)
{
    uint64_t reference = *slot;
    if (!reference)
        return;
    if (is_chosen(reference))
        *slot = reference = evacuate(reference, 0, NULL);
    if (try_mark(regions.marks, reference))
        work_push(&marking_work, reference);
}

static void trace(uint64_t member)
{
    visit_roots(member, update_slot);
    drain((struct closure){.pool = &marking_work, .visit = update_slot});
}

void trace_and_update(void)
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

void evacuate_by_scan_and_update(void)
{
    choose_collection_set(budget_free_bytes(&heap_budget));
    host_phase(GUEST_COUNTER_PHASE_EVACUATE);
    run_tasks(evacuate_region, regions.chosen_count);
    host_phase(GUEST_COUNTER_PHASE_UPDATE);
    trace_and_update();
    finish_evacuation();
}
