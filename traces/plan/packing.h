/*
 * Packs a few words into as many bytes as each needs. Their lengths come first, three bits each, so that neither
 * direction has a branch to mispredict. Both may touch the PACKING_SLACK_BYTES after the record.
 */
#ifndef TRACES_PLAN_PACKING_H
#define TRACES_PLAN_PACKING_H

#include <endian.h>
#include <stdint.h>
#include <string.h>

enum {
    MAX_PACKED_WORDS = 10,
    MAX_PACKED_BYTES = sizeof(uint32_t) + MAX_PACKED_WORDS * sizeof(uint64_t),
    PACKING_SLACK_BYTES = sizeof(uint64_t),
    LENGTH_BITS = 3,
    WHOLE_WORD = 7, /* as a length, it stands for 8 */
};

/* Returns the end of the record. */
static inline uint8_t *pack(uint8_t *to, const uint64_t *words, unsigned count)
{
    uint32_t lengths = 0;
    uint8_t *next = to + sizeof lengths;
#pragma GCC unroll 10
    for (unsigned i = 0; i < count; i++) {
        unsigned length = (unsigned)(71 - __builtin_clzll(words[i] | 1)) / 8 - !words[i];
        length += length == WHOLE_WORD;
        memcpy(next, &(uint64_t){htole64(words[i])}, sizeof(uint64_t));
        next += length;
        lengths |= (length - length / 8) << i * LENGTH_BITS;
    }
    memcpy(to, &lengths, sizeof lengths);
    return next;
}

/* Returns the end of the record. */
static inline const uint8_t *unpack(const uint8_t *from, uint64_t *words, unsigned count)
{
    static const uint64_t masks[] = {0, 0xff, 0xffff, 0xffffff, 0xffffffff, 0xffffffffff, 0xffffffffffff, UINT64_MAX};
    uint32_t lengths;
    memcpy(&lengths, from, sizeof lengths);
    from += sizeof lengths;
#pragma GCC unroll 10
    for (unsigned i = 0; i < count; i++) {
        unsigned length = lengths >> i * LENGTH_BITS & WHOLE_WORD;
        uint64_t word;
        memcpy(&word, from, sizeof word);
        words[i] = le64toh(word) & masks[length];
        from += length + (length == WHOLE_WORD);
    }
    return from;
}

#endif
