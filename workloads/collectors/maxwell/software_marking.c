/*
 * Marking by the collector's threads, with the translators' barriers off. Object lines are then cleaned as physical
 * ones are, by a marker or a trapping mutator, so their state is coherent and no cache is flushed. A cached bitmap says
 * what has been shaded; the table's marks are still set, for the GC units' sweep.
 *
 * The same workers clean new space, so marking pauses for each new-space cycle.
 */
#include "maxwell.h"

enum {
    CLEARING_STEP_WORDS = 512,
    /* A longer run is split, so that others can steal the rest and a new-space cycle never waits long. */
    PIECE_BYTES = 32 * LINE_BYTES,
};

static struct work_pool marking_work;
static volatile uint64_t *shaded_bits;
static uint64_t cleared_words;

void software_marking_init(uint64_t strands, uint64_t workers)
{
    work_pool_init(&marking_work, strands, workers);
    shaded_bits = reserve_metadata(bitmap_bytes(old_budget.limit_bytes / ENTRY_BYTES));
}

/* Two threads may both find a large object unmarked. The second scan of it meets only Clean lines. */
void shade_in_software(uint64_t reference)
{
    if (is_oid(reference)) {
        volatile uint64_t *word = &shaded_bits[reference_oid(reference) / BITMAP_WORD_BITS];
        uint64_t bit = bit_in_word(reference_oid(reference));
        if (!(*word & bit) && !(word_or(word, bit) & bit))
            work_push(&marking_work, reference);
    } else if (!uncached_load(large_mark_address(reference))) {
        uncached_store(large_mark_address(reference), ENTRY_MARKED | ENTRY_DONE);
        host_count(GUEST_COUNTER_LARGE_OBJECTS_MARKED, 1);
        uint64_t first_slot = reference - header_references(raw_load(reference, 0)) * WORD_BYTES;
        push_reference_lines(&marking_work, first_slot, reference);
    }
}

static void scan_object(uint64_t object)
{
    host_count(GUEST_COUNTER_SOFTWARE_MARKED, 1);
    gcu_mark(object);
    uint64_t references = header_references(raw_load(object, 0));
    for (int64_t offset = first_line_offset(references); offset < 0; offset += LINE_BYTES)
        shade_line(object, offset);
}

static void scan_run(uint64_t run)
{
    uint64_t end = least(run_end(run), run_start(run) + PIECE_BYTES);
    if (end < run_end(run))
        work_offer(&marking_work, run_of_lines(end, run_end(run)));
    for (uint64_t line = run_start(run); line < end; line += LINE_BYTES)
        shade_line(line, 0);
}

static bool do_some_marking(void)
{
    uint64_t item = work_pop(&marking_work);
    if (!item)
        item = work_steal(&marking_work);
    if (is_oid(item))
        scan_object(item);
    else if (item)
        scan_run(item);
    return item != 0;
}

/* What a worker has not done when it yields stays in its deque. */
static void mark(uint64_t member)
{
    (void)member;
    for (bool yields = false;; yields = old_space_must_yield())
        if ((yields || !do_some_marking()) && !work_await(&marking_work))
            return;
}

static bool prepare_step(void)
{
    uint64_t end = least(oid_limit() / BITMAP_WORD_BITS, cleared_words + CLEARING_STEP_WORDS);
    bool has_more = cleared_words < end;
    for (; cleared_words < end; cleared_words++)
        shaded_bits[cleared_words] = 0;
    return has_more;
}

static void begin(void)
{
    cleared_words = 0;
}

static bool is_quiescent(void)
{
    return !work_remains(&marking_work);
}

static bool step(void)
{
    if (is_quiescent())
        return false;
    gang_run(mark, ACTIVITY_OLD_COLLECTION);
    work_reset(&marking_work);
    return true;
}

static void end(void)
{
}

const struct marker software_marker = {prepare_step, begin, step, is_quiescent, end};
