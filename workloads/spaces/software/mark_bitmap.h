/* A bit for each word of the heap addresses that have been reserved, beside the heap. */
#ifndef WORKLOADS_SPACES_SOFTWARE_MARK_BITMAP_H
#define WORKLOADS_SPACES_SOFTWARE_MARK_BITMAP_H

#include "workloads/spaces/software/software.h"

enum {
    /* The heap bytes that one word of a bitmap stands for, and one line. */
    MARK_WORD_SPAN_BYTES = BITMAP_WORD_BITS * WORD_BYTES,
    MARK_LINE_SPAN_BYTES = MARK_WORD_SPAN_BYTES * LINE_WORDS,
};

struct mark_bitmap {
    uint64_t *words; /* as if the heap began at address 0 */
};

static inline struct mark_bitmap mark_bitmap_make(void)
{
    uint64_t *words = reserve_metadata((reserve_heap(0) - HEAP_BASE) / BITMAP_WORD_BITS + LINE_BYTES);
    return (struct mark_bitmap){words - HEAP_BASE / MARK_WORD_SPAN_BYTES};
}

ALWAYS_INLINE volatile uint64_t *mark_word(struct mark_bitmap bitmap, uint64_t address)
{
    return &bitmap.words[address / MARK_WORD_SPAN_BYTES];
}

ALWAYS_INLINE bool is_marked(struct mark_bitmap bitmap, uint64_t address)
{
    return *mark_word(bitmap, address) & bit_in_word(address / WORD_BYTES);
}

/* Returns whether the caller was the one to set it. */
ALWAYS_INLINE bool try_mark(struct mark_bitmap bitmap, uint64_t address)
{
    volatile uint64_t *word = mark_word(bitmap, address);
    uint64_t bit = bit_in_word(address / WORD_BYTES);
    for (uint64_t seen = *word; !(seen & bit);) {
        uint64_t found = word_cas(word, seen, seen | bit);
        if (likely(found == seen))
            return true;
        seen = found;
    }
    return false;
}

/* Clears the lines of the bitmap that a range of the heap touches. */
static inline void clear_marks(struct mark_bitmap bitmap, uint64_t start, uint64_t end)
{
    zero_lines((uint64_t)mark_word(bitmap, round_down(start, MARK_LINE_SPAN_BYTES)),
               (uint64_t)mark_word(bitmap, round_up(end, MARK_LINE_SPAN_BYTES)));
}

/* A large object has the word with its mark to itself. */
static inline void clear_large_marks(struct mark_bitmap bitmap)
{
    for (const struct large_link *link = large_objects.first; link; link = link->next)
        *mark_word(bitmap, link->object) = 0;
}

#endif
