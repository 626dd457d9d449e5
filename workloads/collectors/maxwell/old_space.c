/*
 * Old space: OIDs and their storage, and large objects. All that heap.size leaves beyond new space is one budget, which
 * also pays for the object table, the side tables and the logs.
 */
#include "maxwell.h"

SETTING(heap_bytes, "heap.size");

enum {
    BATCH_OIDS = BITMAP_WORD_BITS,
    /* Each OID has a table entry, a bit in the free set and a bit in the remembered set. */
    BATCH_COST_BYTES = BATCH_OIDS * ENTRY_BYTES + 2 * WORD_BYTES,
    /* The share of old space that is kept for logs, which cannot be refused. */
    LOG_MARGIN_DIVISOR = 32,
};

struct budget old_budget;
struct large_space large_objects;
struct hole_space old_storage;

/* The table only grows. Its free entries are reused lowest first. */
static struct {
    struct mutex mutex;
    struct number_set free;
    uint64_t limit;
} oids OWN_LINE;

static uint64_t large_marks;
static volatile uint64_t large_grants;

void old_space_init(void)
{
    uint64_t new_bytes = 2 * layout.semi_bytes;
    uint64_t old_bytes = heap_bytes.value - new_bytes;
    old_budget.limit_bytes =
        excess(old_bytes - old_bytes / LOG_MARGIN_DIVISOR, new_bytes / MAP_UNIT_BYTES * WORD_BYTES);
    host_metadata(METADATA_OTHER, new_bytes / MAP_UNIT_BYTES * WORD_BYTES);
    large_space_init(&large_objects, &old_budget, 2 * WORD_BYTES); /* a word of the reference map and one of marks */
    hole_space_init(&old_storage, &old_budget, 0);
    chunks_init(&old_budget);

    uint64_t oid_capacity = old_budget.limit_bytes / BATCH_COST_BYTES * BATCH_OIDS;
    number_set_init(&oids.free, oid_capacity);
    remembered_set_init(oid_capacity);
    large_marks = (uint64_t)reserve_metadata(large_objects.units * WORD_BYTES);
    gcu_write(0, GCU_TABLE_BASE, (uint64_t)reserve_metadata(oid_capacity * ENTRY_BYTES));
    gcu_write(0, GCU_LARGE_BASE, large_objects.base);
    gcu_write(0, GCU_LARGE_BYTES, large_objects.units * LARGE_UNIT_BYTES);
    gcu_write(0, GCU_LARGE_MARKS, large_marks);
}

/* Software marking has one more bit for each OID. */
static uint64_t batch_cost_bytes(void)
{
    return BATCH_COST_BYTES + (layout.marks_in_software ? WORD_BYTES : 0);
}

static bool refill_oids(struct oid_batch *batch)
{
    mutex_lock(&oids.mutex);
    uint64_t lowest = number_set_lowest(&oids.free);
    if (lowest != NO_NUMBER) {
        uint64_t first = round_down(lowest, BATCH_OIDS);
        *batch = (struct oid_batch){first, number_set_remove_word(&oids.free, first, UINT64_MAX)};
    } else if (budget_take(&old_budget, batch_cost_bytes(), 0)) {
        *batch = (struct oid_batch){oids.limit, UINT64_MAX};
        oids.limit += BATCH_OIDS;
        host_metadata(METADATA_OTHER, BATCH_COST_BYTES);
    }
    mutex_unlock(&oids.mutex);
    return batch->bits != 0;
}

static uint64_t take_oid(struct oid_batch *batch)
{
    uint64_t oid = batch->first + lowest_bit(batch->bits);
    batch->bits &= batch->bits - 1;
    return oid;
}

uint64_t allocate_oid(uint64_t header)
{
    struct collector_thread *gc = &current_thread->gc;
    if (unlikely(!gc->oids.bits) && !refill_oids(&gc->oids))
        return 0;
    uint64_t start = hole_allocate(&old_storage, &gc->storage, header_object_bytes(header));
    if (!start)
        return 0;
    uint64_t object = oid_reference(take_oid(&gc->oids));
    gcu_allocate(object, entry_make(start, header_references(header), header_scalar_words(header)));
    /* Block-init spares fetching the zeroes that the GC unit has just written. */
    int64_t end = layout.zeroes_by_stores ? INT64_MIN : (int64_t)(header_scalar_words(header) + 1) * WORD_BYTES;
    for (int64_t offset = first_line_offset(header_references(header)); offset < end; offset += LINE_BYTES)
        block_init(object, offset);
    return object;
}

uint64_t oid_limit(void)
{
    return oids.limit;
}

void old_space_retire_allocators(void)
{
    struct collector_thread *gc = &current_thread->gc;
    hole_allocator_retire(&old_storage, &gc->storage);
    number_set_add_word(&oids.free, gc->oids.first, gc->oids.bits);
    gc->oids.bits = 0;
}

/* Objects made together mostly die together, so neighbours are freed as one. */
void free_dead_objects(const uint64_t *records, uint64_t count)
{
    struct oid_batch batch = {.first = round_down(reference_oid(records[0]), BATCH_OIDS)};
    struct buffer run = {entry_storage(records[1]), entry_storage(records[1])};
    uint64_t freed_bytes = 0;
    for (const uint64_t *record = records; record < records + 2 * count; record += 2) {
        uint64_t oid = reference_oid(record[0]);
        if (oid - batch.first >= BATCH_OIDS) {
            number_set_add_word(&oids.free, batch.first, batch.bits);
            batch = (struct oid_batch){.first = round_down(oid, BATCH_OIDS)};
        }
        batch.bits |= bit_in_word(oid);
        uint64_t start = entry_storage(record[1]);
        if (start != run.limit || (start % PAGE_BYTES == 0 && record != records)) {
            hole_free(&old_storage, run.top, run.limit - run.top);
            freed_bytes += run.limit - run.top;
            run.top = start;
        }
        run.limit = start + entry_object_bytes(record[1]);
    }
    number_set_add_word(&oids.free, batch.first, batch.bits);
    hole_free(&old_storage, run.top, run.limit - run.top);
    freed_bytes += run.limit - run.top;
    hole_count_freed(&old_storage, freed_bytes);
    host_count(GUEST_COUNTER_OLD_BYTES_FREED, freed_bytes);
}

uint64_t large_mark_address(uint64_t object)
{
    return large_marks + (object - large_objects.base) / LARGE_UNIT_BYTES * WORD_BYTES;
}

static uint64_t reserve_large(uint64_t bytes)
{
    if (large_cost(&large_objects, bytes) > old_budget.limit_bytes)
        host_fail(FAILURE_OUT_OF_MEMORY, "an object is larger than all of old space; raise heap.size");
    struct stall state = {0};
    for (;;) {
        uint64_t progress_seen = collector_progress;
        uint64_t held_bytes = old_bytes_held_for_copies;
        uint64_t start = large_reserve(&large_objects, bytes, held_bytes);
        if (start)
            return start;
        stall(&state, progress_seen, large_grants, !held_bytes, true);
    }
}

/* Lines and mark both take the thread's colour, with no safepoint between, and it is in the list before it is used. */
uint64_t allocate_large(uint64_t header)
{
    uint64_t bytes = large_bytes_for(header);
    uint64_t start = reserve_large(bytes);
    word_add(&large_grants, 1);
    note_allocation(bytes);
    request_old_cycle_if_due();

    zero_units(start, start + bytes);
    uint64_t object = large_object_at(start, header);
    bitmap_fill((uint64_t *)map_word(start), sizeof(struct large_link) / WORD_BYTES, header_references(header), true);
    raw_store(object, 0, header);
    uncached_store(large_mark_address(object),
                   current_thread->gc.strand_bits & STRAND_OGC_CLEAN ? ENTRY_MARKED | ENTRY_DONE : 0);
    probe(PROBE_ALLOCATE, object, header);
    large_publish(&large_objects, start, bytes, object);
    return opaque(object);
}
