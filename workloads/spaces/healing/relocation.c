/*
 * Nobody writes to an object in a chosen region, so any thread may copy it; the first to fill its entry wins. The
 * atomic that fills it drains the copy from the store buffer, so no fence is needed.
 */
#include "workloads/spaces/healing/healing.h"

static volatile uint64_t tables_top OWN_LINE;

uint64_t relocate(uint64_t object)
{
    volatile uint64_t *entry = forwarding_entry(object);
    if (*entry)
        return *entry;
    uint64_t header = header_of(object);
    uint64_t bytes = header_object_bytes(header);
    uint64_t start = take_from_plab(TO_OLD, bytes, region_take_plab);
    uint64_t copy = start + header_references(header) * WORD_BYTES;
    copy_object(copy, object, header, false);
    uint64_t winner = word_cas(entry, 0, copy);
    if (winner) {
        host_tick(GUEST_COUNTER_LOST_COPIES);
        return winner;
    }
    probe(PROBE_RELOCATED, object, copy);
    current_thread->gc.copied_bytes[TO_OLD] += bytes;
    if (current_thread->is_mutator)
        host_tick(GUEST_COUNTER_RELOCATED_BY_MUTATORS);
    return copy;
}

void heal_roots(struct thread *subject)
{
    enter_gc_mode();
    if (subject->gc.colour != regions.colour)
        retire_tlab(subject);
    subject->gc.colour = regions.colour;
    for (ref *root = subject->roots; root < subject->roots_top; root++) {
        uint64_t object = without_colour((uint64_t)*root);
        if (object)
            *root = (ref)((is_chosen(object) ? relocate(object) : object) | regions.colour);
    }
}

/* The table has its own copy of the marks, since it outlives them. Its entries are zero already. */
static void build_table(uint64_t number)
{
    const struct region *region = regions.collection_set[number];
    const volatile uint64_t *marks = mark_word(regions.last_marks, region->bottom);
    uint64_t span_count = regions.region_bytes / FORWARDING_SPAN_BYTES;
    uint64_t objects = 0;
    for (uint64_t i = 0; i < span_count; i++)
        objects += population_count(marks[i]);
    uint64_t table = word_add(&tables_top, span_count * sizeof(struct forwarding_span) + objects * WORD_BYTES);
    struct forwarding_span *spans = (struct forwarding_span *)table;
    uint64_t entry = (uint64_t)(spans + span_count);
    for (uint64_t i = 0; i < span_count; i++) {
        spans[i] = (struct forwarding_span){marks[i], entry};
        entry += population_count(marks[i]) * WORD_BYTES;
    }
    record_of(region->bottom)->forwarding = table;
}

/* The checker is told again, in case a slow winner has not told it yet. */
ALWAYS_INLINE void relocate_object(uint64_t object)
{
    probe(PROBE_RELOCATED, object, relocate(object));
}

static void relocate_region(uint64_t number)
{
    struct region *region = regions.collection_set[number];
    visit_live_objects(region, region->top, relocate_object);
    release_memory(region);
}

void relocate_sparse_regions(void)
{
    bytes_held_for_copies = choose_collection_set(room_for_relocation());
    tables_top = coloured.tables_top;
    run_tasks(build_table, regions.chosen_count);
    tables_reach(tables_top);
    if (!regions.chosen_count)
        return;
    begin_relocation();
    pause_end();
    host_phase(GUEST_COUNTER_PHASE_CONCURRENT_EVACUATE);
    run_tasks(relocate_region, regions.chosen_count);
    handshake(retire_plabs);
}
