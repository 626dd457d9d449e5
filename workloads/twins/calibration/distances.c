/* The twin of Distances.java. */
#include "../twin.h"

enum {
    LENGTH = 16
};

static ref new_symbols(uint64_t random)
{
    ref symbols = new_scalar_array(LENGTH, sizeof(int32_t));
    for (int32_t i = 0; i < LENGTH; i++)
        set_int(symbols, i, (int32_t)draw(&random, 4));
    return symbols;
}

static int32_t distance(const ref *first, const ref *second)
{
    ref costs = new_scalar_array(LENGTH + 1, sizeof(int32_t));
    ref a = *first;
    ref b = *second;
    for (int32_t j = 0; j <= LENGTH; j++)
        set_int(costs, j, j);
    for (int32_t i = 1; i <= LENGTH; i++) {
        int32_t diagonal = int_at(costs, 0);
        set_int(costs, 0, i);
        for (int32_t j = 1; j <= LENGTH; j++) {
            int32_t above = int_at(costs, j);
            int32_t replaced = int_at(a, i - 1) == int_at(b, j - 1) ? diagonal : diagonal + 1;
            set_int(costs, j, min(replaced, min(above, int_at(costs, j - 1)) + 1));
            diagonal = above;
        }
    }
    return int_at(costs, LENGTH);
}

uint64_t workload_main(const struct workload *workload)
{
    uint64_t sum = 0;
    for (uint64_t round = 0; round < workload->scale_thousandths; round++) {
        ref *a = root_push(new_symbols(2 * round));
        ref *b = root_push(new_symbols(2 * round + 1));
        sum = sum * 31 + distance(a, b);
        root_pop(2);
    }
    return sum;
}
