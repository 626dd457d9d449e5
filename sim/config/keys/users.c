#include "sim/config/keys/users.h"

#include <stddef.h>

#define X(identifier, name) name,
const char *const trait_names[] = {TRAITS(X) NULL};
#undef X

const struct key_users runtime_users = {.in_run = true, .in_replay = true};
const struct key_users workload_users = {.in_run = true};
const struct key_users replay_users = {.in_replay = true};
const struct key_users collecting_users = {true, true, false, WITHOUT_TRAIT, TRAIT_NEVER_COLLECTS};

const struct key_users gc_hardware_users = {true, true, true, WITH_TRAIT, TRAIT_GC_UNITS};
const struct key_users unit_marking_users = {true, true, true, WITH_TRAIT, TRAIT_UNIT_MARKING};
const struct key_users accelerated_users = {true, true, true, WITH_TRAIT, TRAIT_ACCELERATOR};
const struct key_users protecting_users = {true, true, true, WITH_TRAIT, TRAIT_PAGE_PROTECTION};
const struct key_users trapping_users = {true, true, true, WITH_TRAIT, TRAIT_TRAPS};
