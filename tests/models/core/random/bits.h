/* Seeded random bits that are the same on every host: POSIX fixes the formula of jrand48. */
#ifndef TESTS_MODELS_CORE_RANDOM_BITS_H
#define TESTS_MODELS_CORE_RANDOM_BITS_H

#include <stdint.h>
#include <stdlib.h>

struct random {
    unsigned short state[3];
};

static inline struct random random_from_seed(uint32_t seed)
{
    return (struct random){{0x330e, (unsigned short)seed, (unsigned short)(seed >> 16)}};
}

static inline uint64_t random_bits(struct random *random)
{
    uint64_t high = (uint32_t)jrand48(random->state);
    return high << 32 | (uint32_t)jrand48(random->state);
}

static inline uint64_t random_below(struct random *random, uint64_t limit)
{
    return random_bits(random) % limit;
}

#endif
