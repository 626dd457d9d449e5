/* Miss-heavy: random inserts and look-ups in an 8 MiB open-addressed table. */
#include "workloads/yardsticks/yardstick.h"

enum {
    SLOT_BITS = 19,
    SLOTS = 1 << SLOT_BITS,
    KEYS = 300000,
    OPERATIONS = 1200000,
};

static struct {
    uint64_t key, count;
} table[SLOTS];

static uint64_t run(void)
{
    uint64_t state = 88172645463325252u;
    uint64_t checksum = 0;
    for (uint64_t i = 0; i < (uint64_t)OPERATIONS * SCALE; i++) {
        uint64_t key = next_random(&state) % KEYS + 1;
        uint64_t slot = key * 0x9e3779b97f4a7c15u >> (64 - SLOT_BITS);
        while (table[slot].key && table[slot].key != key)
            slot = (slot + 1) % SLOTS;
        table[slot].key = key;
        checksum += ++table[slot].count * key;
    }
    return checksum;
}
