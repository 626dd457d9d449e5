/*
 * Marking the whole heap, and sweeping old space. Every word of a small old object is marked, so that the sweep works
 * on bitmaps alone: a page's holes are the words without a mark. Other objects have only their headers marked.
 */
#include "generational.h"

enum {
    TASK_PAGES = 16,
    TASK_BYTES = TASK_PAGES * PAGE_BYTES,
};

static uint64_t storage_bytes(void)
{
    return old_storage.pages_ever_used * PAGE_BYTES;
}

static void clear_share(uint64_t member)
{
    for (uint64_t offset = member * TASK_BYTES; offset < storage_bytes(); offset += heap.workers * TASK_BYTES)
        clear_marks(generations.marks, old_storage.base + offset, old_storage.base + offset + TASK_BYTES);
    for (uint64_t at = generations.from_base + member * TASK_BYTES; at < generations.from_top;
         at += heap.workers * TASK_BYTES)
        clear_marks(generations.marks, at, least(generations.from_top, at + TASK_BYTES));
    hole_allocator_retire(&old_storage, &current_thread->gc.storage);
}

ALWAYS_INLINE void mark_slot(volatile uint64_t *slot)
{
    uint64_t reference = *slot;
    if (reference && try_mark(generations.marks, reference))
        work_push(&tracing_work, reference);
}

ALWAYS_INLINE void mark_words(uint64_t object, uint64_t header)
{
    host_tick(GUEST_COUNTER_SOFTWARE_MARKED);
    if (object >= old_storage.base)
        bitmap_set_atomically(generations.marks.words, object / WORD_BYTES - header_references(header),
                              header_object_bytes(header) / WORD_BYTES);
}

static void mark_share(uint64_t member)
{
    visit_roots(member, mark_slot);
    drain((struct closure){.pool = &tracing_work, .visit = mark_slot, .begin_object = mark_words});
}

static void sweep_pages(uint64_t number)
{
    uint64_t freed_bytes = 0;
    for (uint64_t page = number * TASK_PAGES; page < least((number + 1) * TASK_PAGES, old_storage.pages_ever_used);
         page++) {
        if (number_set_has(&old_storage.empty, page))
            continue;
        uint64_t start = old_storage.base + page * PAGE_BYTES;
        for (uint64_t span = start; span < start + PAGE_BYTES; span += MARK_WORD_SPAN_BYTES) {
            uint64_t live = *mark_word(generations.marks, span);
            *map_word(span) &= live;
            probe(PROBE_KEEP_WORDS, span, live);
        }
        freed_bytes += hole_keep_only(&old_storage, page, mark_word(generations.marks, start));
    }
    hole_count_freed(&old_storage, freed_bytes);
    host_count(GUEST_COUNTER_OLD_BYTES_FREED, freed_bytes);
}

static bool large_object_survives(uint64_t object)
{
    bool survives = is_marked(generations.marks, object);
    uint64_t start = round_down(object - header_references(header_of(object)) * WORD_BYTES, MAP_UNIT_BYTES);
    if (!survives)
        map_clear(start, round_up(object - start, MAP_UNIT_BYTES));
    return survives;
}

void mark_and_sweep(void)
{
    host_phase(GUEST_COUNTER_PHASE_MARK);
    run_job(clear_share);
    clear_large_marks(generations.marks);
    run_job(mark_share);
    work_reset(&tracing_work);

    host_phase(GUEST_COUNTER_PHASE_SWEEP);
    run_tasks(sweep_pages, (old_storage.pages_ever_used + TASK_PAGES - 1) / TASK_PAGES);
    host_count(GUEST_COUNTER_OLD_BYTES_FREED, large_sweep(&large_objects, large_object_survives));
    host_count(GUEST_COUNTER_SWEPT_PAGE_BYTES, old_storage.page_bytes);
    host_count(GUEST_COUNTER_SWEPT_HOLE_BYTES, old_storage.hole_bytes);
}
