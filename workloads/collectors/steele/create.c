/* The spaces, create, and when a cycle runs. */
#include "steele.h"

SETTING(trigger_percent, "collector.occupancy_trigger");

struct space spaces[MAX_CELL_WORDS + 1];
uint64_t free_list_bytes;
static uint64_t trigger_bytes;

static uint64_t bytes_in_use(void)
{
    return excess(heap_budget.used_bytes, free_list_bytes);
}

void set_trigger(void)
{
    uint64_t used_bytes = bytes_in_use();
    uint64_t least_bytes = used_bytes ? used_bytes + excess(heap_budget.limit_bytes, used_bytes) / 4 : 0;
    trigger_bytes = most(heap_budget.limit_bytes * trigger_percent.value / 100, least_bytes);
}

static void request_cycle_if_due(void)
{
    if (unlikely(bytes_in_use() >= trigger_bytes) && !cycle_is_running(COLLECTION_OLD))
        request_cycle(COLLECTION_OLD);
}

/*
 * The cell is zero from `zeroes` on. The collector may be reading it, so its first word, which says that it is free,
 * changes last.
 */
ALWAYS_INLINE uint64_t fill_cell(const struct space *space, uint64_t cell, uint64_t zeroes, uint64_t header)
{
    uint64_t object = cell + header_references(header) * WORD_BYTES;
    bool is_marked = gcstate.phase == RECLAIM ? space->sweep_index <= cell : gcstate.phase != IDLE;
    for (uint64_t word = cell + WORD_BYTES; word < zeroes; word += WORD_BYTES)
        *word_at(word) = 0;
    probe(PROBE_ALLOCATE, object, header);
    *word_at(object) = header | (is_marked ? CELL_MARK : 0);
    if (object != cell)
        *word_at(cell) = 0;
    return object;
}

/* Needs the semaphore. Returns 0 if there is no room. */
static uint64_t take_cell(struct space *space, uint64_t header)
{
    uint64_t cell = space->first_free;
    if (cell) {
        unlink_first_free(space);
        return fill_cell(space, cell, cell + space->cell_bytes, header);
    }
    if (!budget_take(&heap_budget, space->cell_bytes, 0))
        return 0;
    cell = space->top;
    uint64_t end = cell + space->cell_bytes;
    /* Lines above the top hold nothing, so they are zeroed whole, as other collectors' buffers are. */
    uint64_t fresh_line = round_up(cell, LINE_BYTES);
    if (fresh_line < end)
        zero_lines(fresh_line, round_up(end, LINE_BYTES));
    uint64_t object = fill_cell(space, cell, least(fresh_line, end), header);
    space->top = end;
    return object;
}

ref create(uint64_t header)
{
    uint64_t bytes = header_object_bytes(header);
    if (bytes > SMALL_OBJECT_MAX_BYTES)
        return allocate_slowly(header);
    activity_enter(ACTIVITY_ALLOCATION);
    struct space *space = &spaces[most(MIN_CELL_WORDS, bytes / WORD_BYTES)];
    uint64_t object;
    for (struct refusals state = {0};;) {
        uint64_t progress_seen = collector_progress;
        safepoint_poll();
        semaphore_p(&gcstate.semaphore);
        object = take_cell(space, header);
        semaphore_v(&gcstate.semaphore);
        if (object)
            break;
        stall_for_memory(&state, progress_seen, false);
    }
    word_add(&memory_grants, 1);
    request_cycle_if_due();
    note_allocation(bytes);
    activity_leave();
    return (ref)opaque(object);
}

/* It is marked whatever the phase, until the next marking flips what that means. */
static void placed_large(uint64_t start, uint64_t bytes, uint64_t object)
{
    (void)start;
    (void)bytes;
    semaphore_p(&gcstate.semaphore);
    set_mark(object, true);
    semaphore_v(&gcstate.semaphore);
    request_cycle_if_due();
}

/* The first thread has strand 0, and the collector's one thread is started next. */
static void init(void)
{
    heap_budget.limit_bytes = heap_usable_bytes();
    heap.small_limit_bytes = SMALL_OBJECT_MAX_BYTES;
    for (uint64_t words = MIN_CELL_WORDS; words <= MAX_CELL_WORDS; words++) {
        /* The odd gap keeps the spaces' bottoms out of the same cache sets. */
        uint64_t base = reserve_heap(heap_budget.limit_bytes + 3 * BUFFER_UNIT_BYTES);
        spaces[words] = (struct space){.base = base, .top = base, .cell_bytes = words * WORD_BYTES};
    }
    large_space_init(&large_objects, &heap_budget, 0);
    gcstate.first_large_address = large_objects.base;
    collector_processor = &thread_table[1];
    set_trigger();
}

static bool step(void)
{
    if (!cycle_is_wanted(COLLECTION_OLD))
        return false;
    work_on(COLLECTION_OLD);
    cycle_begins(COLLECTION_OLD);
    gcmark();
    gcrelocate();
    gcupdate();
    gcreclaim();
    set_trigger();
    old_cycle_ends();
    return true;
}

/* Every cycle is thorough, but what is made during one survives it, and may hold up the top of a space. */
SOFTWARE_COLLECTOR(.init = init, .step = step, .placed_large = placed_large,
                   .remedies = {OLD_CYCLE, OLD_CYCLE, OLD_CYCLE, THOROUGH_CYCLE}, .never_stops_the_world = true);
