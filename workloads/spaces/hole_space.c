#include "workloads/spaces/hole_space.h"

#include "workloads/runtime/host.h"

enum {
    /* A page with less free than this is not worth searching. */
    REUSABLE_WORDS = PAGE_WORDS / 16,
    /* A bigger object that fits no hole in the present page does not use up another to look for one. */
    SEARCHING_BYTES = 128,
};

void hole_space_init(struct hole_space *space, struct budget *budget, uint64_t side_bytes)
{
    space->page_cost_bytes = PAGE_BYTES + sizeof(struct page) + side_bytes;
    uint64_t pages = budget->limit_bytes / space->page_cost_bytes;
    space->budget = budget;
    space->base = round_up(reserve_heap((pages + 1) * PAGE_BYTES), PAGE_BYTES);
    space->pages = reserve_metadata(pages * sizeof *space->pages);
    number_set_init(&space->empty, pages);
    number_set_init(&space->reusable, pages);
    number_set_init(&space->evacuating, pages);
}

/* Needs the mutex. Words that an allocator passed over do not make a page reusable, or it would get them again. */
static void file_page(struct hole_space *space, uint64_t number, bool has_new_words)
{
    struct page *page = &space->pages[number];
    if (page->free_words == PAGE_WORDS) {
        page->free_words = 0;
        for (unsigned i = 0; i < PAGE_BITMAP_WORDS; i++)
            page->free_bits[i] = 0;
        number_set_remove(&space->reusable, number);
        number_set_remove(&space->evacuating, number);
        space->page_bytes -= PAGE_BYTES;
        host_metadata(METADATA_OTHER, PAGE_BYTES - space->page_cost_bytes);
        word_add(&space->hole_bytes, -(uint64_t)PAGE_BYTES);
        number_set_add(&space->empty, number);
        budget_refund(space->budget, space->page_cost_bytes);
    } else if (has_new_words && (int64_t)page->free_words >= REUSABLE_WORDS &&
               !number_set_has(&space->evacuating, number)) {
        number_set_add(&space->reusable, number);
    }
}

/* Bits first, so that the count never promises more than they hold. Returns the count. */
static int64_t add_free_words(struct page *page, uint64_t start, uint64_t bytes)
{
    bitmap_set_atomically(page->free_bits, start % PAGE_BYTES / WORD_BYTES, bytes / WORD_BYTES);
    return (int64_t)(word_add(&page->free_words, bytes / WORD_BYTES) + bytes / WORD_BYTES);
}

void hole_free(struct hole_space *space, uint64_t start, uint64_t bytes)
{
    uint64_t number = (start - space->base) / PAGE_BYTES;
    int64_t free_words = add_free_words(&space->pages[number], start, bytes);
    if (space->refused_bytes)
        space->refused_bytes = 0;
    bool is_filed = number_set_has(&space->reusable, number) || number_set_has(&space->evacuating, number);
    if (free_words == PAGE_WORDS || (free_words >= REUSABLE_WORDS && !is_filed)) {
        mutex_lock(&space->mutex);
        file_page(space, number, true);
        mutex_unlock(&space->mutex);
    }
}

uint64_t hole_keep_only(struct hole_space *space, uint64_t number, const volatile uint64_t *live_bits)
{
    struct page *page = &space->pages[number];
    uint64_t free_words = 0;
    for (unsigned i = 0; i < PAGE_BITMAP_WORDS; i++)
        free_words += population_count(page->free_bits[i] = ~live_bits[i]);
    uint64_t freed_bytes = (free_words - page->free_words) * WORD_BYTES;
    page->free_words = free_words;
    if (free_words >= REUSABLE_WORDS) {
        mutex_lock(&space->mutex);
        space->refused_bytes = 0;
        file_page(space, number, true);
        mutex_unlock(&space->mutex);
    }
    return freed_bytes;
}

void hole_count_freed(struct hole_space *space, uint64_t bytes)
{
    word_add(&space->hole_bytes, bytes);
}

bool hole_choose_page(struct hole_space *space, uint64_t number, uint64_t least_free_bytes)
{
    mutex_lock(&space->mutex);
    bool is_chosen = space->pages[number].free_words * WORD_BYTES >= least_free_bytes;
    if (is_chosen) {
        number_set_remove(&space->reusable, number);
        number_set_add(&space->evacuating, number);
    }
    file_page(space, number, true);
    mutex_unlock(&space->mutex);
    return is_chosen;
}

void hole_end_evacuation(struct hole_space *space)
{
    mutex_lock(&space->mutex);
    for (uint64_t number; (number = number_set_take(&space->evacuating)) != NO_NUMBER;)
        file_page(space, number, true);
    space->refused_bytes = 0; /* a search since they were chosen did not see their holes */
    mutex_unlock(&space->mutex);
}

/* Returns the index in the page from which the search for holes goes on. */
static uint64_t leave_hole(struct hole_allocator *allocator)
{
    if (!allocator->page_address)
        return PAGE_WORDS;
    struct buffer *hole = &allocator->hole;
    uint64_t index = (hole->top - allocator->page_address) / WORD_BYTES;
    bitmap_fill(allocator->free_bits, index, (hole->limit - hole->top) / WORD_BYTES, true);
    hole->limit = hole->top;
    return index;
}

static bool enter_hole(struct hole_allocator *allocator, uint64_t from, uint64_t bytes)
{
    uint64_t first = bitmap_find_run(allocator->free_bits, from, PAGE_WORDS, bytes / WORD_BYTES, true);
    if (first == PAGE_WORDS)
        return false;
    uint64_t end = bitmap_find(allocator->free_bits, first, PAGE_WORDS, false);
    bitmap_fill(allocator->free_bits, first, end - first, false);
    allocator->hole.top = allocator->page_address + first * WORD_BYTES;
    allocator->hole.limit = allocator->page_address + end * WORD_BYTES;
    return true;
}

/* The rest of these need the mutex. */

static void return_page(struct hole_space *space, struct hole_allocator *allocator, bool is_reusable)
{
    if (!allocator->page_address)
        return;
    uint64_t number = (allocator->page_address - space->base) / PAGE_BYTES;
    uint64_t words = 0;
    for (unsigned i = 0; i < PAGE_BITMAP_WORDS; i++) {
        if (allocator->free_bits[i]) {
            words += population_count(allocator->free_bits[i]);
            word_or(&space->pages[number].free_bits[i], allocator->free_bits[i]);
            allocator->free_bits[i] = 0;
        }
    }
    word_add(&space->pages[number].free_words, words);
    hole_count_freed(space, words * WORD_BYTES);
    file_page(space, number, is_reusable);
    allocator->page_address = 0;
    allocator->hole = (struct buffer){0};
}

static bool take_reusable_page(struct hole_space *space, struct hole_allocator *allocator)
{
    if (number_set_lowest(&space->reusable) == NO_NUMBER)
        return false;
    return_page(space, allocator, false);
    uint64_t number = number_set_take(&space->reusable);
    if (number == NO_NUMBER)
        return false; /* that was the same page, and is empty now */
    struct page *page = &space->pages[number];
    uint64_t words = 0;
    for (unsigned i = 0; i < PAGE_BITMAP_WORDS; i++) {
        allocator->free_bits[i] = page->free_bits[i] ? word_clear(&page->free_bits[i], UINT64_MAX) : 0;
        words += population_count(allocator->free_bits[i]);
    }
    word_add(&page->free_words, -words);
    hole_count_freed(space, -words * WORD_BYTES);
    allocator->page_address = space->base + number * PAGE_BYTES;
    allocator->hole = (struct buffer){allocator->page_address, allocator->page_address};
    return true;
}

static void return_overflow(struct hole_space *space, struct buffer *overflow)
{
    if (overflow->top != overflow->limit) {
        uint64_t number = (overflow->top - space->base) / PAGE_BYTES;
        add_free_words(&space->pages[number], overflow->top, overflow->limit - overflow->top);
        hole_count_freed(space, overflow->limit - overflow->top);
        file_page(space, number, true);
    }
    *overflow = (struct buffer){0};
}

static bool take_empty_page(struct hole_space *space, struct buffer *overflow)
{
    if (!budget_take(space->budget, space->page_cost_bytes, 0))
        return false;
    return_overflow(space, overflow);
    uint64_t number = number_set_take(&space->empty);
    if (number == NO_NUMBER)
        number = space->pages_ever_used++;
    space->page_bytes += PAGE_BYTES;
    host_metadata(METADATA_OTHER, space->page_cost_bytes - PAGE_BYTES);
    uint64_t address = space->base + number * PAGE_BYTES;
    *overflow = (struct buffer){address, address + PAGE_BYTES};
    return true;
}

static bool try_another_page(struct hole_space *space, struct hole_allocator *allocator)
{
    mutex_lock(&space->mutex);
    bool found = take_reusable_page(space, allocator);
    mutex_unlock(&space->mutex);
    return found;
}

static bool search_reusable_pages(struct hole_space *space, struct hole_allocator *allocator, uint64_t bytes)
{
    while (try_another_page(space, allocator))
        if (enter_hole(allocator, 0, bytes))
            return true;
    return false;
}

/* The last resort. Holes that were too small for one object, and were passed over, may fit this one. */
static bool search_everywhere(struct hole_space *space, struct hole_allocator *allocator, uint64_t bytes)
{
    if (space->refused_bytes && bytes >= space->refused_bytes)
        return false;
    if (search_reusable_pages(space, allocator, bytes))
        return true;

    mutex_lock(&space->mutex);
    return_page(space, allocator, false);
    for (uint64_t number = 0; number < space->pages_ever_used; number++)
        file_page(space, number, true);
    mutex_unlock(&space->mutex);
    if (search_reusable_pages(space, allocator, bytes))
        return true;
    space->refused_bytes = bytes;
    return false;
}

uint64_t hole_allocate_slowly(struct hole_space *space, struct hole_allocator *allocator, uint64_t bytes)
{
    struct buffer *overflow = &allocator->overflow;
    bool has_holes = !number_set_is_empty(&space->reusable);
    if (allocator->page_address && enter_hole(allocator, leave_hole(allocator), bytes))
        return buffer_take(&allocator->hole, bytes);
    /* Or a worker that begins each collection with a bigger object would pin an empty page each time. */
    bool may_search = bytes <= SEARCHING_BYTES || !allocator->page_address;
    if (has_holes && may_search && try_another_page(space, allocator) && enter_hole(allocator, 0, bytes))
        return buffer_take(&allocator->hole, bytes);
    if (buffer_has_room(overflow, bytes))
        return buffer_take(overflow, bytes);

    mutex_lock(&space->mutex);
    bool found = take_empty_page(space, overflow);
    if (found && number_set_is_empty(&space->reusable)) {
        /* With no holes to fill, the empty page becomes the hole, which the inline path serves. */
        return_page(space, allocator, false);
        allocator->page_address = overflow->top;
        allocator->hole = *overflow;
        *overflow = (struct buffer){0};
    }
    mutex_unlock(&space->mutex);
    if (found)
        return buffer_take(overflow->top ? overflow : &allocator->hole, bytes);

    return search_everywhere(space, allocator, bytes) ? buffer_take(&allocator->hole, bytes) : 0;
}

void hole_allocator_retire(struct hole_space *space, struct hole_allocator *allocator)
{
    leave_hole(allocator);
    mutex_lock(&space->mutex);
    return_page(space, allocator, true);
    return_overflow(space, &allocator->overflow);
    space->refused_bytes = 0;
    mutex_unlock(&space->mutex);
}
