#include "workloads/spaces/healing/healing.h"

void marker_prepare(void)
{
    clear_all_marks();
}

/* The workers scan nothing until marker_drain. */
void marker_start(void)
{
}

void marker_add_root(uint64_t object)
{
    mark(object);
}

/*
 * The marker is told before the slot says so, and both are atomics, which need no fence. If the CAS fails, or a
 * buffered store lands on top of it, a mutator has stored what is known already.
 */
ALWAYS_INLINE void mark_and_heal(volatile uint64_t *slot)
{
    uint64_t reference = *slot;
    if (!reference || (reference & COLOUR_MASK) == regions.colour)
        return;
    uint64_t object = without_colour(reference);
    if (unlikely(is_chosen(object)))
        object = *forwarding_entry(object);
    mark(object);
    word_cas(slot, reference, object | regions.colour);
}

void marker_visit_slot(volatile uint64_t *slot)
{
    mark_and_heal(slot);
}

static void mark_to_the_end(uint64_t member)
{
    (void)member;
    drain((struct closure){.pool = &marking_work, .visit = mark_and_heal, .begin_object = count_live});
    flush_live_counts();
}

void marker_drain(void)
{
    run_job(mark_to_the_end);
    work_reset(&marking_work);
}

bool marker_has_work(void)
{
    return work_remains(&marking_work);
}

/* The workers have kept the counts and marks up to date. */
void marker_finish(void)
{
}

/* A thread that has not flipped yet leaves memory alone, or it and the others would heal it back and forth. */
uint64_t heal(uint64_t reference, uint64_t slot)
{
    uint64_t object = without_colour(reference);
    uint64_t colour = current_thread->gc.colour;
    if (is_chosen(object))
        object = relocate(object);
    if (colour != regions.colour)
        return object | colour;
    if (coloured.is_marking && (reference & COLOUR_MASK) != colour)
        mark(object);
    if (slot)
        word_cas(word_at(slot), reference, object | colour);
    return object | colour;
}
