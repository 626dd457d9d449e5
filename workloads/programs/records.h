/*
 * Records: objects whose scalar words all follow from a seed, which is the first of them. A workload that adds up the
 * seeds that it puts into the heap and those that it takes out has a checksum that no schedule changes.
 */
#ifndef WORKLOADS_PROGRAMS_RECORDS_H
#define WORKLOADS_PROGRAMS_RECORDS_H

#include "workloads/programs/support.h"

/* A new object becomes a record. It needs two words or more, or there is nothing to hold its seed against. */
static inline ref record_fill(ref object, uint64_t seed)
{
    size_t words = scalar_word_count(object);
    for (size_t i = 0; i < words; i++)
        store_word(object, i, seed + i);
    return object;
}

/* Safepoint. */
static inline ref record_new(size_t references, size_t words, uint64_t seed)
{
    return record_fill(allocate(references, words * sizeof(uint64_t)), seed);
}

/* Checks every word. */
static inline uint64_t record_seed(ref record)
{
    insist(record != NULL, "a record has been lost");
    uint64_t seed = load_word(record, 0);
    size_t words = scalar_word_count(record);
    for (size_t i = 1; i < words; i++)
        insist(load_word(record, i) == seed + i, "a record has a wrong word");
    return seed;
}

/* One thread's sums of seeds and amounts. */
struct books {
    uint64_t put_in, taken_out;
};

/* Collective safepoint, once everything has been taken out. Returns this member's part of the checksum. */
static inline uint64_t books_close(const struct crew *everyone, const struct books *books)
{
    insist(crew_total(everyone, books->put_in - books->taken_out) == 0,
           "what was taken out of the heap is not what was put in");
    return books->taken_out;
}

#endif
