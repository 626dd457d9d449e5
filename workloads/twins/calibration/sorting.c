/* The twin of Sorting.java. */
#include "../twin.h"

enum {
    LENGTH = 2000,
    ROUNDS_AN_ARRAY = 50,
};

static void sort(ref values, int32_t low, int32_t high)
{
    while (low < high) {
        int32_t pivot = int_at(values, (low + high) >> 1);
        int32_t i = low;
        int32_t j = high;
        while (i <= j) {
            while (int_at(values, i) < pivot)
                i++;
            while (int_at(values, j) > pivot)
                j--;
            if (i <= j) {
                int32_t value = int_at(values, i);
                set_int(values, i++, int_at(values, j));
                set_int(values, j--, value);
            }
        }
        sort(values, low, j);
        low = i;
    }
}

uint64_t workload_main(const struct workload *workload)
{
    uint64_t random = 1;
    uint64_t sum = 0;
    for (uint64_t round = 0; round < workload->scale_thousandths; round += ROUNDS_AN_ARRAY) {
        ref values = new_scalar_array(LENGTH, sizeof(int32_t));
        for (int32_t i = 0; i < LENGTH; i++)
            set_int(values, i, (int32_t)draw(&random, 1000000));
        sort(values, 0, LENGTH - 1);
        for (int32_t i = 0; i < LENGTH; i++)
            sum = sum * 31 + int_at(values, i);
    }
    return sum;
}
