/* The defaults that follow from other keys, for the table of keys. */
#ifndef SIM_CONFIG_KEYS_DERIVED_DEFAULTS_H
#define SIM_CONFIG_KEYS_DERIVED_DEFAULTS_H

#include "sim/config/keys/table.h"

#define MIN_REGION_BYTES (8 * KIB)
#define MAX_REGION_BYTES (32 * MIB)

extern const struct derivation default_quantum;
extern const struct derivation default_region_size;
extern const struct derivation default_occupancy_trigger;
extern const struct derivation default_old_read_barrier;
extern const struct derivation default_l2_banks;
extern const struct derivation default_collector_threads;
extern const struct derivation default_heap_size;
extern const struct derivation default_new_size;

#endif
