/* The new-space cycle. On entry every thread is Dirty, remembered lines are Dirty and to-space is closed. */
#include "maxwell.h"

SETTING(tenure_age, "collector.tenure_age");

enum {
    /* A shorter run of lines is not worth another worker's while. */
    SPLIT_LINES = 8
};

volatile uint64_t dirty_threads_may_see_copies OWN_LINE;
volatile uint64_t cleaning_is_coming OWN_LINE;

/* Handshake N1. Whoever does it for the thread makes the copies, in its own PLAB. */
static void become_clean(struct thread *subject)
{
    retire_tlab(subject);
    for (ref *root = subject->roots; root < subject->roots_top; root++)
        if (in_from_space((uint64_t)*root))
            *root = (ref)forward((uint64_t)*root);
    hand_on_copies();
    hand_in_remembered_log(subject);
    subject->gc.strand_bits |= STRAND_NGC_CLEAN;
}

/* Handshake N3. The thread keeps its TLAB, but its PLAB is now in from-space. */
static void flip(struct thread *subject)
{
    subject->gc.strand_bits ^= STRAND_NGC_PHASE | STRAND_NGC_CLEAN;
    subject->gc.plab = (struct plab){0};
    hand_in_remembered_log(subject);
}

static void clean_run(uint64_t run)
{
    for (uint64_t line = run_start(run), end = run_end(run); line < end; line += LINE_BYTES) {
        if (end - line >= SPLIT_LINES * LINE_BYTES && work_is_wanted(&cleaning_work)) {
            uint64_t middle = round_down((line + end) / 2, LINE_BYTES);
            work_offer(&cleaning_work, run_of_lines(middle, end));
            end = middle;
        }
        if (map_slots_of_line(line))
            clean_line(line, 0);
    }
}

static bool do_some_cleaning(void)
{
    uint64_t item = work_pop(&cleaning_work);
    if (!item)
        item = take_own_copies();
    if (!item && remembered_set_clean_chunk())
        return true;
    if (!item)
        item = work_steal(&cleaning_work);
    if (is_oid(item))
        clean_and_remember(item);
    else if (item)
        clean_run(item);
    return item != 0;
}

static void drain(uint64_t member)
{
    (void)member;
    while (do_some_cleaning() || work_await(&cleaning_work))
        continue;
    remembered_set_end_job();
}

/* Stores into large objects are not logged, so all their reference lines are roots, even those that hold only nulls. */
static void add_large_objects_to_work(void)
{
    for (const struct large_link *link = large_objects.first; link; link = link->next)
        push_reference_lines(&cleaning_work, (uint64_t)(link + 1), link->object);
}

void young_cycle(void)
{
    host_phase(GUEST_COUNTER_PHASE_CONCURRENT_EVACUATE);
    bool tenures_everything = cycle_begins(COLLECTION_YOUNG);
    layout.tenure_age = tenures_everything || new_space_is_crowded() ? 0 : tenure_age.value;
    open_to_space();
    cleaning_is_coming = true;
    dirty_threads_may_see_copies = true;
    handshake(become_clean);
    dirty_threads_may_see_copies = false;
    word_signal(&collector_progress); /* a thread that from-space refused can now try to-space */

    /* Only now are roots in the heap worth cleaning: no thread is left that could dirty them again. */
    remembered_set_begin_pass(REMEMBERED_ALL);
    add_large_objects_to_work();
    do {
        gang_run(drain, ACTIVITY_YOUNG_COLLECTION);
        work_reset(&cleaning_work);
        cleaning_is_coming = false;
        /* N2. A thread that answers is in no trap handler, so has handed on all that it copied. */
        handshake(NULL);
    } while (work_remains(&cleaning_work));
    drop_shared_plab();
    close_from_space();

    handshake(flip);
    remembered_set_begin_pass(REMEMBERED_LOGS);
    gang_run(remembered_set_dirty_logged, ACTIVITY_YOUNG_COLLECTION);
    cycle_ends(COLLECTION_YOUNG);
}
