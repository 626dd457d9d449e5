/* The heap's layout, and when each kind of collection runs. Old space is collected only when it is nearly full. */
#include "generational.h"

SETTING(new_bytes, "heap.new_size");
SETTING(tenure_age, "collector.tenure_age");

struct generations generations OWN_LINE;
struct hole_space old_storage;
struct work_pool tracing_work;

static uint64_t allocation_limit;
static uint64_t expected_tenuring_bytes;
static uint64_t held_bytes; /* of old space, from large objects, for survivors */
static bool is_crowded;

/* To-space must take all survivors that old space might not, with what copying wastes. */
static uint64_t worst_waste_bytes(void)
{
    return generations.semi_bytes / 5 + heap.workers * MAX_PLAB_BYTES;
}

/* Old space can cover for that waste, and so let all of a semi-space be used; but not when memory may be short. */
static void set_allocation_limit(bool may_hold_old_space)
{
    uint64_t tenurable_bytes = excess(budget_free_bytes(&heap_budget), 2 * heap.workers * PAGE_BYTES) / 2;
    uint64_t covered_bytes = may_hold_old_space ? least(worst_waste_bytes(), tenurable_bytes) : 0;
    held_bytes = covered_bytes ? 2 * (covered_bytes + heap.workers * PAGE_BYTES) : 0;
    uint64_t usable_bytes = excess(generations.semi_bytes, worst_waste_bytes() - covered_bytes);
    allocation_limit = generations.from_base + round_down(usable_bytes, BUFFER_UNIT_BYTES);
}

static void init(void)
{
    heap.has_young_cycles = true;
    generations.has_block_init = !zeroing_is_by_stores();
    heap.small_limit_bytes = SMALL_OBJECT_MAX_BYTES;
    generations.semi_bytes = new_bytes.value / 2;
    generations.new_base = generations.from_base = generations.from_top = reserve_heap(new_bytes.value);
    generations.to_base = generations.new_base + generations.semi_bytes;
    size_buffers(generations.semi_bytes, UINT64_MAX);

    /* Every word has a mark bit and a share of a card, and an old one a bit of the reference map. */
    uint64_t unit_side_bytes = LARGE_UNIT_BYTES / card_size_bytes() + WORD_BYTES;
    uint64_t new_side_bytes = new_bytes.value / LARGE_UNIT_BYTES * unit_side_bytes;
    host_metadata(METADATA_OTHER, new_side_bytes);
    heap_budget.limit_bytes = excess(heap_usable_bytes(), new_bytes.value + new_side_bytes);
    large_space_init(&large_objects, &heap_budget, unit_side_bytes + WORD_BYTES);
    hole_space_init(&old_storage, &heap_budget, PAGE_BYTES / LARGE_UNIT_BYTES * (unit_side_bytes + WORD_BYTES));
    reserve_heap(1 << 20); /* so that the tables reach past the last whole task of pages */
    generations.marks = mark_bitmap_make();
    cards_init();
    work_pool_init(&tracing_work, heap.strands, heap.workers);
    set_allocation_limit(true);
}

static struct buffer take_tlab(uint64_t least_bytes, uint64_t most_bytes)
{
    return bump_shared_buffer(&generations.from_top, allocation_limit, least_bytes, most_bytes);
}

static uint64_t spare_bytes(void)
{
    return held_bytes;
}

static void placed_large(uint64_t start, uint64_t bytes, uint64_t object)
{
    (void)bytes;
    uint64_t references = (object - start - sizeof(struct large_link)) / WORD_BYTES;
    bitmap_fill((uint64_t *)map_word(start), sizeof(struct large_link) / WORD_BYTES, references, true);
}

/* Small holes may not fit what comes, so only half of them count. */
static bool old_space_is_short(void)
{
    uint64_t room_bytes = budget_free_bytes(&heap_budget) + old_storage.hole_bytes / 2;
    return generations.tenuring_failed || room_bytes < expected_tenuring_bytes;
}

/* A thorough collection empties new space. Otherwise survivors are tenured early only if they fill half of it. */
static void collect_young(bool is_thorough)
{
    work_on(COLLECTION_YOUNG);
    generations.tenure_age = is_thorough || is_crowded ? 0 : tenure_age.value;
    uint64_t tenured_bytes = scavenge();
    uint64_t survivor_bytes = generations.from_top - generations.from_base;
    is_crowded = survivor_bytes > generations.semi_bytes / 2;
    expected_tenuring_bytes = most(tenured_bytes, survivor_bytes);
    set_allocation_limit(!is_thorough);
}

/* Old space goes first, so that its dead objects keep nothing young alive and leave room for what is tenured. */
static bool step(void)
{
    if (!cycle_is_wanted(COLLECTION_YOUNG) && !cycle_is_wanted(COLLECTION_OLD))
        return false;
    work_on(COLLECTION_YOUNG);
    cycle_begins(COLLECTION_YOUNG);
    pause_begin();
    bool is_thorough = false;
    bool includes_old = cycle_is_wanted(COLLECTION_OLD) || old_space_is_short();
    if (includes_old) {
        work_on(COLLECTION_OLD);
        is_thorough = cycle_begins(COLLECTION_OLD);
        mark_and_sweep();
    }
    collect_young(is_thorough);
    cycle_ends(COLLECTION_YOUNG);
    if (includes_old)
        old_cycle_ends();
    pause_end();
    return true;
}

SOFTWARE_COLLECTOR(.init = init, .step = step, .take_tlab = take_tlab, .spare_bytes = spare_bytes,
                   .placed_large = placed_large, .remedies = {YOUNG_CYCLE, YOUNG_CYCLE, OLD_CYCLE, THOROUGH_CYCLE});
