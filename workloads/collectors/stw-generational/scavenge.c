/* Copying new space's survivors, from the roots and the marked cards. */
#include "generational.h"

enum {
    /* The addresses whose cards one task scans. */
    TASK_BYTES = 128 << 10,
    MAX_TASK_CARDS = TASK_BYTES / LINE_BYTES, /* no card is smaller than a line */
};

static struct buffer take_plab(enum destination destination, uint64_t least_bytes, uint64_t most_bytes)
{
    (void)destination;
    return bump_shared_buffer(&generations.to_top, generations.to_base + generations.semi_bytes, least_bytes,
                              most_bytes);
}

/* Block-init spares fetching the lines that the hole has to itself. */
ALWAYS_INLINE uint64_t take_hole(uint64_t bytes)
{
    struct buffer *hole = &current_thread->gc.storage.hole;
    if (unlikely(!buffer_has_room(hole, bytes))) {
        uint64_t start = hole_allocate_slowly(&old_storage, &current_thread->gc.storage, bytes);
        if (!start)
            generations.tenuring_failed = true;
        return start;
    }
    uint64_t start = buffer_take(hole, bytes);
    for (uint64_t line = round_up(start, LINE_BYTES); line < start + bytes; line += LINE_BYTES)
        if (line + LINE_BYTES <= hole->limit && generations.has_block_init)
            block_zero(line);
    return start;
}

/* Where the object is from now on. If its own space has no room, the other will do. */
static uint64_t forward(uint64_t object)
{
    uint64_t header = header_of(object);
    if (header_is_forwarding(header))
        return header;
    uint64_t bytes = header_object_bytes(header);
    bool is_due = header_age(header) >= generations.tenure_age;
    uint64_t start = is_due ? take_hole(bytes) : 0;
    enum destination destination = TO_OLD;
    if (!start && (start = take_from_plab(TO_YOUNG, bytes, take_plab)))
        destination = TO_YOUNG;
    if (unlikely(!start) && !(start = hole_allocate(&old_storage, &current_thread->gc.storage, bytes)))
        host_fail(FAILURE_OUT_OF_MEMORY, "no room in to-space or old space for a survivor; raise heap.size");

    /* A hole that is lost to another worker's copy is found again by the next sweep. */
    if (unlikely(!try_copy(object, header, start, destination))) {
        if (destination == TO_YOUNG)
            return_to_plab(TO_YOUNG, start, bytes);
        return header_of(object);
    }
    uint64_t copy = start + header_references(header) * WORD_BYTES;
    if (copy != start) {
        if (destination == TO_OLD) /* two workers may be filling holes that share a word of the map */
            bitmap_set_atomically(map_word(0), start / WORD_BYTES, header_references(header));
        work_push(&tracing_work, copy);
    }
    return copy;
}

/* Returns what the slot then holds. */
ALWAYS_INLINE uint64_t follow(volatile uint64_t *slot)
{
    uint64_t reference = *slot;
    if (reference - generations.from_base < generations.semi_bytes)
        *slot = reference = forward(reference);
    return reference;
}

static void follow_root(volatile uint64_t *slot)
{
    follow(slot);
}

ALWAYS_INLINE void follow_in_heap(volatile uint64_t *slot)
{
    if (in_new_space(follow(slot)) && !in_new_space((uint64_t)slot))
        *card_of((uint64_t)slot) = 1;
}

static void scan_card(uint64_t card)
{
    host_tick(GUEST_COUNTER_CARDS_SCANNED);
    uint64_t slots = *map_word(card) >> card / WORD_BYTES % BITMAP_WORD_BITS;
    for (slots &= UINT64_MAX >> (BITMAP_WORD_BITS - heap.card_bytes / WORD_BYTES); slots; slots &= slots - 1)
        follow_in_heap(word_at(card) + lowest_bit(slots));
}

/* Lists the cards that were marked, and returns the list's end. Most are clean, so they are read by the word. */
ALWAYS_INLINE uint64_t *clean_cards(uint64_t start, uint64_t end, uint64_t *marked)
{
    uint64_t card_bytes = heap.card_bytes;
    for (uint64_t card = start; card < end; card += card_bytes) {
        volatile uint8_t *state = card_of(card);
        if ((uint64_t)state % WORD_BYTES == 0 && !*word_at((uint64_t)state)) {
            card += (WORD_BYTES - 1) * card_bytes;
        } else if (*state) {
            *state = 0;
            *marked++ = card;
        }
    }
    return marked;
}

/*
 * Another worker may be tenuring into these cards. They are cleaned first, so a copy either is in the map when that is
 * read, or marks its card afterwards. Without the fence, a cleaning that was still in the store buffer could wipe out
 * that mark. The copier needs none, since it sets the map's bits with an atomic.
 */
static void scan_cards(uint64_t start, uint64_t end)
{
    uint64_t marked[MAX_TASK_CARDS];
    const uint64_t *marked_end = clean_cards(start, end, marked);
    if (marked_end != marked)
        NAMED_FENCE(CARD_SCAN);
    for (const uint64_t *card = marked; card < marked_end; card++)
        scan_card(*card);
}

/* Each worker takes every nth piece of a range. */
static void scan_share(uint64_t member, uint64_t start, uint64_t bytes)
{
    for (uint64_t offset = member * TASK_BYTES; offset < bytes; offset += heap.workers * TASK_BYTES)
        scan_cards(start + offset, start + least(bytes, offset + TASK_BYTES));
}

static void copy_survivors(uint64_t member)
{
    visit_roots(member, follow_root);
    scan_share(member, old_storage.base, old_storage.pages_ever_used * PAGE_BYTES);
    scan_share(member, large_objects.base, large_objects.units_ever_used * LARGE_UNIT_BYTES);
    drain((struct closure){.pool = &tracing_work, .visit = follow_in_heap});
}

uint64_t scavenge(void)
{
    host_phase(GUEST_COUNTER_PHASE_EVACUATE);
    generations.to_top = generations.to_base;
    generations.tenuring_failed = false;
    run_job(copy_survivors);
    work_reset(&tracing_work);
    uint64_t tenured_bytes = 0;
    for (struct thread *thread = thread_table; thread < thread_table + thread_limit; thread++) {
        tenured_bytes += thread->gc.copied_bytes[TO_OLD];
        retire_plabs(thread);
    }

    uint64_t emptied = generations.from_base;
    probe(PROBE_FREE, emptied, generations.from_top - emptied);
    generations.from_base = generations.to_base;
    generations.from_top = generations.to_top;
    generations.to_base = emptied;
    return tenured_bytes;
}
