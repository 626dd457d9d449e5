/*
 * Storage for small objects that do not move: pages with a free bit for each word, in whose holes threads
 * bump-allocate. Freed neighbours coalesce by themselves, and a wholly free page goes back to the budget. Only
 * addresses are handled here; the storage itself is never touched.
 */
#ifndef WORKLOADS_SPACES_HOLE_SPACE_H
#define WORKLOADS_SPACES_HOLE_SPACE_H

#include "workloads/spaces/budget.h"
#include "workloads/spaces/number_set.h"

enum {
    PAGE_BYTES = 8192,
    PAGE_WORDS = PAGE_BYTES / WORD_BYTES,
    PAGE_BITMAP_WORDS = PAGE_WORDS / BITMAP_WORD_BITS,
};

/* Freeing changes these atomically, without the mutex. The count can lag behind the bits, and so be negative. */
struct page {
    volatile uint64_t free_words;
    volatile uint64_t free_bits[PAGE_BITMAP_WORDS];
};

struct hole_space {
    struct mutex mutex;
    struct budget *budget;
    uint64_t base;
    struct page *pages;
    uint64_t pages_ever_used;
    struct number_set empty, reusable;
    volatile uint64_t refused_bytes; /* if not 0, no hole is this big, and nothing has been freed since */
    struct number_set evacuating;    /* pages whose holes are not to be filled */
    uint64_t page_bytes;             /* of the pages in use */
    volatile uint64_t hole_bytes;    /* free in those, and not owned by an allocator */
} OWN_LINE;

/* One thread's. It owns the words whose bits it has taken from a page. All zero is one that owns nothing. */
struct hole_allocator {
    struct buffer hole;
    struct buffer overflow; /* an empty page, for what fits no nearby hole */
    uint64_t page_address;
    uint64_t free_bits[PAGE_BITMAP_WORDS];
};

void hole_space_init(struct hole_space *space, struct budget *budget);

uint64_t hole_allocate_slowly(struct hole_space *space, struct hole_allocator *allocator, uint64_t bytes);

/* Returns the start of the bytes, or 0 if the budget is spent. */
static inline uint64_t hole_allocate(struct hole_space *space, struct hole_allocator *allocator, uint64_t bytes)
{
    if (likely(buffer_has_room(&allocator->hole, bytes)))
        return buffer_take(&allocator->hole, bytes);
    return hole_allocate_slowly(space, allocator, bytes);
}

/* Gives back all that the allocator owns. */
void hole_allocator_retire(struct hole_space *space, struct hole_allocator *allocator);

/* The bytes lie in one page, and may be those of several objects. Any thread may free at any time. */
void hole_free(struct hole_space *space, uint64_t start, uint64_t bytes);
/* The caller of hole_free adds up what it frees and then reports it here, since all share this count. */
void hole_count_freed(struct hole_space *space, uint64_t bytes);

/* For compaction. If the page has `least_free_bytes` free, it is marked for evacuation; if not, it is made reusable. */
bool hole_choose_page(struct hole_space *space, uint64_t number, uint64_t least_free_bytes);
/* Makes those that were not emptied reusable again. */
void hole_end_evacuation(struct hole_space *space);

static inline bool hole_is_evacuating(const struct hole_space *space, uint64_t address)
{
    return number_set_has(&space->evacuating, (address - space->base) / PAGE_BYTES);
}

#endif
