/* Codes a difference so that it is small for either sign: 0, -1, 1, -2 become 0, 1, 2, 3. */
#ifndef MODELS_SUPPORT_ZIGZAG_H
#define MODELS_SUPPORT_ZIGZAG_H

#include <stdint.h>

static inline uint64_t zigzag_encode(uint64_t difference)
{
    return difference << 1 ^ -(difference >> 63);
}

static inline uint64_t zigzag_decode(uint64_t coded)
{
    return coded >> 1 ^ -(coded & 1);
}

#endif
