#include "sim/stress/dice.h"

#include "workloads/programs/random.h"

struct dice dice_of(uint64_t seed)
{
    return (struct dice){scramble(seed)};
}

uint64_t between(struct dice *dice, uint64_t low, uint64_t high)
{
    return low + scramble(dice->state++) % (high - low + 1);
}

static uint64_t log2_of(uint64_t value)
{
    return 63 - (uint64_t)__builtin_clzll(value);
}

uint64_t power_of_two(struct dice *dice, uint64_t low, uint64_t high)
{
    return UINT64_C(1) << between(dice, log2_of(low), log2_of(high));
}

uint64_t skewed(struct dice *dice, uint64_t low, uint64_t high)
{
    uint64_t power = power_of_two(dice, low, high);
    return between(dice, power > low ? power : low, 2 * power <= high ? 2 * power - 1 : high);
}

bool chance(struct dice *dice, uint64_t percent)
{
    return between(dice, 1, 100) <= percent;
}

bool wins(struct dice *dice, uint64_t weight, uint64_t *total)
{
    *total += weight;
    return between(dice, 1, *total) <= weight;
}
