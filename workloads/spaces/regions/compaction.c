/*
 * The last resort: parallel sliding compaction, which needs no free region. The regions in use are dealt into chains,
 * and the live objects of each chain slide toward its start. Until it has moved, an object's header holds where it will
 * go.
 */
#include "workloads/spaces/regions/regions.h"

enum {
    SIZE_BITS = 13,
    PLACE_SHIFT = 1 + 2 * SIZE_BITS,
    /* Each chain ends in a partly filled region, so a small heap has fewer chains than workers. */
    REGIONS_PER_CHAIN = 16,
};

static struct region **chains;
static uint64_t chain_count;

/* Where the calling worker's next object goes. */
ALWAYS_INLINE struct buffer *cursor(void)
{
    return &current_thread->gc.plabs[TO_OLD];
}

static uint64_t planned_header(uint64_t header, uint64_t copy)
{
    return (copy - regions.base) / WORD_BYTES << PLACE_SHIFT | header_scalar_words(header) << (1 + SIZE_BITS) |
           header_references(header) << 1 | HEADER_PRESENT;
}

ALWAYS_INLINE uint64_t planned_place(uint64_t plan)
{
    return regions.base + (plan >> PLACE_SHIFT) * WORD_BYTES;
}

/* It has no age, and none of the bits of a failed evacuation. */
ALWAYS_INLINE uint64_t restored_header(uint64_t plan)
{
    return header_make((plan >> 1) % (1 << SIZE_BITS), (plan >> (1 + SIZE_BITS)) % (1 << SIZE_BITS));
}

static void make_chains(void)
{
    uint64_t used = 0;
    for (struct region *region = regions.table; region < regions.table + regions.ever_used; region++)
        used += region->kind != REGION_FREE;
    chain_count = least(heap.workers, (used + REGIONS_PER_CHAIN - 1) / REGIONS_PER_CHAIN);
    if (!chain_count)
        return;
    chains = regions.collection_set; /* which is empty now */
    for (uint64_t i = 0; i < chain_count; i++)
        chains[i] = NULL;
    uint64_t position = used;
    for (struct region *region = regions.table + regions.ever_used; region-- > regions.table;) {
        if (region->kind == REGION_FREE)
            continue;
        struct region **chain = &chains[--position % chain_count];
        region->next = *chain;
        region->limit = region->bottom;
        *chain = region;
    }
}

ALWAYS_INLINE void plan_object(uint64_t object)
{
    uint64_t header = header_of(object);
    uint64_t bytes = header_object_bytes(header);
    if (!buffer_has_room(cursor(), bytes)) {
        struct region *full = region_of(cursor()->limit - 1);
        full->limit = cursor()->top;
        *cursor() = (struct buffer){full->next->bottom, full->next->bottom + regions.region_bytes};
    }
    *word_at(object) = planned_header(header, buffer_take(cursor(), bytes) + header_references(header) * WORD_BYTES);
}

static void plan_chain(uint64_t number)
{
    *cursor() = (struct buffer){chains[number]->bottom, chains[number]->bottom + regions.region_bytes};
    for (const struct region *region = chains[number]; region; region = region->next)
        visit_live_objects(region, region->top, plan_object);
    region_of(cursor()->limit - 1)->limit = cursor()->top;
    *cursor() = (struct buffer){0};
}

ALWAYS_INLINE void update_slot(volatile uint64_t *slot)
{
    uint64_t reference = *slot;
    uint64_t colour = COLLECTOR_HAS_COLOURS ? regions.colour : 0; /* marking has taken it off */
    if (in_regions(reference))
        *slot = planned_place(header_of(reference)) | colour;
    else if (colour && reference)
        *slot = reference | colour;
}

ALWAYS_INLINE void update_object(uint64_t object)
{
    visit_slots(object, header_references(restored_header(header_of(object))), update_slot);
}

static void update_region(uint64_t number)
{
    visit_live_objects(&regions.table[number], regions.table[number].top, update_object);
}

static void update_roots_and_large_objects(uint64_t member)
{
    visit_roots(member, update_slot);
    visit_large_slots(large_objects.first, member, update_slot);
}

ALWAYS_INLINE void move_object(uint64_t object)
{
    uint64_t plan = header_of(object);
    uint64_t header = restored_header(plan);
    if (planned_place(plan) != object) {
        copy_object(planned_place(plan), object, header, false);
        host_tick(GUEST_COUNTER_RELOCATED_OBJECTS);
        host_count(GUEST_COUNTER_RELOCATED_BYTES, header_object_bytes(header));
    } else {
        *word_at(object) = header;
        probe(PROBE_ALLOCATE, object, header);
    }
}

static void move_chain(uint64_t number)
{
    for (const struct region *region = chains[number]; region; region = region->next)
        visit_live_objects(region, region->top, move_object);
}

static void settle_regions(void)
{
    for (struct region *region = regions.table; region < regions.table + regions.ever_used; region++) {
        if (region->kind == REGION_FREE)
            continue;
        count_garbage_as_freed(region);
        region->kind = REGION_OLD;
        region->top = region->limit;
        region->tams = region->last_tams = region->bottom;
        region->last_marked_bytes = 0;
        if (region->top == region->bottom)
            region_free(region);
    }
}

void compact_heap(void)
{
    host_count(GUEST_COUNTER_EVACUATION_FAILURES, regions.evacuation_failed);
    host_tick(GUEST_COUNTER_FULL_COLLECTIONS);
    host_tick(GUEST_COUNTER_COMPACTIONS);
    mutator_regions.current = copy_regions[TO_YOUNG].current = copy_regions[TO_OLD].current = NULL;
    abandon_marking();
    mark_stopped();
    regions.evacuation_failed = false;

    host_phase(GUEST_COUNTER_PHASE_COMPACT);
    make_chains();
    probe(PROBE_SLIDE_BEGIN, regions.base, regions.span_bytes);
    run_tasks(plan_chain, chain_count);
    run_tasks(update_region, regions.ever_used);
    run_job(update_roots_and_large_objects);
    run_tasks(move_chain, chain_count);
    probe(PROBE_SLIDE_END, 0, 0);
    settle_regions();
}
