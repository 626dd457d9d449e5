/* Fills in the defaults of a draft. Nothing here refuses a config or writes a message: constraints.h does that. */
#ifndef SIM_CONFIG_RESOLVE_H
#define SIM_CONFIG_RESOLVE_H

#include "sim/config/collectors/evaluate.h"
#include "sim/config/user_settings.h"

struct resolution {
    const struct draft *draft;
    const struct config *config; /* the draft with its defaults */
    enum run_kind kind;
    uint64_t mutators;
};

/* `trace_mutators` counts only in a replay. The config has no source that this kind of run does not use. */
struct resolution resolve(const struct draft *draft, enum run_kind kind, uint64_t trace_mutators,
                          struct config *config);

/* `fault` may be null. */
struct evaluation evaluation_of(const struct resolution *resolution, struct formula_fault *fault);

/* Whether the key differs from its default. */
bool resolution_changes(const struct resolution *resolution, const struct key *key);

uint64_t resolution_least_heap(const struct resolution *resolution);

#endif
