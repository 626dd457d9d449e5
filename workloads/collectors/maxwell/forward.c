/* Copying an object out of from-space, which any thread may do at any time in a cycle. */
#include "maxwell.h"

uint64_t take_own_copies(void)
{
    struct plab *plab = &current_thread->gc.plab;
    uint64_t start = plab->handed_on;
    plab->handed_on = plab->free.top;
    return start == plab->free.top ? 0 : run_of_lines(start, plab->free.top);
}

void hand_on_copies(void)
{
    uint64_t run = take_own_copies();
    if (run)
        work_offer(&cleaning_work, run);
}

/*
 * A copy that does not fit strands the rest of its PLAB, which can be half of it. When old space could not take the
 * survivors that this would crowd out, such a copy goes to one larger PLAB, which the copiers use in turn.
 */
static struct {
    struct mutex mutex;
    struct plab plab;
} shared OWN_LINE;

ALWAYS_INLINE bool needs_shared_plab(uint64_t bytes)
{
    const struct buffer *own = &current_thread->gc.plab.free;
    return !buffer_has_room(own, bytes) && own->limit - own->top > layout.plab_bytes / WASTE_DIVISOR &&
           budget_free_bytes(&old_budget) < layout.semi_bytes * TENURING_EXPANSION;
}

static void exchange_plabs(void)
{
    struct plab own = current_thread->gc.plab;
    current_thread->gc.plab = shared.plab;
    shared.plab = own;
}

static void borrow_shared_plab(void)
{
    mutex_lock(&shared.mutex);
    exchange_plabs();
}

static void return_shared_plab(void)
{
    hand_on_copies();
    exchange_plabs();
    mutex_unlock(&shared.mutex);
}

void drop_shared_plab(void)
{
    shared.plab = (struct plab){0};
}

static bool refill_plab(uint64_t plab_bytes, uint64_t needed_bytes)
{
    uint64_t bytes = plab_bytes;
    uint64_t start = take_plab(bytes);
    if (!start)
        start = take_plab(bytes = round_up(needed_bytes, MAP_UNIT_BYTES));
    if (!start)
        return false;
    hand_on_copies();
    map_clear(start, bytes);
    current_thread->gc.plab = (struct plab){{start, start + bytes}, start, start};
    return true;
}

/* Returns the reference that the copy will have, or 0. */
ALWAYS_INLINE uint64_t space_in_plab(uint64_t header, uint64_t plab_bytes)
{
    struct plab *plab = &current_thread->gc.plab;
    uint64_t bytes = header_object_bytes(header);
    if (unlikely(!buffer_has_room(&plab->free, bytes)) && !refill_plab(plab_bytes, bytes))
        return 0;
    uint64_t start = buffer_take(&plab->free, bytes);
    uint64_t line = plab->initialised;
    for (; line < start + bytes; line += LINE_BYTES) {
        if (layout.zeroes_by_stores)
            colour_line(line);
        else
            block_init(line, 0);
    }
    plab->initialised = line;
    return start + header_references(header) * WORD_BYTES;
}

ALWAYS_INLINE uint64_t space_for_copy(uint64_t header, uint64_t plab_bytes)
{
    bool is_due = header_age(header) >= layout.tenure_age;
    uint64_t copy = is_due ? allocate_oid(header) : 0;
    if (!copy)
        copy = space_in_plab(header, plab_bytes);
    if (unlikely(!copy) && !is_due)
        copy = allocate_oid(header);
    if (unlikely(!copy))
        host_fail(FAILURE_OUT_OF_MEMORY, "no room in to-space or old space for a survivor; raise heap.size");
    return copy;
}

/* Returns whether any reference points into new space. */
ALWAYS_INLINE bool copy_words(uint64_t copy, uint64_t object, uint64_t header)
{
    bool has_young = false;
    bool shades = layout.is_marking;
    uint64_t new_base = layout.new_base;
    uint64_t new_bytes = 2 * layout.semi_bytes;
    for (int64_t offset = -(int64_t)header_references(header) * WORD_BYTES; offset < 0; offset += WORD_BYTES) {
        uint64_t value = raw_load(object, offset);
        raw_store(copy, offset, value);
        /* The copy's lines are OGC-Clean from the start, so no barrier will show the marker what they hold. */
        if (value - new_base < new_bytes)
            has_young = true;
        else if (unlikely(shades) && value)
            shade_old(value);
    }
    for (int64_t offset = (int64_t)header_scalar_words(header) * WORD_BYTES; offset > 0; offset -= WORD_BYTES)
        raw_store(copy, offset, raw_load(object, offset));
    raw_store(copy, 0, header_age(header) < HEADER_AGE_MAX ? header + (1 << HEADER_AGE_SHIFT) : header);
    return has_young;
}

/* Map first, then Dirty: a cleaner that missed the new slots then finds its BeingCleaned gone, and starts again. */
ALWAYS_INLINE void expose_to_cleaners(uint64_t copy, uint64_t references, bool has_young)
{
    if (is_oid(copy)) {
        for (int64_t offset = first_line_offset(references); has_young && offset < 0; offset += LINE_BYTES)
            set_ngc_state(copy, offset, LINE_DIRTY);
        if (!has_young)
            set_lines_none(copy, references);
        return;
    }
    uint64_t start = copy - references * WORD_BYTES;
    map_mark_slots(start, references);
    for (uint64_t line = round_down(start, LINE_BYTES); has_young && line < copy; line += LINE_BYTES)
        set_ngc_state(line, 0, LINE_DIRTY);
}

/* The space is not used again, since a cleaner may be in it. An OID is left to the sweep. */
static void abandon(uint64_t copy, uint64_t references)
{
    host_count(GUEST_COUNTER_LOST_COPIES, 1);
    for (uint64_t slot = 0; slot < references; slot++)
        raw_store(copy, slot_offset(slot), 0);
}

uint64_t forward(uint64_t object)
{
    /* The header is read once: read again, it might be another copier's forwarding pointer. */
    set_ngc_state(object, 0, LINE_FORWARDED);
    uint64_t header = raw_load(object, 0);
    if (header_is_forwarding(header))
        return header;
    uint64_t references = header_references(header);
    uint64_t start = object - references * WORD_BYTES;
    uint64_t end = start + header_object_bytes(header);
    for (uint64_t line = round_down(start, LINE_BYTES); line < end; line += LINE_BYTES)
        if (line != round_down(object, LINE_BYTES))
            set_ngc_state(line, 0, LINE_FORWARDED);
    probe(PROBE_EVACUATE, object, header);

    bool shares = unlikely(needs_shared_plab(end - start));
    if (shares)
        borrow_shared_plab();
    uint64_t copy = space_for_copy(header, shares ? layout.shared_plab_bytes : layout.plab_bytes);
    bool has_young = copy_words(copy, object, header);
    expose_to_cleaners(copy, references, has_young);
    if (shares)
        return_shared_plab();
    probe(PROBE_ALLOCATE, copy, header);
    probe(PROBE_COPIED, object, copy);
    uint64_t found = raw_cas(object, 0, header, copy);
    if (unlikely(found != header)) {
        abandon(copy, references);
        return found;
    }
    if (!is_oid(copy)) {
        host_count(GUEST_COUNTER_COPIED_BYTES, end - start);
        return copy;
    }
    host_count(GUEST_COUNTER_TENURED_BYTES, end - start);
    if (has_young)
        work_push(&cleaning_work, copy);
    return copy;
}

static uint64_t newest_name(uint64_t reference)
{
    uint64_t header = in_from_space(reference) ? raw_load(reference, 0) : HEADER_PRESENT;
    return header_is_forwarding(header) ? header : reference;
}

/* The two differ in bits. If one is a copy of the other, the forwarding pointer was there before either was held. */
bool same_object_slowly(ref a, ref b)
{
    activity_enter(ACTIVITY_BARRIER);
    bool is_same = newest_name((uint64_t)a) == newest_name((uint64_t)b);
    activity_leave();
    return is_same;
}
