/* Hashing and seeded random numbers. */
#ifndef WORKLOADS_PROGRAMS_RANDOM_H
#define WORKLOADS_PROGRAMS_RANDOM_H

#include <stdint.h>

/* A bijection that spreads every bit over the word, with the constants of SplitMix64 (Steele, Lea and Flood). */
static inline uint64_t scramble(uint64_t value)
{
    value += UINT64_C(0x9e3779b97f4a7c15);
    value = (value ^ value >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    value = (value ^ value >> 27) * UINT64_C(0x94d049bb133111eb);
    return value ^ value >> 31;
}

/* Steps a linear congruential generator (Knuth's MMIX multiplier) and returns a number below `bound`. */
static inline uint64_t draw(uint64_t *random, uint64_t bound)
{
    *random = *random * UINT64_C(6364136223846793005) + 1;
    return (*random >> 32) * bound >> 32;
}

/* The same, but low numbers come more often: six draws in ten fall in the lowest quarter. */
static inline uint64_t draw_skewed(uint64_t *random, uint64_t bound)
{
    return draw(random, draw(random, bound) + 1);
}

#endif
