/* Arrays of bits. Nothing here is atomic unless it says so. */
#ifndef WORKLOADS_SPACES_BITMAP_H
#define WORKLOADS_SPACES_BITMAP_H

#include "workloads/runtime/sync.h"

enum {
    BITMAP_WORD_BITS = 64
};

static inline uint64_t bitmap_bytes(uint64_t bits)
{
    return (bits / BITMAP_WORD_BITS + 1) * sizeof(uint64_t);
}

ALWAYS_INLINE uint64_t bit_in_word(uint64_t index)
{
    return UINT64_C(1) << index % BITMAP_WORD_BITS;
}

/* `word` is not 0. */
ALWAYS_INLINE uint64_t lowest_bit(uint64_t word)
{
    return population_count(~word & (word - 1));
}

/* The bits, in its word, of as much of a run as lies there. Moves the run's start past them, and shortens it. */
ALWAYS_INLINE uint64_t take_bits(uint64_t *first, uint64_t *count)
{
    uint64_t shift = *first % BITMAP_WORD_BITS;
    uint64_t here = *count < BITMAP_WORD_BITS - shift ? *count : BITMAP_WORD_BITS - shift;
    *first += here;
    *count -= here;
    return UINT64_MAX >> (BITMAP_WORD_BITS - here) << shift;
}

/* Gives `count` bits from `first` on the value. */
static inline void bitmap_fill(uint64_t *bitmap, uint64_t first, uint64_t count, bool value)
{
    for (uint64_t *word = &bitmap[first / BITMAP_WORD_BITS]; count; word++) {
        uint64_t mask = take_bits(&first, &count);
        *word = value ? *word | mask : *word & ~mask;
    }
}

static inline void bitmap_set_atomically(volatile uint64_t *bitmap, uint64_t first, uint64_t count)
{
    for (volatile uint64_t *word = &bitmap[first / BITMAP_WORD_BITS]; count; word++)
        word_or(word, take_bits(&first, &count));
}

/* The first index from `from` on whose bit has the value, or `end`. */
static inline uint64_t bitmap_find(const uint64_t *bitmap, uint64_t from, uint64_t end, bool value)
{
    for (; from < end; from = (from | (BITMAP_WORD_BITS - 1)) + 1) {
        uint64_t word = value ? bitmap[from / BITMAP_WORD_BITS] : ~bitmap[from / BITMAP_WORD_BITS];
        word >>= from % BITMAP_WORD_BITS;
        if (word) {
            uint64_t found = from + lowest_bit(word);
            return found < end ? found : end;
        }
    }
    return end;
}

/* The start of the first run of `count` bits with the value that lies between `from` and `end`, or `end`. */
static inline uint64_t bitmap_find_run(const uint64_t *bitmap, uint64_t from, uint64_t end, uint64_t count, bool value)
{
    while ((from = bitmap_find(bitmap, from, end, value)) + count <= end) {
        uint64_t run_end = bitmap_find(bitmap, from, from + count, !value);
        if (run_end == from + count)
            return from;
        from = run_end;
    }
    return end;
}

#endif
