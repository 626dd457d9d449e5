/* The twin of Tallies.java. */
#include "../twin.h"

enum {
    BINS = 64,
    STEPS = 200,
    BIN_COUNT = 0,
};

uint64_t workload_main(const struct workload *workload)
{
    ref *bins = root_push(new_ref_array(BINS));
    for (int i = 0; i < BINS; i++) {
        ref bin = new_object(0, 1);
        store_ref(*bins, i, bin);
    }
    ref *bin = root_push(NULL);
    uint64_t random = 1;
    uint64_t sum = 0;
    for (uint64_t step = 0; step < workload->scale_thousandths * STEPS; step++) {
        *bin = load_ref(*bins, draw(&random, BINS));
        object_lock(bin, MONITOR_WORD);
        uint64_t count = long_at(*bin, BIN_COUNT) + 1;
        set_long(*bin, BIN_COUNT, count);
        sum += count;
        object_unlock(*bin, MONITOR_WORD);
    }
    root_pop(2);
    return sum;
}
