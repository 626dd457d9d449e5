/* The seeded random numbers of the stress campaign. Both bounds of a range are included. */
#ifndef SIM_STRESS_DICE_H
#define SIM_STRESS_DICE_H

#include <stdbool.h>
#include <stdint.h>

struct dice {
    uint64_t state;
};

struct dice dice_of(uint64_t seed);

uint64_t between(struct dice *dice, uint64_t low, uint64_t high);
/* The same, but each power of two is as likely as the next. `low` is not 0. */
uint64_t skewed(struct dice *dice, uint64_t low, uint64_t high);
/* Each bound is first rounded down to one. */
uint64_t power_of_two(struct dice *dice, uint64_t low, uint64_t high);
bool chance(struct dice *dice, uint64_t percent);
/* Asked of each candidate in turn, with a total that starts at 0. The last to win has been drawn by its weight. */
bool wins(struct dice *dice, uint64_t weight, uint64_t *total);

#endif
