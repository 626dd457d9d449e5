#include "workloads/spaces/regions/regions.h"

SETTING(region_bytes, "collector.region_size");
SETTING(reserve_percent, "collector.reserve");
SETTING(trigger_percent, "collector.occupancy_trigger");

enum {
    /* Compaction keeps a small object's sizes in 13 bits each. */
    MAX_SMALL_BYTES = 32 << 10,
    TWO_BITMAPS_DIVISOR = BITMAP_WORD_BITS / 2,
};

struct regions regions OWN_LINE;
struct region_allocator mutator_regions, copy_regions[DESTINATIONS];
volatile uint64_t bytes_held_for_copies;

static struct {
    struct mutex mutex;
    struct number_set numbers;
} free_regions OWN_LINE;

static const struct region_hooks *hooks;
static uint64_t reserve_bytes;
static volatile uint64_t trigger_bytes;

static uint64_t side_bytes(uint64_t bytes, uint64_t side_thousandths)
{
    return bytes / TWO_BITMAPS_DIVISOR + (bytes * side_thousandths + 999) / 1000;
}

void regions_init(const struct region_hooks *own_hooks, uint64_t side_thousandths)
{
    static const struct region_hooks no_hooks;
    hooks = own_hooks ? own_hooks : &no_hooks;
    heap.young_shares_budget = true;
    heap_budget.limit_bytes = heap_usable_bytes();
    reserve_bytes = heap_budget.limit_bytes * reserve_percent.value / 100;

    uint64_t bytes = regions.region_bytes = region_bytes.value;
    regions.shift = current_thread->gc.region_shift = lowest_bit(bytes);
    regions.cost_bytes = bytes + sizeof(struct region) + side_bytes(bytes, side_thousandths);
    uint64_t count_in_memory = heap_budget.limit_bytes / regions.cost_bytes;
    /* With colours, relocated regions keep their addresses, and the copies of their objects may overdraw. */
    uint64_t count = count_in_memory * (COLLECTOR_HAS_COLOURS ? 4 : 1);
    regions.span_bytes = count * bytes;
    regions.base = reserve_heap(regions.span_bytes); /* the first range, so aligned */
    large_space_init(&large_objects, &heap_budget, side_bytes(LARGE_UNIT_BYTES, side_thousandths));

    regions.table = reserve_metadata(count * sizeof *regions.table);
    regions.collection_set = reserve_metadata(count * sizeof(struct region *));
    uint8_t *chosen = reserve_metadata(((reserve_heap(0) - HEAP_BASE) >> regions.shift) + 1);
    regions.chosen = chosen - (HEAP_BASE >> regions.shift);
    regions.marks = mark_bitmap_make();
    regions.last_marks = mark_bitmap_make();
    number_set_init(&free_regions.numbers, count);
    work_pool_init(&marking_work, heap.strands, heap.workers);

    heap.small_limit_bytes = least(bytes / 4, MAX_SMALL_BYTES);
    size_buffers(count_in_memory * bytes / 4, bytes / 2);
    mutator_regions = copy_regions[TO_OLD] = (struct region_allocator){.kind = REGION_OLD, .region_limit = UINT64_MAX};
    copy_regions[TO_YOUNG].kind = REGION_SURVIVOR;
    reset_trigger(0);
}

/* It has been paid for. */
static struct region *open_region(enum region_kind kind)
{
    mutex_lock(&free_regions.mutex);
    uint64_t number = number_set_take(&free_regions.numbers);
    if (number == NO_NUMBER)
        number = regions.ever_used;
    struct region *region = &regions.table[number];
    region->bottom = regions.base + (number << regions.shift);
    region->top = region->tams = region->last_tams = region->limit = region->bottom;
    region->marked_bytes = region->last_marked_bytes = 0;
    compiler_barrier();
    regions.ever_used = most(regions.ever_used, number + 1);
    mutex_unlock(&free_regions.mutex);
    host_metadata(METADATA_OTHER, regions.cost_bytes - regions.region_bytes);
    region->kind = kind;
    if (hooks->taken)
        hooks->taken(region);
    return region;
}

struct region *region_take(enum region_kind kind, uint64_t spare_bytes)
{
    return budget_take(&heap_budget, regions.cost_bytes, spare_bytes) ? open_region(kind) : NULL;
}

static void empty(struct region *region, enum region_kind kind)
{
    region->kind = kind;
    region->top = region->tams = region->last_tams = region->limit = region->bottom;
    region->marked_bytes = region->last_marked_bytes = 0;
}

static void refund_region(void)
{
    budget_refund(&heap_budget, regions.cost_bytes);
    host_metadata(METADATA_OTHER, regions.region_bytes - regions.cost_bytes);
}

void region_give_up_memory(struct region *region)
{
    empty(region, REGION_RELOCATED);
    refund_region();
}

void region_free(struct region *region)
{
    probe(PROBE_FREE, region->bottom, regions.region_bytes);
    if (hooks->freed)
        hooks->freed(region);
    bool has_memory = region->kind != REGION_RELOCATED;
    empty(region, REGION_FREE);
    mutex_lock(&free_regions.mutex);
    number_set_add(&free_regions.numbers, (uint64_t)(region - regions.table));
    mutex_unlock(&free_regions.mutex);
    if (has_memory)
        refund_region();
}

/* A read barrier can neither wait nor fail. The debt lasts until the next chosen region has been emptied. */
static struct region *overdraw(void)
{
    host_tick(GUEST_COUNTER_REGIONS_OVERDRAWN);
    budget_force(&heap_budget, regions.cost_bytes);
    return open_region(REGION_OLD);
}

static struct buffer take_buffer(struct region_allocator *allocator, uint64_t least_bytes, uint64_t most_bytes,
                                 uint64_t spare_bytes)
{
    struct buffer buffer = {0};
    mutex_lock(&allocator->mutex);
    struct region *region = allocator->current;
    if (!region || region->top + least_bytes > region->bottom + regions.region_bytes) {
        region = allocator->regions_taken < allocator->region_limit ? region_take(allocator->kind, spare_bytes) : NULL;
        if (COLLECTOR_HAS_COLOURS && !region && allocator != &mutator_regions)
            region = overdraw();
        if (region) {
            allocator->current = region;
            allocator->regions_taken++;
        }
    }
    if (region) {
        buffer = (struct buffer){region->top, least(region->top + most_bytes, region->bottom + regions.region_bytes)};
        region->top = buffer.limit;
    }
    mutex_unlock(&allocator->mutex);
    return buffer;
}

/* Compaction needs no reserve, so no run ends for the sake of one. */
uint64_t region_spare_bytes(void)
{
    return most(memory_is_desperately_short() ? 0 : reserve_bytes, bytes_held_for_copies);
}

struct buffer region_take_tlab(uint64_t least_bytes, uint64_t most_bytes)
{
    return take_buffer(&mutator_regions, least_bytes, most_bytes, region_spare_bytes());
}

struct buffer region_take_plab(enum destination destination, uint64_t least_bytes, uint64_t most_bytes)
{
    return take_buffer(&copy_regions[destination], least_bytes, most_bytes, 0);
}

bool region_is_being_filled(const struct region *region)
{
    return region == mutator_regions.current || region == copy_regions[TO_OLD].current;
}

/* Either word may still have the mark of the last object there. */
void region_placed_large(uint64_t start, uint64_t bytes, uint64_t object)
{
    (void)start;
    (void)bytes;
    *mark_word(regions.marks, object) = regions.is_marking ? bit_in_word(object / WORD_BYTES) : 0;
    *mark_word(regions.last_marks, object) = 0;
}

static bool large_object_survives(uint64_t object)
{
    bool survives = is_marked(regions.last_marks, object);
    if (!survives && hooks->large_freed)
        hooks->large_freed(object);
    return survives;
}

void free_what_marking_has_left(void)
{
    if (hooks->marked)
        hooks->marked();
    host_count(GUEST_COUNTER_OLD_BYTES_FREED, large_sweep(&large_objects, large_object_survives));
}

/* When more is live than the trigger allows, a cycle still waits until a quarter of the room has been used. */
void reset_trigger(uint64_t young_bytes)
{
    uint64_t used_bytes = excess(heap_budget.used_bytes, young_bytes);
    uint64_t room_bytes = excess(heap_budget.limit_bytes - reserve_bytes, used_bytes);
    uint64_t least_bytes = used_bytes ? used_bytes + room_bytes / 4 : 0;
    trigger_bytes = most(heap_budget.limit_bytes * trigger_percent.value / 100, least_bytes);
}

void request_cycle_if_due(uint64_t young_bytes)
{
    if (excess(heap_budget.used_bytes, young_bytes) >= trigger_bytes && !cycle_is_running(COLLECTION_OLD))
        request_cycle(COLLECTION_OLD);
}

struct buffer region_take_tlab_and_trigger(uint64_t least_bytes, uint64_t most_bytes)
{
    struct buffer tlab = region_take_tlab(least_bytes, most_bytes);
    if (tlab.top && tlab.top % regions.region_bytes == 0)
        request_cycle_if_due(0);
    return tlab;
}

void region_placed_large_and_trigger(uint64_t start, uint64_t bytes, uint64_t object)
{
    region_placed_large(start, bytes, object);
    request_cycle_if_due(0);
}

#define MAP(field, value)                                                                          \
    __asm__ volatile(".pushsection " REGION_MAP_SECTION ", \"R\"; .org %0; .xword %1; .popsection" \
                     :                                                                             \
                     : "i"(offsetof(struct region_map, field)), "i"(value))

/* Never called: the linker drops the function, and keeps the section that it writes for the host. */
__attribute__((used)) static void map_regions(void)
{
    MAP(base, &regions.base);
    MAP(span_bytes, &regions.span_bytes);
    MAP(region_bytes, &regions.region_bytes);
    MAP(cost_bytes, &regions.cost_bytes);
    MAP(table, &regions.table);
    MAP(ever_used, &regions.ever_used);
    MAP(chosen, &regions.chosen);
    MAP(collection_set, &regions.collection_set);
    MAP(chosen_count, &regions.chosen_count);
    MAP(free_top_level, &free_regions.numbers.top);
    MAP(free_levels, free_regions.numbers.levels);
    MAP(free_mutex, &free_regions.mutex);
    MAP(mutators_mutex, &mutator_regions.mutex);
    MAP(budget_used_bytes, &heap_budget.used_bytes);
    MAP(row_bytes, sizeof(struct region));
    MAP(bottom, offsetof(struct region, bottom));
    MAP(top, offsetof(struct region, top));
    MAP(tams, offsetof(struct region, tams));
    MAP(last_tams, offsetof(struct region, last_tams));
    MAP(last_marked_bytes, offsetof(struct region, last_marked_bytes));
    MAP(kind, offsetof(struct region, kind));
}
