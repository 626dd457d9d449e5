/*
 * The Pauseless cycle with its marking and relocation done by the accelerator. Software is left with the checkpoints,
 * handing over roots and empty regions, and freeing.
 */
#include "workloads/spaces/coloured/coloured.h"

SETTING(poll_cycles, "collector.poll_cycles");
SETTING(live_limit_percent, "collector.live_limit");

static uint64_t *destinations;
static uint64_t mark_number, old_colour;
static uint64_t reports_when_idle, spill_bytes;

ALWAYS_INLINE uint64_t unit_read(enum accelerator_register name)
{
    return extended_read(OP3_ACCELERATOR, ACCELERATOR_READ, name, 0);
}

ALWAYS_INLINE void unit_write(enum accelerator_register name, uint64_t value)
{
    extended_order(OP3_ACCELERATOR, ACCELERATOR_WRITE, name, value, 0);
}

static void nap(void)
{
    static volatile uint64_t never_changes;
    activity_enter(ACTIVITY_IDLE);
    word_wait(&never_changes, 0, poll_cycles.value);
    activity_leave();
}

void load_colour(void)
{
    asr_write(ASR_READ_BARRIER, current_thread->gc.colour | READ_BARRIER_ACCELERATED);
}

/* From here the unit queues what flipped threads meet. Regions that are taken later are never candidates in this cycle.
 */
void marker_prepare(void)
{
    clear_large_marks(regions.marks);
    clear_large_marks(regions.last_marks);
    old_colour = regions.colour;
    mark_number = mark_number % LAST_MARK + 1;
    unit_write(ACCELERATOR_MARK, mark_number);
    for (uint64_t i = 0; i < regions.ever_used; i++)
        coloured.records[i].live_bytes = coloured.records[i].top = 0;
    unit_write(ACCELERATOR_PAGES, regions.span_bytes >> regions.shift);
    unit_write(ACCELERATOR_MARKING, MARKING_HELD);
    unit_write(ACCELERATOR_COLOUR, next_marking_colour());
}

/* The root reader gets a copy, in the old colour, since the thread's own will have moved on. */
void marker_add_root(uint64_t object)
{
    struct log *log = &current_thread->gc.snapshot_log;
    if (log->next == log->limit)
        snapshot_log_is_full();
    *log->next++ = object | old_colour;
}

void marker_start(void)
{
    unit_write(ACCELERATOR_MARKING, MARKING_ON);
    hand_in_logs(current_thread);
    for (struct chunk *chunk; (chunk = chunk_list_pop(&snapshot_chunks)); chunk_free(chunk)) {
        unit_write(ACCELERATOR_ROOTS, (uint64_t)chunk->items);
        unit_write(ACCELERATOR_ROOT_COUNT, chunk->count);
        while (unit_read(ACCELERATOR_ROOT_COUNT))
            continue;
    }
}

void marker_visit_slot(volatile uint64_t *slot)
{
    read_barrier(*slot, (uint64_t)slot, 0);
}

/*
 * It is not enough that the unit is idle again. It works on through a checkpoint, so a thread that had answered could
 * have loaded from an object before the unit scanned it, and be about to report what no slot names any longer.
 */
bool marker_has_work(void)
{
    return unit_read(ACCELERATOR_REPORTS) != reports_when_idle;
}

void marker_drain(void)
{
    for (;; nap()) {
        reports_when_idle = unit_read(ACCELERATOR_REPORTS);
        if (!unit_read(ACCELERATOR_BUSY))
            return;
    }
}

void marker_finish(void)
{
    unit_write(ACCELERATOR_MARKING, MARKING_OFF);
    uint64_t peak_bytes = unit_read(ACCELERATOR_SPILL_PEAK);
    host_metadata(METADATA_OTHER, peak_bytes - spill_bytes);
    spill_bytes = peak_bytes;
    /* Above TAMS the unit may have counted objects that are live without it. */
    for (uint64_t i = 0; i < regions.ever_used; i++)
        regions.table[i].marked_bytes =
            least(coloured.records[i].live_bytes, regions.table[i].tams - regions.table[i].bottom);
    for (const struct large_link *link = large_objects.first; link; link = link->next)
        if (header_mark(header_of(link->object)) == mark_number)
            try_mark(regions.marks, link->object);
}

/* Returns the number of empty regions that the unit is given. */
static uint64_t offer_regions(void)
{
    uint64_t live_bytes_offered = 0;
    uint64_t room_bytes = room_for_relocation();
    struct region *first = find_candidates();
    struct region *end = worthwhile_candidates_end(first, room_bytes, &live_bytes_offered);
    for (struct region *region = first; region != end; region = region->next)
        record_of(region->bottom)->top = region->top;
    /* The unit takes on a page only while it has a destination in hand. */
    uint64_t count = 0;
    for (struct region *region; live_bytes_offered &&
                                count <= room_for_copies(live_bytes_offered) / regions.cost_bytes &&
                                (region = region_take(REGION_OLD, 0));) {
        *record_of(region->bottom) = (struct page_record){0};
        destinations[count++] = region->bottom;
    }
    return count;
}

/* The barrier instruction gives each root its newest address. */
static void heal_roots(struct thread *subject)
{
    for (ref *root = subject->roots; root < subject->roots_top; root++)
        *root = (ref)read_barrier((uint64_t)*root, 0, 0);
}

static void take_over_plan(uint64_t destination_count)
{
    tables_reach(unit_read(ACCELERATOR_TABLES));
    for (uint64_t i = 0; i < destination_count; i++) {
        struct region *region = region_of(destinations[i]);
        region->top = most(region->bottom, record_of(region->bottom)->top);
        host_count(GUEST_COUNTER_COPIED_BYTES, region->top - region->bottom);
        if (region->top == region->bottom)
            region_free(region);
    }
    for (uint64_t i = 0; i < regions.ever_used; i++)
        if (coloured.records[i].forwarding)
            choose_region(&regions.table[i]);
}

static void release_as_moved(void)
{
    for (uint64_t i = 0; i < regions.chosen_count; i++) {
        struct region *region = regions.collection_set[i];
        while (unit_read(ACCELERATOR_NEXT_PAGE) <= (uint64_t)(region - regions.table))
            nap();
        release_memory(region);
    }
    marker_drain();
}

void relocate_sparse_regions(void)
{
    uint64_t destination_count = offer_regions();
    if (!destination_count)
        return;
    threads_may_hold_stale_references = true;
    unit_write(ACCELERATOR_PAGES, regions.ever_used);
    unit_write(ACCELERATOR_TABLES, coloured.tables_top);
    unit_write(ACCELERATOR_DESTINATIONS, (uint64_t)destinations);
    unit_write(ACCELERATOR_DESTINATION_COUNT, destination_count);
    unit_write(ACCELERATOR_RELOCATION, RELOCATION_PLANNING);
    while (unit_read(ACCELERATOR_RELOCATION) == RELOCATION_PLANNING)
        nap();
    if (uses_pauses()) {
        pause_begin();
        host_phase(GUEST_COUNTER_PHASE_EVACUATE);
    }
    handshake(heal_roots);
    threads_may_hold_stale_references = false;
    pause_end();
    host_phase(GUEST_COUNTER_PHASE_CONCURRENT_EVACUATE);
    take_over_plan(destination_count);
    release_as_moved();
}

static void init(void)
{
    coloured_init();
    destinations = reserve_metadata((regions.span_bytes >> regions.shift) * sizeof *destinations);
    unit_write(ACCELERATOR_RECORDS, (uint64_t)coloured.records);
    unit_write(ACCELERATOR_HEAP_BASE, regions.base);
    unit_write(ACCELERATOR_PAGE_SHIFT, regions.shift);
    unit_write(ACCELERATOR_SPILL_BASE, (uint64_t)reserve_metadata(regions.span_bytes));
    unit_write(ACCELERATOR_LIVE_LIMIT, regions.region_bytes * live_limit_percent.value / 100);
}

SOFTWARE_COLLECTOR(.init = init, COLOURED_HOOKS);
