/* Rules that span several keys. Each returns false after a message that gives the keys, their places and the fix. */
#ifndef SIM_CONFIG_CONSTRAINTS_H
#define SIM_CONFIG_CONSTRAINTS_H

#include "sim/config/user_settings.h"

struct resolution {
    const struct draft *draft;
    const struct config *config; /* the draft with its defaults */
    enum run_kind kind;
    uint64_t mutators;
};

bool check_machine(const struct resolution *resolution);
bool check_threads_fit(const struct resolution *resolution);
bool check_heap(const struct resolution *resolution);
bool check_collector(const struct resolution *resolution);

/* What heap.size must be at least, while the other keys stay as they are. */
uint64_t least_heap_bytes(const struct resolution *resolution);

/* Whether check_heap would pass. Says nothing. */
bool heap_fits(const struct resolution *resolution);

#endif
