/* Branch-heavy: quicksort of a 64 KiB array of 32-bit keys. */
#include "workloads/yardsticks/yardstick.h"

enum {
    COUNT = 1 << 14,
    ROUNDS = 12,
};

static int32_t keys[COUNT];

/* Both ends are included. */
static void sort(int32_t *low, int32_t *high)
{
    while (low < high) {
        int32_t pivot = low[(high - low) / 2];
        int32_t *i = low;
        int32_t *j = high;
        while (i <= j) {
            while (*i < pivot)
                i++;
            while (*j > pivot)
                j--;
            if (i > j)
                break;
            int32_t held = *i;
            *i++ = *j;
            *j-- = held;
        }
        sort(low, j);
        low = i;
    }
}

static uint64_t run(void)
{
    uint64_t state = 2463534242u;
    uint64_t checksum = 0;
    for (int round = 0; round < ROUNDS * SCALE; round++) {
        for (int i = 0; i < COUNT; i++)
            keys[i] = (int32_t)next_random(&state);
        sort(keys, keys + COUNT - 1);
        for (int i = 0; i < COUNT; i += 7)
            checksum = checksum * 33 + (uint32_t)keys[i];
    }
    return checksum;
}
