/* Rules that span several keys. Each returns false after a message that gives the keys, their places and the fix. */
#ifndef SIM_CONFIG_CONSTRAINTS_H
#define SIM_CONFIG_CONSTRAINTS_H

#include "sim/config/resolve.h"

bool check_machine(const struct resolution *resolution);
bool check_threads_fit(const struct resolution *resolution);
/* That the collector's formulas have values, and its defaults are in range. */
bool check_defaults(const struct resolution *resolution);
/* The collector's rules, and its least heap. */
bool check_collector(const struct resolution *resolution);

/* Whether check_collector would pass. Says nothing. */
bool collector_fits(const struct resolution *resolution);

#endif
