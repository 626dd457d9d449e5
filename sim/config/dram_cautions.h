/* Settings of DRAM that are valid, but would give plausible figures for another machine than the one that was meant. */
#ifndef SIM_CONFIG_DRAM_CAUTIONS_H
#define SIM_CONFIG_DRAM_CAUTIONS_H

#include "sim/config/resolve.h"

/* For a key that differs from its default: words that follow its name in a warning, or null. */
const char *dram_caution(const struct resolution *resolution, const struct key *key);

#endif
