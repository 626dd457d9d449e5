/* A run's settings, with every default filled in. docs/config.md gives each field's meaning. */
#ifndef SIM_CONFIG_CONFIG_H
#define SIM_CONFIG_CONFIG_H

#include <stdbool.h>
#include <stdint.h>

#include "models/parameters.h"
#include "workloads/collectors/list.h"
#include "workloads/programs/list.h"

/* Which keys matter, and what must fit the machine, depend on what is run. */
enum run_kind {
    KIND_RUN,
    KIND_REPLAY,
    KIND_EXEC,
};

enum collector_name {
#define X(identifier, name, description) COLLECTOR_##identifier,
    COLLECTORS(X)
#undef X
};

enum workload_name {
#define X(identifier, name, description) WORKLOAD_##identifier,
    PROGRAMS(X)
#undef X
};

enum marking {
    MARKING_GCU,
    MARKING_SOFTWARE,
};

enum old_read_barrier {
    OLD_READ_COPY_BACK,
    OLD_READ_TRAP,
};

enum compaction {
    COMPACTION_TRANSLATOR,
    COMPACTION_SOFTWARE,
    COMPACTION_NONE,
};

/* Every value is a uint64_t, so that one table can describe them all: a flag is 0 or 1, a choice is its index. */
struct config {
    struct machine_parameters machine;
    struct {
        uint64_t size_bytes;
        uint64_t new_size_bytes;
    } heap;
    struct {
        uint64_t name;
        uint64_t threads;
        uint64_t stress_bytes;
        uint64_t tlab_bytes;
        uint64_t tenure_age;
        uint64_t young_trigger_percent;
        uint64_t old_trigger_percent;
        uint64_t poll_cycles;
        uint64_t marking;
        uint64_t old_read_barrier;
        uint64_t none_state;
        uint64_t trapped_mutator;
        uint64_t zeroing;
        uint64_t pretenuring;
        uint64_t compaction;
        uint64_t compaction_trigger_percent;
        uint64_t region_bytes;
        uint64_t reserve_percent;
        uint64_t live_limit_percent;
        uint64_t occupancy_trigger_percent;
        uint64_t card_bytes;
        uint64_t dirty_card_buffer_entries;
        uint64_t refinement_buffers;
        uint64_t hot_card_threshold;
        uint64_t pause_goal_cycles;
        uint64_t generational;
        uint64_t initial_eden_percent;
        uint64_t synchronisation;
        uint64_t stopped_marking;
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
};

/*
 * The value of a key by its dotted name, as held in the struct. "KEY=CHOICE" gives 1 if that choice is made and 0 if
 * not. Returns false if there is no such key or choice.
 */
bool config_lookup(const struct config *config, const char *name, uint64_t *value);

#endif
