/* The card table, and refinement: reading dirty cards, and adding them to the sets of the regions that they point into.
 */
#include "g1.h"

SETTING(hot_threshold, "collector.hot_card_threshold");

struct card_tables card_tables;

static struct chunk_list hot_cards;
static volatile uint64_t cards_refined OWN_LINE;

static uint8_t *make_table(void)
{
    uint8_t *table = reserve_metadata((reserve_heap(0) - HEAP_BASE) >> card_tables.shift);
    return table - (HEAP_BASE >> card_tables.shift);
}

void card_tables_init(void)
{
    cards_init();
    card_tables.shift = lowest_bit(heap.card_bytes);
    card_tables.leading_scalars = make_table();
    card_tables.hotness = make_table();
    card_tables.scanned_in = make_table();
}

static void fill_bytes(volatile uint8_t *bytes, uint64_t count, uint8_t value)
{
    volatile uint8_t *end = bytes + count;
    for (; bytes < end && (uint64_t)bytes % WORD_BYTES; bytes++)
        *bytes = value;
    for (; bytes + WORD_BYTES <= end; bytes += WORD_BYTES)
        *word_at((uint64_t)bytes) = value * UINT64_C(0x0101010101010101);
    for (; bytes < end; bytes++)
        *bytes = value;
}

uint64_t card_tables_thousandths(void)
{
    return round_up(4 * 1000, card_size_bytes()) / card_size_bytes();
}

void forget_scanned_cards(void)
{
    fill_bytes(card_tables.scanned_in + (regions.base >> card_tables.shift),
               regions.ever_used << regions.shift >> card_tables.shift, 0);
    fill_bytes(card_tables.scanned_in + (large_objects.base >> card_tables.shift),
               large_objects.units_ever_used * LARGE_UNIT_BYTES >> card_tables.shift, 0);
}

void reset_cards(uint64_t start, uint64_t end, enum card_state state)
{
    uint64_t first = start >> card_tables.shift;
    uint64_t count = (end - start) >> card_tables.shift;
    fill_bytes(card_of(start), count, state);
    if (state == CARD_YOUNG)
        return;
    fill_bytes(card_tables.leading_scalars + first, count, 0);
    fill_bytes(card_tables.hotness + first, count, 0);
}

/* The link before the object is passed over as scalars are. */
void cards_of_large_object(uint64_t start, uint64_t bytes, uint64_t object)
{
    reset_cards(start, start + bytes, CARD_CLEAN);
    card_tables.leading_scalars[start >> card_tables.shift] = sizeof(struct large_link) / WORD_BYTES;
    record_crossings(object, header_of(object));
}

/* Sets may still have its cards, which from now on look like scalars throughout. */
void cards_of_dead_large_object(uint64_t object)
{
    uint64_t first = (object - header_references(header_of(object)) * WORD_BYTES) >> card_tables.shift;
    uint64_t count = (object >> card_tables.shift) - first + 1;
    fill_bytes(card_tables.leading_scalars + first, count, (uint8_t)(heap.card_bytes / WORD_BYTES));
}

ALWAYS_INLINE void remember_slot(volatile uint64_t *slot)
{
    remember(slot, *slot);
}

ALWAYS_INLINE uint64_t end_of_objects(uint64_t address)
{
    return in_regions(address) ? region_of(address)->top : UINT64_MAX;
}

/* An entry may be older than its region, so the card's state decides. Returns whether the card must be read. */
ALWAYS_INLINE bool clean_if_dirty(uint64_t address, uint64_t limit)
{
    volatile uint8_t *card = card_of(address);
    if (*card != CARD_DIRTY || address >= limit)
        return false;
    *card = CARD_CLEAN;
    return true;
}

/*
 * A mutator may be making objects in the card, and their words may then be misread; but each store to them comes after
 * the cleaning, and queues the card again.
 */
static void read_cleaned_card(uint64_t address, uint64_t limit)
{
    host_tick(GUEST_COUNTER_CARDS_REFINED);
    visit_card(address, limit, remember_slot);
}

/*
 * Returns how many cards it cleaned, and leaves those at the start of the chunk. A hot card stays Dirty until the next
 * pause, so that the barrier does not queue it again and again.
 */
static uint64_t clean_unless_hot(struct chunk *chunk, struct chunk **own_hot_cards)
{
    uint64_t cleaned = 0;
    for (uint64_t i = 0; i < chunk->count; i++) {
        uint64_t address = chunk->items[i];
        uint8_t *hotness = &card_tables.hotness[address >> card_tables.shift];
        if (*hotness >= hot_threshold.value) {
            host_tick(GUEST_COUNTER_HOT_CARDS);
            chunk_append(own_hot_cards, &hot_cards, address);
        } else {
            ++*hotness;
            if (clean_if_dirty(address, end_of_objects(address)))
                chunk->items[cleaned++] = address;
        }
    }
    return cleaned;
}

/*
 * Without the fence, a mutator could store into a card that had been read, and still find it Dirty. As in HotSpot, a
 * chunk's cards are cleaned together so that one fence serves them all.
 */
static void refine_unless_hot(uint64_t member)
{
    (void)member;
    struct chunk *own_hot_cards = NULL;
    for (struct chunk *chunk; !cycle_is_wanted(COLLECTION_YOUNG) || !heap.has_young_cycles; chunk_free(chunk)) {
        chunk = chunk_list_pop(&card_chunks);
        if (!chunk)
            break;
        uint64_t cleaned = clean_unless_hot(chunk, &own_hot_cards);
        if (cleaned)
            NAMED_FENCE(REFINEMENT);
        for (uint64_t i = 0; i < cleaned; i++)
            read_cleaned_card(chunk->items[i], end_of_objects(chunk->items[i]));
    }
    chunk_close(&own_hot_cards, &hot_cards);
}

void refine_concurrently(void)
{
    host_phase(GUEST_COUNTER_PHASE_CONCURRENT_REFINE);
    card_buffers = 0;
    run_job(refine_unless_hot);
}

/* No fence, since no mutator runs. */
static void refine_list(struct chunk_list *list)
{
    for (struct chunk *chunk; (chunk = chunk_list_pop(list)); chunk_free(chunk)) {
        for (uint64_t i = 0; i < chunk->count; i++) {
            uint64_t address = chunk->items[i];
            uint64_t limit = end_of_objects(address);
            card_tables.hotness[address >> card_tables.shift] /= 2;
            if (clean_if_dirty(address, limit))
                read_cleaned_card(address, limit);
        }
        word_add(&cards_refined, chunk->count);
    }
}

static void refine_everything(uint64_t member)
{
    (void)member;
    refine_list(&card_chunks);
    refine_list(&hot_cards);
}

uint64_t refine_all(void)
{
    host_phase(GUEST_COUNTER_PHASE_REFINE);
    cards_refined = card_buffers = 0;
    if (card_chunks.first || hot_cards.first)
        run_job(refine_everything);
    return cards_refined;
}

ALWAYS_INLINE void rebuild_for_object(uint64_t object)
{
    uint64_t header = header_of(object);
    record_crossings(object, header);
    visit_slots(object, header_references(header), remember_slot);
}

static void rebuild_for_region(uint64_t number)
{
    const struct region *region = &regions.table[number];
    reset_cards(region->bottom, region->bottom + regions.region_bytes, CARD_CLEAN);
    visit_live_objects(region, region->top, rebuild_for_object);
}

static void rebuild_for_large_objects(uint64_t member)
{
    visit_large_slots(large_objects.first, member, remember_slot);
}

void rebuild_remembered_sets(void)
{
    host_phase(GUEST_COUNTER_PHASE_REFINE);
    drop_chunks(&card_chunks);
    drop_chunks(&hot_cards);
    card_buffers = 0;
    for (uint64_t i = 0; i < regions.ever_used; i++)
        remembered_set_clear(&regions.table[i]);
    for (const struct large_link *link = large_objects.first; link; link = link->next)
        fill_bytes(card_of((uint64_t)link), link->bytes >> card_tables.shift, CARD_CLEAN);
    run_tasks(rebuild_for_region, regions.ever_used);
    run_job(rebuild_for_large_objects);
}
