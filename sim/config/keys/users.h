/* The kinds of run in which a fixed key can change something. */
#ifndef SIM_CONFIG_KEYS_USERS_H
#define SIM_CONFIG_KEYS_USERS_H

#include "sim/config/keys/config.h"

/*
 * What a collector's description may say of it: X(identifier, name). The first few describe its algorithm, for tests
 * and studies to choose by, and the rest name the hardware that it uses. docs/collector-description.md explains each.
 */
#define TRAITS(X)                               \
    X(NEVER_COLLECTS, "never-collects")         \
    X(GENERATIONAL, "generational")             \
    X(REGIONS, "regions")                       \
    X(CONCURRENT_MARKING, "concurrent-marking") \
    X(CONCURRENT_COPYING, "concurrent-copying") \
    X(SNAPSHOT, "snapshot")                     \
    X(COLOURS, "colours")                       \
    X(TRAPS, "traps")                           \
    X(PAGE_PROTECTION, "page-protection")       \
    X(GC_UNITS, "gc-units")                     \
    X(UNIT_MARKING, "unit-marking")             \
    X(ACCELERATOR, "accelerator")

enum trait {
#define X(identifier, name) TRAIT_##identifier,
    TRAITS(X)
#undef X
    TRAIT_COUNT,
};

/* Ends in null. */
extern const char *const trait_names[];

struct key_users {
    bool in_run, in_replay, in_exec;
    /* Which collectors, in a run or a replay. A program for exec may hold any instruction. */
    enum {
        ANY_COLLECTOR,
        WITH_TRAIT,
        WITHOUT_TRAIT,
    } collectors;
    enum trait trait;
};

extern const struct key_users runtime_users;
extern const struct key_users workload_users;
extern const struct key_users replay_users;
extern const struct key_users collecting_users;
extern const struct key_users gc_hardware_users;
extern const struct key_users unit_marking_users;
extern const struct key_users accelerated_users;
extern const struct key_users protecting_users;
extern const struct key_users trapping_users;

#endif
