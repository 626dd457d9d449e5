/* What a collector's formulas come to in a config. */
#ifndef SIM_CONFIG_COLLECTORS_EVALUATE_H
#define SIM_CONFIG_COLLECTORS_EVALUATE_H

#include "sim/config/collectors/collector.h"
#include "sim/config/keys/values.h"

struct formula_fault {
    struct formula formula; /* no text until there is a fault */
    struct phrase problem;
};

struct evaluation {
    const struct collector *collector;
    const struct config *config;
    uint64_t mutators;
    struct formula_fault *fault; /* keeps the first; may be null. A formula with a fault comes to 0. */
};

/* A key's value, as the config holds it; or for "KEY=CHOICE", whether that choice is made. False if there is none. */
bool lookup_setting(const struct collector *collector, const struct config *config, const char *name, uint64_t *value);

/* For what collector_trait and collector_reading give. */
bool condition_holds(const struct evaluation *evaluation, const struct formula *condition);

/* collector.threads, unless the collector starts none. */
uint64_t evaluate_collector_threads(const struct evaluation *evaluation);

/* Null if the key's default_value stands. */
const struct derivation *derivation_of(const struct collector *collector, const struct key *key);
/* It may be out of the key's range. */
int64_t evaluate_default(const struct evaluation *evaluation, const struct key *key);

/* What heap.size must be at least, while the other keys stay as they are. */
uint64_t evaluate_least_heap(const struct evaluation *evaluation);

/* The first that does not hold, or null. */
const struct collector_rule *broken_rule(const struct evaluation *evaluation);

/* The rule's message. `keys` gets the keys that the rule names, in its order. */
struct phrase explain_rule(const struct evaluation *evaluation, const struct collector_rule *rule,
                           struct key_list *keys);

/* Writes the message for a fault. Returns false. */
bool report_fault(FILE *messages, const struct formula_fault *fault);

/* Finds the faults in a collector's formulas that do not depend on a config. False after a message. */
bool check_formulas(const struct collector *collector, FILE *messages);

#endif
