/* The twin of Hashing.java. */
#include "../twin.h"

enum {
    KEYS = 5000,
    ROUNDS_A_TABLE = 100,
    STEPS = 100,
    ENTRY_NEXT = 0,
    ENTRY_KEY = 0,
};

static int32_t bucket(uint64_t key, int32_t buckets)
{
    uint64_t hash = key * 0x9e3779b97f4a7c15;
    return (int32_t)(hash >> 32 ^ hash >> 48) & (buckets - 1);
}

static ref doubled(const ref *table, int32_t buckets)
{
    ref larger = new_ref_array(2 * buckets);
    for (int32_t i = 0; i < buckets; i++) {
        for (ref entry = load_ref(*table, i); entry;) {
            ref rest = load_ref(entry, ENTRY_NEXT);
            int32_t index = bucket(long_at(entry, ENTRY_KEY), 2 * buckets);
            store_ref(entry, ENTRY_NEXT, load_ref(larger, index));
            store_ref(larger, index, entry);
            entry = rest;
        }
    }
    return larger;
}

static uint64_t count(uint64_t random, int32_t steps)
{
    int32_t buckets = 16;
    int32_t size = 0;
    ref *table = root_push(new_ref_array(buckets));
    uint64_t sum = 0;
    for (int32_t step = 0; step < steps; step++) {
        safepoint_poll();
        uint64_t key = draw(&random, KEYS);
        int32_t index = bucket(key, buckets);
        ref entry = load_ref(*table, index);
        while (entry && long_at(entry, ENTRY_KEY) != key)
            entry = load_ref(entry, ENTRY_NEXT);
        if (entry) {
            int32_t seen = int_field(entry) + 1;
            set_int_field(entry, seen);
            sum += seen;
            continue;
        }
        entry = new_object(1, 1);
        set_long(entry, ENTRY_KEY, key);
        store_ref(entry, ENTRY_NEXT, load_ref(*table, index));
        store_ref(*table, index, entry);
        if (++size > buckets) {
            *table = doubled(table, buckets);
            buckets *= 2;
        }
    }
    root_pop(1);
    return sum;
}

uint64_t workload_main(const struct workload *workload)
{
    uint64_t sum = 0;
    for (uint64_t round = 0; round < workload->scale_thousandths; round += ROUNDS_A_TABLE)
        sum = sum * 31 + count(round, ROUNDS_A_TABLE * STEPS);
    return sum;
}
