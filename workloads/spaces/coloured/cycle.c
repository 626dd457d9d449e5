#include "workloads/spaces/coloured/coloured.h"

SETTING(stops, "collector.synchronisation=pauses");
SETTING(marks_stopped, "collector.stopped_marking");

struct coloured coloured;
volatile uint64_t threads_may_hold_stale_references OWN_LINE;

bool uses_pauses(void)
{
    return stops.value;
}

uint64_t remapped(uint64_t reference)
{
    uint64_t object = without_colour(reference);
    return object && is_chosen(object) ? *forwarding_entry(object) : object;
}

void flip_colour(enum flip flip, uint64_t colour)
{
    probe(PROBE_FLIP, 0, flip);
    regions.colour = colour;
}

void tables_reach(uint64_t top)
{
    budget_force(&heap_budget, top - coloured.tables_top);
    host_metadata(METADATA_OTHER, top - coloured.tables_top);
    coloured.tables_top = top;
}

void release_memory(struct region *region)
{
    probe(PROBE_RELEASE, region->bottom, regions.region_bytes);
    host_tick(GUEST_COUNTER_REGIONS_EVACUATED);
    host_count(GUEST_COUNTER_OLD_BYTES_FREED, region->top - region->bottom - live_bytes(region));
    region_give_up_memory(region);
    word_signal(&collector_progress);
}

uint64_t room_for_relocation(void)
{
    return room_for_concurrent_copies();
}

/* A marking has ended, so no live slot points into a relocated region any more. */
static void release_addresses(void)
{
    for (uint64_t i = 0; i < regions.chosen_count; i++) {
        struct region *region = regions.collection_set[i];
        regions.chosen[region->bottom >> regions.shift] = false;
        record_of(region->bottom)->forwarding = 0;
        unprotect_region(region);
    }
    if (regions.chosen_count)
        unprotecting_ends();
    for (uint64_t i = 0; i < regions.chosen_count; i++)
        region_free(regions.collection_set[i]);
    host_count(GUEST_COUNTER_REGIONS_REMAPPED, regions.chosen_count);
    regions.chosen_count = 0;
    zero_lines(coloured.tables_base, round_up(coloured.tables_top, LINE_BYTES));
    tables_reach(coloured.tables_base);
}

void coloured_init(void)
{
    static const struct region_hooks hooks = {.marked = release_addresses};
    regions_init(&hooks, 0);
    coloured.bitmaps[0] = regions.marks;
    coloured.bitmaps[1] = regions.last_marks;
    coloured.records = reserve_metadata((regions.span_bytes >> regions.shift) * sizeof *coloured.records);
    coloured.tables_base = coloured.tables_top = (uint64_t)reserve_metadata(regions.span_bytes);
}

void coloured_placed_large(uint64_t start, uint64_t bytes, uint64_t object)
{
    (void)start;
    (void)bytes;
    /* In both bitmaps, since they may be exchanged at any moment. */
    bool is_black = coloured.allocates_black;
    bool is_scanned = coloured.is_flipping;
    uint64_t marks = is_black && !is_scanned ? bit_in_word(object / WORD_BYTES) : 0;
    *mark_word(coloured.bitmaps[0], object) = *mark_word(coloured.bitmaps[1], object) = marks;
    if (is_scanned)
        marker_add_root(object);
    request_cycle_if_due(0);
}

static void retire_buffers(struct thread *subject)
{
    retire_tlab(subject);
    hand_in_logs(subject);
}

/* No root is stale: each relocation heals them all. */
static void flip_thread(struct thread *subject)
{
    retire_buffers(subject);
    subject->gc.colour = regions.colour;
    for (ref *root = subject->roots; root < subject->roots_top; root++) {
        uint64_t object = without_colour((uint64_t)*root);
        if (object) {
            marker_add_root(object);
            *root = (ref)(object | regions.colour);
        }
    }
}

/* A thread that had not flipped could store the old colour into a new object, which nothing else would scan. */
static void scan_what_was_made_while_flipping(uint64_t number)
{
    const struct region *region = &regions.table[number];
    visit_parsed_slots(region->tams, region->limit, marker_visit_slot);
}

/*
 * A second checkpoint closes the TLABs that were open during the first, and hands in the roots that it logged. Nothing
 * relies on a thread's having seen a flag until a checkpoint has passed, whose atomics take the place of a fence.
 */
static void begin_marking_through(bool pauses)
{
    host_phase(GUEST_COUNTER_PHASE_CONCURRENT_CLEAR);
    marker_prepare();
    if (pauses)
        pause_begin();
    host_phase(pauses ? GUEST_COUNTER_PHASE_INITIAL_MARK : GUEST_COUNTER_PHASE_CONCURRENT_MARK);
    set_tams(true);
    coloured.is_flipping = coloured.is_marking = true;
    flip_colour(FLIP_MARKING, next_marking_colour());
    coloured.allocates_black = true;
    handshake(flip_thread);
    coloured.is_flipping = false;

    uint64_t region_count = pauses ? 0 : regions.ever_used;
    for (struct region *region = regions.table; region < regions.table + region_count; region++)
        region->limit = region->top;
    handshake(retire_buffers);
    if (!marks_stopped.value)
        pause_end();
    host_phase(marks_stopped.value ? GUEST_COUNTER_PHASE_MARK : GUEST_COUNTER_PHASE_CONCURRENT_MARK);
    marker_start();
    marker_visit_slot((volatile uint64_t *)&statics_object);
    run_tasks(scan_what_was_made_while_flipping, region_count);
}

/* The checkpoint waits out any thread that has found an unmarked object, and not yet told the marker. */
static void mark_through(void)
{
    begin_marking_through(stops.value || marks_stopped.value);
    marker_drain();
    if (stops.value && !marks_stopped.value) {
        pause_begin();
        host_phase(GUEST_COUNTER_PHASE_FINAL_MARK);
        marker_drain();
    } else if (!marks_stopped.value) {
        for (handshake(NULL); marker_has_work(); handshake(NULL))
            marker_drain();
    }
    coloured.is_marking = false;
    pause_end();
}

static void collect(void)
{
    mark_through();
    host_phase(GUEST_COUNTER_PHASE_CONCURRENT_CLEANUP);
    marker_finish();
    adopt_marking();
    coloured.allocates_black = false;
    word_signal(&collector_progress);
    /* A large object that was made black must be in the list before the next cycle clears marks. */
    handshake(NULL);
    host_phase(GUEST_COUNTER_PHASE_CONCURRENT_EVACUATE);
    relocate_sparse_regions();
    bytes_held_for_copies = 0;
}

bool coloured_step(void)
{
    return run_wanted_cycle(collect);
}
