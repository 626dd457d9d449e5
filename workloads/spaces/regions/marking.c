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

void set_tams(bool includes_young)
{
    for (struct region *region = regions.table; region < regions.table + regions.ever_used; region++) {
        region->tams = region->kind == REGION_OLD || includes_young ? region->top : region->bottom;
        region->marked_bytes = 0;
    }
}

void begin_marking(bool includes_young)
{
    set_tams(includes_young);
    regions.is_marking = true;
    set_barrier_mode(BARRIERS_MARKING);
}

/* Compaction after a concurrent evacuation can meet old copies, and takes the chance to update their slots. */
ALWAYS_INLINE void mark_slot(volatile uint64_t *slot)
{
    uint64_t reference = *slot;
    if (COLLECTOR_HAS_INDIRECTION && unlikely(regions.evacuation_failed) && reference)
        *slot = reference = *word_at(reference + INDIRECTION_OFFSET);
    if (COLLECTOR_HAS_COLOURS)
        *slot = reference = remapped(reference);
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

void flush_live_counts(void)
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

/* A region that a mutator has just taken has nothing below its TAMS, and the top of one that was in use is final. */
void adopt_marking(void)
{
    struct mark_bitmap marks = regions.marks;
    regions.marks = regions.last_marks;
    regions.last_marks = marks;
    free_what_marking_has_left();
    for (struct region *region = regions.table; region < regions.table + regions.ever_used; region++) {
        region->last_tams = region->tams;
        region->last_marked_bytes = region->marked_bytes;
        if (region->last_tams > region->bottom && !region_is_being_filled(region) && !live_bytes(region)) {
            count_garbage_as_freed(region);
            region_free(region);
        }
    }
}

void finish_marking(void)
{
    run_job(mark_to_the_end);
    work_reset(&marking_work);
    regions.is_marking = false;
    set_barrier_mode(BARRIERS_IDLE);
    host_phase(GUEST_COUNTER_PHASE_CLEANUP);
    adopt_marking();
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
