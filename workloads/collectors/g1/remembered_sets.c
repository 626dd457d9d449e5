/* Any worker may add to a set at any time. Entries are never removed singly, so some are stale; all go with the region.
 */
#include "g1.h"

SETTING(region_size, "collector.region_size");

enum {
    REGION_BYTES_PER_BUCKET = 4096,
    MAX_BUCKETS = 256,
};

static struct {
    uint8_t *sets;
    uint64_t buckets, set_bytes;
    uint64_t card_words, table_bytes;
} shape;

static struct {
    struct mutex mutex;
    struct source_table *free;
    uint64_t top, limit;
} tables OWN_LINE;

uint64_t remembered_sets_plan(void)
{
    uint64_t region_bytes = region_size.value;
    shape.buckets = least(MAX_BUCKETS, region_bytes / REGION_BYTES_PER_BUCKET);
    shape.set_bytes = sizeof(struct remembered_set) + shape.buckets * sizeof(struct source_table *);
    shape.card_words = round_up(region_bytes / card_size_bytes(), BITMAP_WORD_BITS) / BITMAP_WORD_BITS;
    shape.table_bytes = sizeof(struct source_table) + shape.card_words * WORD_BYTES;
    return round_up(shape.set_bytes * 1000, region_bytes) / region_bytes;
}

void remembered_sets_init(void)
{
    shape.sets = reserve_metadata((regions.span_bytes >> regions.shift) * shape.set_bytes);
    uint64_t bytes = heap_budget.limit_bytes / 2 + (UINT64_C(1) << 30);
    tables.top = (uint64_t)reserve_metadata(bytes);
    tables.limit = tables.top + bytes;
}

struct remembered_set *remembered_set_of(const struct region *region)
{
    return (struct remembered_set *)(shape.sets + ((region->bottom - regions.base) >> regions.shift) * shape.set_bytes);
}

uint64_t remembered_set_buckets(void)
{
    return shape.buckets;
}

/* Needs the mutex. A set cannot refuse an entry, so what it takes comes out of the room for regions. */
static struct source_table *new_table(uint64_t start)
{
    struct source_table *table = tables.free;
    if (table) {
        tables.free = table->next;
        for (uint64_t i = 0; i < shape.card_words; i++)
            table->cards[i] = 0;
    } else {
        table = (struct source_table *)tables.top;
        tables.top += shape.table_bytes;
        if (tables.top > tables.limit)
            host_fail(FAILURE_OUT_OF_MEMORY, "remembered sets have outgrown the heap; raise collector.region_size");
    }
    budget_force(&heap_budget, shape.table_bytes);
    host_metadata(METADATA_REMEMBERED_SETS, shape.table_bytes);
    table->start = start;
    return table;
}

ALWAYS_INLINE struct source_table *find_table(struct source_table *table, uint64_t start)
{
    while (table && table->start != start)
        table = table->next;
    return table;
}

static struct source_table *add_table(struct source_table *volatile *bucket, uint64_t start)
{
    mutex_lock(&tables.mutex);
    struct source_table *table = find_table(*bucket, start);
    if (!table) {
        table = new_table(start);
        table->next = *bucket;
        compiler_barrier();
        *bucket = table;
    }
    mutex_unlock(&tables.mutex);
    return table;
}

/* A dead object's slot may point into a free region. */
void remember_slowly(uint64_t slot, uint64_t reference)
{
    const struct region *target = region_of(reference);
    if (target->kind == REGION_FREE)
        return;
    struct remembered_set *set = remembered_set_of(target);
    struct source_table *volatile *bucket = &set->buckets[slot >> regions.shift & (shape.buckets - 1)];
    uint64_t start = slot & -regions.region_bytes;
    struct source_table *table = find_table(*bucket, start);
    if (unlikely(!table))
        table = add_table(bucket, start);
    uint64_t card = (slot - start) >> card_tables.shift;
    volatile uint64_t *word = &table->cards[card / BITMAP_WORD_BITS];
    if (!(*word & bit_in_word(card)) && !(word_or(word, bit_in_word(card)) & bit_in_word(card)))
        word_add(&set->card_count, 1);
}

/* In a pause, by the coordinator. */
void remembered_set_clear(const struct region *region)
{
    struct remembered_set *set = remembered_set_of(region);
    uint64_t bytes = 0;
    for (uint64_t i = 0; set->card_count && i < shape.buckets; i++) {
        for (struct source_table *table; (table = set->buckets[i]); bytes += shape.table_bytes) {
            set->buckets[i] = table->next;
            table->next = tables.free;
            tables.free = table;
        }
    }
    set->card_count = 0;
    budget_refund(&heap_budget, bytes);
    host_metadata(METADATA_REMEMBERED_SETS, -bytes);
}
