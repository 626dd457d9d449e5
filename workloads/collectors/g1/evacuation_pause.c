/*
 * The work of a young or mixed pause. Old regions in the collection set are scanned for what the last marking left
 * live; young objects are copied as the roots, the remembered cards and the copies are found to point to them.
 */
#include "g1.h"

SETTING(tenure_age, "collector.tenure_age");

static struct work_pool copying_work;

static struct {
    bool marks;
    uint8_t number;
} pause;

void evacuation_pause_init(void)
{
    work_pool_init(&copying_work, heap.strands, heap.workers);
}

ALWAYS_INLINE void copied(uint64_t copy, uint64_t header)
{
    if (unlikely((copy ^ (copy + header_scalar_words(header) * WORD_BYTES)) >= heap.card_bytes))
        record_crossings(copy, header);
    if (header_references(header))
        work_push(&copying_work, copy);
}

/* An old region's objects may be of any age, but stay old. */
static uint64_t forward(uint64_t object)
{
    return evacuate(object, region_of(object)->kind == REGION_OLD ? 0 : tenure_age.value, copied);
}

/* Returns what the slot then holds. */
ALWAYS_INLINE uint64_t follow(volatile uint64_t *slot)
{
    uint64_t reference = *slot;
    if (reference && is_chosen(reference))
        return *slot = forward(reference);
    if (unlikely(pause.marks))
        mark(reference);
    return reference;
}

static void follow_root(volatile uint64_t *slot)
{
    follow(slot);
}

ALWAYS_INLINE void follow_in_copy(volatile uint64_t *slot)
{
    uint64_t reference = follow(slot);
    if (reference && ((uint64_t)slot ^ reference) >> regions.shift && *card_of((uint64_t)slot) != CARD_YOUNG)
        remember(slot, reference);
}

/* What the last marking found dead may point into regions that have been freed and used again. */
static bool is_in_dead_object(uint64_t slot)
{
    if (!in_regions(slot) || slot >= region_of(slot)->last_tams)
        return false;
    return !is_marked(regions.last_marks, next_header(slot, UINT64_MAX));
}

ALWAYS_INLINE void follow_in_card(volatile uint64_t *slot)
{
    uint64_t reference = *slot;
    if (in_regions(reference) && is_chosen(reference) && !is_in_dead_object((uint64_t)slot)) {
        *slot = reference = forward(reference);
        remember(slot, reference);
    }
}

/* A card may be in many of the sets. If two workers both scan it, they store the same. */
static void scan_card(uint64_t card, uint64_t limit)
{
    uint8_t *scanned_in = &card_tables.scanned_in[card >> card_tables.shift];
    if (*scanned_in == pause.number)
        return;
    *scanned_in = pause.number;
    current_thread->gc.cards_scanned++;
    visit_card(card, limit, follow_in_card);
}

static void scan_source(const struct source_table *table)
{
    uint64_t limit = in_regions(table->start) ? region_of(table->start)->limit : table->start + regions.region_bytes;
    uint64_t cards = (limit - table->start + heap.card_bytes - 1) >> card_tables.shift;
    for (uint64_t first = 0; first < cards; first += BITMAP_WORD_BITS)
        for (uint64_t bits = table->cards[first / BITMAP_WORD_BITS]; bits; bits &= bits - 1)
            scan_card(table->start + ((first + lowest_bit(bits)) << card_tables.shift), limit);
}

/* A task is one bucket of one region's set. */
static void scan_bucket(uint64_t number)
{
    uint64_t buckets = remembered_set_buckets();
    const struct remembered_set *set = remembered_set_of(regions.collection_set[number / buckets]);
    for (const struct source_table *table = set->buckets[number % buckets]; table; table = table->next)
        scan_source(table);
}

/* Each worker takes a different part of every set. */
static void scan_roots_and_sets(uint64_t member)
{
    visit_roots(member, follow_root);
    uint64_t buckets = remembered_set_buckets();
    for (uint64_t i = 0; i < regions.chosen_count; i++) {
        if (!remembered_set_of(regions.collection_set[i])->card_count)
            continue;
        for (uint64_t bucket = (member + i) % heap.workers; bucket < buckets; bucket += heap.workers)
            scan_bucket(i * buckets + bucket);
    }
}

ALWAYS_INLINE void evacuate_object(uint64_t object)
{
    forward(object);
}

/* This comes before any young object is copied. What was old already counts as copied, not as tenured. */
static void evacuate_if_old(uint64_t number)
{
    const struct region *region = regions.collection_set[number];
    if (region->kind != REGION_OLD)
        return;
    visit_live_objects(region, region->top, evacuate_object);
    uint64_t *copied_bytes = current_thread->gc.copied_bytes;
    copied_bytes[TO_YOUNG] += copied_bytes[TO_OLD];
    copied_bytes[TO_OLD] = 0;
}

static void copy_closure(uint64_t member)
{
    (void)member;
    drain((struct closure){.pool = &copying_work, .visit = follow_in_copy});
}

/* Cards are scanned only in what was there before the pause, and will be after it. */
static void set_scan_limits(void)
{
    for (struct region *region = regions.table; region < regions.table + regions.ever_used; region++)
        region->limit = region->kind == REGION_OLD && !is_chosen(region->bottom) ? region->top : region->bottom;
}

/* Numbers come round again, so all are forgotten before they do. */
static void number_the_pause(void)
{
    if (++pause.number)
        return;
    pause.number = 1;
    forget_scanned_cards();
}

static void add_up(struct pause_record *record)
{
    for (struct thread *thread = thread_table; thread < thread_table + thread_limit; thread++) {
        record->remembered_cards += thread->gc.cards_scanned;
        record->copied_bytes += thread->gc.copied_bytes[TO_YOUNG] + thread->gc.copied_bytes[TO_OLD];
        thread->gc.cards_scanned = 0;
    }
    host_count(GUEST_COUNTER_CARDS_SCANNED, record->remembered_cards);
}

void evacuate_through_remembered_sets(bool marks, struct pause_record *record)
{
    host_phase(GUEST_COUNTER_PHASE_EVACUATE);
    pause.marks = marks;
    number_the_pause();
    set_scan_limits();
    uint64_t start = current_cycle();
    if (record->old_live_bytes)
        run_tasks(evacuate_if_old, regions.chosen_count);

    host_phase(GUEST_COUNTER_PHASE_UPDATE);
    uint64_t scan_start = current_cycle();
    run_job(scan_roots_and_sets);
    record->scan_cycles = current_cycle() - scan_start;

    host_phase(GUEST_COUNTER_PHASE_EVACUATE);
    run_job(copy_closure);
    work_reset(&copying_work);
    record->copy_cycles = current_cycle() - start - record->scan_cycles;
    add_up(record);
}
