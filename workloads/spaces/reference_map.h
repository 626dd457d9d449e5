/*
 * A bit for each word of heap addresses, set where the word is a reference slot. A trap or a marked card names only a
 * line or two, which may hold pieces of several objects, some unfinished; this says what in it to look at.
 *
 * An object's bits are set before its first STR and before anyone else can reach it. Buffers and large objects are
 * whole multiples of MAP_UNIT_BYTES, so each word of the map has one writer.
 */
#ifndef WORKLOADS_SPACES_REFERENCE_MAP_H
#define WORKLOADS_SPACES_REFERENCE_MAP_H

#include "workloads/runtime/addresses.h"
#include "workloads/runtime/instructions.h"

enum {
    MAP_UNIT_BYTES = 64 * WORD_BYTES
};

ALWAYS_INLINE volatile uint64_t *map_word(uint64_t address)
{
    return (volatile uint64_t *)(WORD_MAP_BASE - HEAP_BASE / 64) + address / MAP_UNIT_BYTES;
}

/* `count` is at most 64. */
ALWAYS_INLINE void map_mark_slots(uint64_t start, uint64_t count)
{
    if (!count)
        return;
    volatile uint64_t *word = map_word(start);
    uint64_t bits = UINT64_MAX >> (64 - count);
    uint64_t shift = start / WORD_BYTES % 64;
    word[0] |= bits << shift;
    if (count > 1 && unlikely(shift > 64 - count))
        word[1] = bits >> (64 - shift);
}

static inline void map_clear(uint64_t start, uint64_t bytes)
{
    for (volatile uint64_t *word = map_word(start); word < map_word(start + bytes); word++)
        *word = 0;
}

/* Bit n: word n of the line is a reference slot. */
ALWAYS_INLINE unsigned map_slots_of_line(uint64_t line)
{
    return (uint8_t)(*map_word(line) >> line / WORD_BYTES % 64);
}

#endif
