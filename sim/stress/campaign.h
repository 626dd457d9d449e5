/* The stress campaign: runs seeded random trials, prints the command of each that fails, and ends with a tally. */
#ifndef SIM_STRESS_CAMPAIGN_H
#define SIM_STRESS_CAMPAIGN_H

#include "sim/stress/trial.h"

struct campaign {
    struct choices choices;
    uint64_t runs, first_seed;
    size_t jobs;
};

/* True if every run was right. */
bool campaign_run(const struct campaign *campaign);

/* Prints each run's command. */
void campaign_list(const struct campaign *campaign);

#endif
