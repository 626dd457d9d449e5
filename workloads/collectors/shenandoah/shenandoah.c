/*
 * `region-satb`, but evacuation, the update of references and cleanup run beside the mutators too, through the Brooks
 * word (Flood and others, 2016). Four pauses remain, each as long as the roots and the table of regions.
 */
#include "workloads/spaces/regions/regions.h"

enum {
    /* How often a thread looks again at an object that another is copying. */
    CLAIM_POLL_CYCLES = 50
};

const uint8_t *chosen_regions;

ALWAYS_INLINE volatile uint64_t *brooks_word(uint64_t object)
{
    return word_at(object + INDIRECTION_OFFSET);
}

/* One that finds no room is pinned, and written in place from then on. */
static uint64_t copy_claimed(uint64_t object, uint64_t header)
{
    uint64_t bytes = header_object_bytes(header);
    uint64_t start = take_from_plab(TO_OLD, bytes, region_take_plab);
    if (unlikely(!start)) {
        try_pin(object, header | HEADER_CLAIMED);
        return object;
    }
    uint64_t copy = start + header_references(header) * WORD_BYTES;
    probe(PROBE_EVACUATE, object, header);
    copy_object(copy, object, header, false);
    current_thread->gc.copied_bytes[TO_OLD] += bytes;
    *brooks_word(object) = copy;
    return copy;
}

/*
 * Nobody writes to an object in the collection set, so whoever claims it can copy it at leisure. No fence is needed:
 * the claim is an atomic, and the Brooks word leaves the store buffer after the copy and before any write to that.
 */
ALWAYS_INLINE uint64_t evacuate_concurrently(uint64_t object)
{
    for (;;) {
        uint64_t header = header_of(object);
        uint64_t newest = *brooks_word(object);
        if (newest != object || header & HEADER_PINNED)
            return newest;
        if (header & HEADER_CLAIMED)
            word_wait(brooks_word(object), object, CLAIM_POLL_CYCLES);
        else if (word_cas(word_at(object), header, header | HEADER_CLAIMED) == header)
            return copy_claimed(object, header);
    }
}

ref evacuate_for_mutator(ref object)
{
    activity_enter(ACTIVITY_BARRIER);
    host_tick(GUEST_COUNTER_BROOKS_WRITE_SLOW);
    uint64_t copy = evacuate_concurrently((uint64_t)object);
    activity_leave();
    return (ref)opaque(copy);
}

static void evacuate_root(volatile uint64_t *root)
{
    if (*root && is_chosen(*root))
        *root = evacuate_concurrently(*root);
}

static void evacuate_roots(uint64_t member)
{
    visit_roots(member, evacuate_root);
}

ALWAYS_INLINE void evacuate_object(uint64_t object)
{
    evacuate_concurrently(object);
}

static void evacuate_region(uint64_t number)
{
    const struct region *region = regions.collection_set[number];
    if (!regions.evacuation_failed)
        visit_live_objects(region, region->top, evacuate_object);
}

/* If the CAS fails, a mutator has stored a reference that needs no update. */
ALWAYS_INLINE void update_slot(volatile uint64_t *slot)
{
    uint64_t reference = *slot;
    if (reference && is_chosen(reference))
        word_cas(slot, reference, *brooks_word(reference));
}

ALWAYS_INLINE void update_object(uint64_t object)
{
    visit_slots(object, header_references(header_of(object)), update_slot);
}

/* A scan, where the thesis traces: with no barrier to keep a snapshot, a concurrent trace could miss an object. */
static void update_region(uint64_t number)
{
    const struct region *region = &regions.table[number];
    if (region->limit > region->bottom)
        visit_live_objects(region, region->limit, update_object);
}

static const struct large_link *large_objects_to_update;

static void update_large_objects(uint64_t member)
{
    visit_large_slots(large_objects_to_update, member, update_slot);
}

static void update_roots(uint64_t member)
{
    visit_roots(member, update_slot);
}

/* What is allocated from here on holds only what barriers let be stored. Returns the number of regions to scan. */
static uint64_t begin_updating(void)
{
    for (struct region *region = regions.table; region < regions.table + regions.ever_used; region++)
        region->limit = is_chosen(region->bottom) ? region->bottom : region->top;
    large_objects_to_update = large_objects.first;
    set_barrier_mode(BARRIERS_UPDATING);
    return regions.ever_used;
}

/* These begin and end in a pause. The first returns false if some object found no room. */

static bool evacuate_collection_set(void)
{
    host_phase(GUEST_COUNTER_PHASE_EVACUATE);
    set_barrier_mode(BARRIERS_EVACUATING);
    run_job(evacuate_roots);
    pause_end();
    host_phase(GUEST_COUNTER_PHASE_CONCURRENT_EVACUATE);
    run_tasks(evacuate_region, regions.chosen_count);
    pause_begin();
    host_phase(GUEST_COUNTER_PHASE_UPDATE);
    retire_all_plabs();
    bytes_held_for_copies = 0;
    return !regions.evacuation_failed;
}

static void update_references(void)
{
    uint64_t region_count = begin_updating();
    pause_end();
    host_phase(GUEST_COUNTER_PHASE_CONCURRENT_UPDATE);
    run_tasks(update_region, region_count);
    run_job(update_large_objects);
    pause_begin();
    host_phase(GUEST_COUNTER_PHASE_UPDATE);
    run_job(update_roots);
    set_barrier_mode(BARRIERS_IDLE);
}

static void collect(void)
{
    mark_by_snapshot();
    uint64_t needed_bytes = choose_collection_set(room_for_concurrent_copies());
    if (!regions.chosen_count)
        return;
    bytes_held_for_copies = needed_bytes;
    word_signal(&collector_progress);
    if (!evacuate_collection_set()) {
        finish_evacuation();
        return;
    }
    update_references();
    pause_end();
    host_phase(GUEST_COUNTER_PHASE_CONCURRENT_CLEANUP);
    release_collection_set();
}

static void init(void)
{
    probe(PROBE_INDIRECTION, 0, 0);
    plain_regions_init();
    chosen_regions = regions.chosen;
}

static bool step(void)
{
    return run_wanted_cycle(collect);
}

SOFTWARE_COLLECTOR(.init = init, .step = step, CONCURRENT_REGION_HOOKS);
