/* A set of small numbers that gives out its lowest: a free list that keeps what is in use dense. The caller locks. */
#ifndef WORKLOADS_SPACES_NUMBER_SET_H
#define WORKLOADS_SPACES_NUMBER_SET_H

#include "workloads/runtime/addresses.h"
#include "workloads/runtime/sync.h"
#include "workloads/spaces/bitmap.h"

#define NO_NUMBER UINT64_MAX

struct number_set {
    uint64_t *bitmap;
    uint64_t first, end; /* every member lies between these */
};

static inline void number_set_init(struct number_set *set, uint64_t capacity)
{
    *set = (struct number_set){.bitmap = reserve_metadata(bitmap_bytes(capacity))};
}

/* For a caller that has set bits between these by itself. */
static inline void number_set_widen(struct number_set *set, uint64_t first, uint64_t end)
{
    set->first = least(set->first, first);
    set->end = most(set->end, end);
}

static inline void number_set_add(struct number_set *set, uint64_t number)
{
    word_or(&set->bitmap[number / BITMAP_WORD_BITS], bit_in_word(number));
    number_set_widen(set, number, number + 1);
}

static inline void number_set_remove(struct number_set *set, uint64_t number)
{
    set->bitmap[number / BITMAP_WORD_BITS] &= ~bit_in_word(number);
}

static inline bool number_set_has(const struct number_set *set, uint64_t number)
{
    return set->bitmap[number / BITMAP_WORD_BITS] & bit_in_word(number);
}

/* Or NO_NUMBER. */
static inline uint64_t number_set_lowest(struct number_set *set)
{
    set->first = bitmap_find(set->bitmap, set->first, set->end, true);
    return set->first < set->end ? set->first : NO_NUMBER;
}

static inline uint64_t number_set_take(struct number_set *set)
{
    uint64_t number = number_set_lowest(set);
    if (number != NO_NUMBER)
        number_set_remove(set, number);
    return number;
}

#endif
