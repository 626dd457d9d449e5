/* The kinds of run in which a key can change something, for the table of keys. */
#ifndef SIM_CONFIG_KEYS_USERS_H
#define SIM_CONFIG_KEYS_USERS_H

#include "sim/config/keys/table.h"

extern const struct key_users runtime_users;
extern const struct key_users workload_users;
extern const struct key_users replay_users;
extern const struct key_users billing_users;
extern const struct key_users warehouse_users;
extern const struct key_users collecting_users;
extern const struct key_users maxwell_users;
extern const struct key_users gc_hardware_users;
extern const struct key_users unit_marking_users;
extern const struct key_users several_units_users;
extern const struct key_users network_users;
extern const struct key_users compacting_users;
extern const struct key_users semi_spaces_users;
extern const struct key_users ageing_users;
extern const struct key_users region_family_users;
extern const struct key_users by_occupancy_users;
extern const struct key_users buffered_users;
extern const struct key_users coloured_users;
extern const struct key_users accelerated_users;
extern const struct key_users protecting_users;
extern const struct key_users trapping_users;
extern const struct key_users polling_users;
extern const struct key_users cards_users;
extern const struct key_users g1_users;
extern const struct key_users generational_g1_users;
extern const struct key_users jittered_users;

#endif
