/* Bitmaps, the hole space and the large-object space, mostly against plain arrays. */
#include "tests/support/guest/scenario.h"
#include "workloads/spaces/hole_space.h"
#include "workloads/spaces/large_space.h"

enum {
    BITS = 200,
    PAGES = 8,
    PAGE_COST_BYTES = PAGE_BYTES + sizeof(struct page),
    MAX_BLOCKS = PAGES * PAGE_WORDS,
};

static uint64_t random = 1;
static struct budget budget;

static uint64_t plain_find_run(const bool *bits, uint64_t from, uint64_t end, uint64_t count, bool value)
{
    for (uint64_t run = 0; from < end; from++) {
        run = bits[from] == value ? run + 1 : 0;
        if (run == count)
            return from + 1 - count;
    }
    return end;
}

SCENARIO(bitmaps_match_an_array)
{
    static bool bits[BITS];
    uint64_t *bitmap = reserve_metadata(bitmap_bytes(BITS));
    for (uint64_t round = 0; round < 1000; round++) {
        uint64_t first = round % 4 ? draw(&random, BITS) : BITMAP_WORD_BITS * draw(&random, 3);
        uint64_t count = round % 8 ? draw(&random, BITS - first + 1) : BITMAP_WORD_BITS;
        bool value = draw(&random, 2);
        bitmap_fill(bitmap, first, count, value);
        for (uint64_t i = 0; i < BITS; i++) {
            bits[i] = i - first < count ? value : bits[i];
            EXPECT(bits[i] == !!(bitmap[i / BITMAP_WORD_BITS] & bit_in_word(i)));
        }
        uint64_t end = draw(&random, BITS + 1);
        uint64_t from = draw(&random, end + 1);
        count = 1 + draw(&random, 80);
        value = draw(&random, 2);
        EXPECT(bitmap_find(bitmap, from, end, value) == plain_find_run(bits, from, end, 1, value));
        EXPECT(bitmap_find_run(bitmap, from, end, count, value) == plain_find_run(bits, from, end, count, value));
    }
    return 0;
}

SCENARIO(a_number_set_gives_its_lowest)
{
    static bool members[BITS];
    struct number_set set;
    number_set_init(&set, BITS);
    for (uint64_t round = 0; round < 2000; round++) {
        uint64_t number = draw(&random, BITS);
        if (draw(&random, 2)) {
            members[number] = draw(&random, 8);
            (members[number] ? number_set_add : number_set_remove)(&set, number);
            continue;
        }
        uint64_t lowest = plain_find_run(members, 0, BITS, 1, true);
        EXPECT(number_set_take(&set) == (lowest == BITS ? NO_NUMBER : lowest));
        if (lowest != BITS)
            members[lowest] = false;
    }
    return 0;
}

/* A mutator may wait for the search. Reading every word of this gap would take millions of cycles. */
SCENARIO(a_number_set_skips_long_gaps)
{
    static const uint64_t numbers[] = {5, 4095, 4096, 262144, (1 << 24) - 1};
    struct number_set set;
    number_set_init(&set, 1 << 24);
    for (size_t i = sizeof numbers / sizeof *numbers; i-- > 0;)
        number_set_add(&set, numbers[i]);
    uint64_t start_cycle = clock_cycles();
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
        EXPECT(!number_set_is_empty(&set) && number_set_take(&set) == numbers[i]);
    EXPECT(number_set_is_empty(&set) && number_set_take(&set) == NO_NUMBER);
    EXPECT(clock_cycles() - start_cycle < 10000);
    return 0;
}

/* Rank 0 takes what the others add, so that words keep going from empty to not and back. */
static uint64_t add_or_take(const struct workload *workload, const struct crew *everyone)
{
    static struct number_set set;
    static volatile uint64_t finished;
    uint64_t adders = workload->threads - 1;
    uint64_t each = 1500;
    if (everyone->rank == 0)
        number_set_init(&set, 1 << 16);
    crew_meet(everyone);
    uint64_t sum = 0;
    if (everyone->rank != 0) {
        for (uint64_t i = 0; i < each; i++) {
            uint64_t number = (i * adders + everyone->rank) * 13;
            sleep_until(clock_cycles() + scramble(number) % 2000);
            number_set_add(&set, number);
            sum += scramble(number);
        }
        word_add(&finished, 1);
        return sum;
    }
    while (finished < adders || !number_set_is_empty(&set)) {
        uint64_t number = number_set_take(&set);
        sum -= number == NO_NUMBER ? 0 : scramble(number);
    }
    return sum;
}

SCENARIO(a_number_set_loses_no_concurrent_addition)
{
    EXPECT(crew_run(workload, add_or_take) == 0);
    return 0;
}

static struct hole_space holes;
static struct hole_allocator allocators[2];
static bool word_is_used[MAX_BLOCKS];
static uint64_t block_count;
static struct {
    uint64_t start, bytes;
} blocks[MAX_BLOCKS];

static void open_holes(void)
{
    budget.limit_bytes = (uint64_t)PAGES * PAGE_COST_BYTES;
    hole_space_init(&holes, &budget, 0);
}

static void set_used(uint64_t start, uint64_t bytes, bool is_used)
{
    uint64_t first = (start - holes.base) / WORD_BYTES;
    for (uint64_t word = first; word < first + bytes / WORD_BYTES; word++) {
        EXPECT(word < MAX_BLOCKS && word_is_used[word] != is_used);
        word_is_used[word] = is_used;
    }
}

static bool take_block(struct hole_allocator *allocator, uint64_t bytes)
{
    uint64_t start = hole_allocate(&holes, allocator, bytes);
    if (!start)
        return false;
    set_used(start, bytes, true);
    blocks[block_count].start = start;
    blocks[block_count++].bytes = bytes;
    return true;
}

static void free_block(uint64_t index)
{
    set_used(blocks[index].start, blocks[index].bytes, false);
    hole_free(&holes, blocks[index].start, blocks[index].bytes);
    blocks[index] = blocks[--block_count];
}

static uint64_t take_all(uint64_t bytes)
{
    uint64_t count = 0;
    while (take_block(allocators, bytes))
        count++;
    return count;
}

SCENARIO(holes_never_overlap_and_all_come_back)
{
    open_holes();
    for (uint64_t round = 0; round < 12; round++) {
        for (uint64_t refusals = 0; refusals < 4;) {
            uint64_t words = 1 + draw(&random, draw(&random, 8) ? 12 : SMALL_OBJECT_MAX_BYTES / WORD_BYTES);
            refusals += !take_block(&allocators[draw(&random, 2)], words * WORD_BYTES);
        }
        EXPECT(budget.used_bytes == budget.limit_bytes);
        for (uint64_t kept = draw(&random, block_count); block_count > kept;)
            free_block(draw(&random, block_count));
        if (round % 3 == 0)
            hole_allocator_retire(&holes, &allocators[round % 2]);
    }
    while (block_count)
        free_block(0);
    hole_allocator_retire(&holes, &allocators[0]);
    hole_allocator_retire(&holes, &allocators[1]);
    EXPECT(budget.used_bytes == 0);
    EXPECT(take_all(SMALL_OBJECT_MAX_BYTES) == PAGES * PAGE_BYTES / SMALL_OBJECT_MAX_BYTES);
    return 0;
}

/* Fills the space with lines, and frees two of every four. Returns how many pairs that is. */
static uint64_t leave_holes_of_two_lines(void)
{
    open_holes();
    uint64_t count = take_all(LINE_BYTES);
    EXPECT(count == PAGES * PAGE_BYTES / LINE_BYTES);
    for (uint64_t i = count; i-- > 0;)
        if (i % 4 < 2)
            free_block(i);
    return count / 4;
}

SCENARIO(freed_neighbours_coalesce)
{
    uint64_t pairs = leave_holes_of_two_lines();
    EXPECT(take_all(UINT64_C(2) * LINE_BYTES) == pairs);
    return 0;
}

SCENARIO(holes_outlast_a_request_that_fits_none)
{
    for (uint64_t pairs = leave_holes_of_two_lines(); pairs; pairs--) {
        EXPECT(!take_block(allocators, UINT64_C(3) * LINE_BYTES));
        EXPECT(take_block(allocators, UINT64_C(2) * LINE_BYTES));
    }
    EXPECT(!take_block(allocators, WORD_BYTES));
    return 0;
}

SCENARIO(holes_are_closed_only_while_their_pages_are_evacuated)
{
    uint64_t pairs = leave_holes_of_two_lines();
    for (uint64_t page = 0; page < PAGES; page++)
        EXPECT(hole_choose_page(&holes, page, PAGE_BYTES / 2));
    EXPECT(!take_block(allocators, UINT64_C(2) * LINE_BYTES) && !take_block(allocators, WORD_BYTES));
    hole_end_evacuation(&holes);
    EXPECT(!holes.refused_bytes && take_all(UINT64_C(2) * LINE_BYTES) == pairs);
    return 0;
}

static struct large_space large;
static const uint64_t unit_bytes = LARGE_UNIT_BYTES;
static const uint64_t unit_cost_bytes = LARGE_UNIT_BYTES + 16;
static uint64_t doomed_units;

/* The checker would take a mutator's writes to the links for accesses outside any object. */
static void open_large(void)
{
    activity_enter(ACTIVITY_ALLOCATION);
    budget.limit_bytes = 16 * unit_cost_bytes;
    large_space_init(&large, &budget, unit_cost_bytes - unit_bytes);
}

/* Returns the first unit's number. */
static uint64_t add_large(uint64_t units)
{
    uint64_t start = large_reserve(&large, units * unit_bytes, 0);
    EXPECT(start);
    large_publish(&large, start, units * unit_bytes, large_object_at(start, header_make(0, 1)));
    return (start - large.base) / unit_bytes;
}

static bool is_spared(uint64_t object)
{
    return !(doomed_units >> (object - large.base) / unit_bytes & 1);
}

static uint64_t listed_units(void)
{
    uint64_t units = 0;
    for (const struct large_link *link = large.first; link; link = link->next)
        units |= bit_in_word(((uint64_t)link - large.base) / unit_bytes);
    return units;
}

SCENARIO(large_space_keeps_to_its_budget_and_reuses_gaps)
{
    open_large();
    for (uint64_t i = 0; i < 4; i++)
        EXPECT(add_large(3) == 3 * i);
    EXPECT(!large_reserve(&large, 5 * unit_bytes, 0) && !large_reserve(&large, 4 * unit_bytes, 1));
    EXPECT(budget.used_bytes == 12 * unit_cost_bytes && add_large(4) == 12);

    doomed_units = 1 << 0 | 1 << 6 | 1 << 12; /* the list's last, middle and first */
    EXPECT(large_sweep(&large, is_spared) == 10 * unit_bytes);
    EXPECT(listed_units() == (1 << 3 | 1 << 9) && budget.used_bytes == 6 * unit_cost_bytes);
    EXPECT(add_large(3) == 0 && add_large(7) == 12);

    doomed_units = UINT64_MAX;
    EXPECT(large_sweep(&large, is_spared) == 16 * unit_bytes && !large.first && budget.used_bytes == 0);
    EXPECT(add_large(16) == 0);
    return 0;
}

static bool is_spared_after_an_allocation(uint64_t object)
{
    if (!is_spared(object))
        add_large(1);
    return is_spared(object);
}

SCENARIO(a_sweep_keeps_what_is_allocated_meanwhile)
{
    open_large();
    add_large(1);
    doomed_units = bit_in_word(add_large(1));
    EXPECT(large_sweep(&large, is_spared_after_an_allocation) == unit_bytes);
    EXPECT(listed_units() == (1 << 0 | 1 << 2));
    return 0;
}
