/* Simulated memory is big-endian everywhere: in DRAM and in the caches. */
#ifndef MODELS_MEMORY_BYTES_H
#define MODELS_MEMORY_BYTES_H

#include <endian.h>
#include <stdint.h>
#include <string.h>

/* `size` is 1, 2, 4 or 8. */
static inline uint64_t read_bytes(const uint8_t *data, unsigned size)
{
    uint16_t half;
    uint32_t word;
    uint64_t extended;
    switch (size) {
    case 1:
        return *data;
    case 2:
        memcpy(&half, data, sizeof half);
        return be16toh(half);
    case 4:
        memcpy(&word, data, sizeof word);
        return be32toh(word);
    default:
        memcpy(&extended, data, sizeof extended);
        return be64toh(extended);
    }
}

static inline void write_bytes(uint8_t *data, unsigned size, uint64_t value)
{
    uint16_t half = htobe16((uint16_t)value);
    uint32_t word = htobe32((uint32_t)value);
    uint64_t extended = htobe64(value);
    switch (size) {
    case 1:
        *data = (uint8_t)value;
        break;
    case 2:
        memcpy(data, &half, sizeof half);
        break;
    case 4:
        memcpy(data, &word, sizeof word);
        break;
    default:
        memcpy(data, &extended, sizeof extended);
    }
}

#endif
