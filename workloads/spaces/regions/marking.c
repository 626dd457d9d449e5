/* Marking, stopped or concurrent. Concurrent marking keeps the snapshot at its beginning (Yuasa, 1990). */
#include "workloads/spaces/regions/regions.h"

struct work_pool marking_work;

static struct {
    uint64_t first;
    bool includes_last;
} clearing;

static bool (*should_yield)(void);

static void clear_region(uint64_t number)
{
    uint64_t bottom = regions.base + ((clearing.first + number) << regions.shift);
    clear_marks(regions.marks, bottom, bottom + regions.region_bytes);
    if (clearing.includes_last)
        clear_marks(regions.last_marks, bottom, bottom + regions.region_bytes);
}

void clear_some_marks(uint64_t first, uint64_t end)
{
    if (first == 0)
        clear_large_marks(regions.marks);
    clearing.first = first;
    run_tasks(clear_region, end - first);
}

void clear_all_marks(void)
{
    clear_large_marks(regions.last_marks);
    clearing.includes_last = true;
    clear_some_marks(0, regions.ever_used);
    clearing.includes_last = false;
}

void begin_marking(bool includes_young)
{
    for (struct region *region = regions.table; region < regions.table + regions.ever_used; region++) {
        region->tams = region->kind == REGION_OLD || includes_young ? region->top : region->bottom;
        region->marked_bytes = 0;
    }
    regions.is_marking = true;
    set_barrier_mode(BARRIERS_MARKING);
}

/* Compaction after a failed concurrent evacuation meets old copies, and takes the chance to update their slots. */
ALWAYS_INLINE void mark_slot(volatile uint64_t *slot)
{
    uint64_t reference = *slot;
    if (COLLECTOR_HAS_INDIRECTION && unlikely(regions.evacuation_failed) && reference)
        *slot = reference = *word_at(reference + INDIRECTION_OFFSET);
    mark(reference);
}

static void mark_own_roots(uint64_t member)
{
    visit_roots(member, mark_slot);
}

void mark_roots(void)
{
    run_job(mark_own_roots);
}

static void flush_live_count(struct live_count *count)
{
    if (count->bytes)
        word_add(&count->region->marked_bytes, count->bytes);
    count->bytes = 0;
}

/* An atomic add for each object would make the workers fight over the regions' lines. */
ALWAYS_INLINE void count_live(uint64_t object, uint64_t header)
{
    host_tick(GUEST_COUNTER_SOFTWARE_MARKED);
    if (unlikely(!in_regions(object)))
        return;
    struct live_count *count = &current_thread->gc.live_counts[(object >> regions.shift) % LIVE_COUNTS];
    if (unlikely(count->region != region_of(object))) {
        flush_live_count(count);
        count->region = region_of(object);
    }
    count->bytes += header_object_bytes(header);
}

static void flush_live_counts(void)
{
    for (unsigned i = 0; i < LIVE_COUNTS; i++)
        flush_live_count(&current_thread->gc.live_counts[i]);
}

/* An entry may name a young object that has since moved. Its region's TAMS is at its bottom, whatever it now holds. */
static bool mark_from_a_log(void)
{
    struct chunk *chunk = chunk_list_pop(&snapshot_chunks);
    if (!chunk)
        return false;
    for (uint64_t i = 0; i < chunk->count; i++)
        mark(chunk->items[i]);
    chunk_free(chunk);
    return true;
}

/* Nothing asks a worker to yield without first making a request, so most of the time one load decides. */
static uint64_t requests_seen;

ALWAYS_INLINE bool yields(void)
{
    return unlikely(cycles.requests != requests_seen) && should_yield();
}

static void mark_until_yielding(uint64_t member)
{
    (void)member;
    drain((struct closure){&marking_work, mark_slot, count_live, mark_from_a_log, yields});
    flush_live_counts();
}

static void mark_to_the_end(uint64_t member)
{
    (void)member;
    drain((struct closure){&marking_work, mark_slot, count_live, mark_from_a_log, NULL});
    flush_live_counts();
}

bool mark_concurrently(bool (*must_yield)(void))
{
    host_phase(GUEST_COUNTER_PHASE_CONCURRENT_MARK);
    requests_seen = cycles.requests;
    if (!must_yield()) {
        should_yield = must_yield;
        run_job(mark_until_yielding);
        work_reset(&marking_work);
    }
    return !work_remains(&marking_work);
}

void finish_marking(void)
{
    run_job(mark_to_the_end);
    work_reset(&marking_work);
    regions.is_marking = false;
    set_barrier_mode(BARRIERS_IDLE);
    struct mark_bitmap marks = regions.marks;
    regions.marks = regions.last_marks;
    regions.last_marks = marks;

    host_phase(GUEST_COUNTER_PHASE_CLEANUP);
    free_unmarked_large_objects();
    for (struct region *region = regions.table; region < regions.table + regions.ever_used; region++) {
        region->last_tams = region->tams;
        region->last_marked_bytes = region->marked_bytes;
        if (region->kind != REGION_FREE && !live_bytes(region) && !region_is_being_filled(region)) {
            count_garbage_as_freed(region);
            region_free(region);
        }
    }
}

void abandon_marking(void)
{
    while (work_pop(&marking_work) || work_steal(&marking_work))
        continue;
    drop_chunks(&snapshot_chunks);
}

void mark_stopped(void)
{
    host_phase(GUEST_COUNTER_PHASE_MARK);
    clear_all_marks();
    begin_marking(true);
    mark_roots();
    finish_marking();
}

void mark_by_snapshot(void)
{
    host_phase(GUEST_COUNTER_PHASE_CONCURRENT_CLEAR);
    clear_all_marks();
    pause_begin();
    host_phase(GUEST_COUNTER_PHASE_INITIAL_MARK);
    begin_marking(true);
    mark_roots();
    pause_end();

    mark_concurrently(allocation_has_outrun_marking);
    pause_begin();
    host_phase(GUEST_COUNTER_PHASE_FINAL_MARK);
    host_count(GUEST_COUNTER_MARKINGS_OUTRUN, allocation_has_outrun_marking());
    finish_marking();
}
