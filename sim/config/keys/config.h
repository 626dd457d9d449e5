/* A run's settings, with every default filled in. docs/config.md gives each field's meaning. */
#ifndef SIM_CONFIG_KEYS_CONFIG_H
#define SIM_CONFIG_KEYS_CONFIG_H

#include <stdbool.h>
#include <stdint.h>

#include "models/parameters.h"
#include "workloads/programs/list.h"

/* Which keys matter, and what must fit the machine, depend on what is run. */
enum run_kind {
    KIND_RUN,
    KIND_REPLAY,
    KIND_EXEC,
};

enum workload_name {
#define X(identifier, name, description) WORKLOAD_##identifier,
    PROGRAMS(X)
#undef X
};

enum {
    MAX_DECLARED_KEYS = 128
};

/* Every value is a uint64_t, so that one table can describe them all: a flag is 0 or 1, a choice is its index. */
struct config {
    struct machine_parameters machine;
    struct {
        uint64_t size_bytes;
    } heap;
    struct {
        uint64_t name;
        uint64_t source_digest;
        uint64_t outside; /* no key: with a source, its place in the catalogue of collectors; otherwise 0 */
        uint64_t threads;
        uint64_t stress_bytes;
    } collector;
    struct {
        uint64_t name;
        uint64_t source_digest;
        uint64_t threads;
        uint64_t scale_thousandths;
        uint64_t arrival_interval_cycles;
        uint64_t ballast_bytes;
    } workload;
    struct {
        uint64_t bytecode_thousandths, issue_percent;
        uint64_t compute_cycles;
    } replay;
    struct {
        uint64_t seed;
        uint64_t quantum_cycles;
        uint64_t jitter;
        uint64_t check;
        uint64_t check_invariants;
        uint64_t max_cycles;
        uint64_t break_rule;
    } sim;
    uint64_t declared[MAX_DECLARED_KEYS]; /* the keys that collectors and their parts declare, which only guests read */
};

static inline uint64_t config_strands(const struct config *config)
{
    return config->machine.cores * config->machine.strands_per_core;
}

#endif
