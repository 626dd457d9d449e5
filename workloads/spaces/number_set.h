/*
 * A set of small numbers that gives out its lowest: a free list that keeps what is in use dense. Any thread may add at
 * any time; for all that removes or searches, the caller locks.
 *
 * Above the bitmap are summaries, each with a bit for every word of the level below that is not 0. A mutator may be
 * waiting for the lock, so a search must not take longer because many numbers in a row are in use.
 */
#ifndef WORKLOADS_SPACES_NUMBER_SET_H
#define WORKLOADS_SPACES_NUMBER_SET_H

#include "workloads/runtime/addresses.h"
#include "workloads/runtime/sync.h"
#include "workloads/spaces/bitmap.h"

#define NO_NUMBER UINT64_MAX

enum {
    NUMBER_SET_MAX_LEVELS = 7 /* for 42 bits, which is more than an OID has */
};

struct number_set {
    uint64_t top; /* the level that is one word */
    volatile uint64_t *levels[NUMBER_SET_MAX_LEVELS];
};

void number_set_init(struct number_set *set, uint64_t capacity);

/* These two work on the BITMAP_WORD_BITS numbers from `first`, which is a multiple of that. */
void number_set_add_word(struct number_set *set, uint64_t first, uint64_t bits);
/* Returns those of the bits that were members. */
uint64_t number_set_remove_word(struct number_set *set, uint64_t first, uint64_t bits);

/* Or NO_NUMBER. */
uint64_t number_set_lowest(struct number_set *set);

static inline void number_set_add(struct number_set *set, uint64_t number)
{
    number_set_add_word(set, round_down(number, BITMAP_WORD_BITS), bit_in_word(number));
}

static inline void number_set_remove(struct number_set *set, uint64_t number)
{
    number_set_remove_word(set, round_down(number, BITMAP_WORD_BITS), bit_in_word(number));
}

static inline bool number_set_has(const struct number_set *set, uint64_t number)
{
    return set->levels[0][number / BITMAP_WORD_BITS] & bit_in_word(number);
}

/* Without the lock it is only a hint. */
static inline bool number_set_is_empty(const struct number_set *set)
{
    return !*set->levels[set->top];
}

static inline uint64_t number_set_take(struct number_set *set)
{
    uint64_t number = number_set_lowest(set);
    if (number != NO_NUMBER)
        number_set_remove(set, number);
    return number;
}

#endif
