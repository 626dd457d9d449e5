/*
 * The formulas that derived defaults and collectors' descriptions are written in, such as
 * "clamp(heap.size / 8, 16KiB * threads, 1TiB)". docs/collector-description.md has the grammar. Values are whole
 * numbers, and a condition holds unless it is 0. What a name means is up to the caller.
 */
#ifndef SIM_CONFIG_KEYS_FORMULA_H
#define SIM_CONFIG_KEYS_FORMULA_H

#include "sim/config/keys/values.h"

enum {
    MAX_FORMULA_ARGUMENTS = 8
};

/* Each function returns false if it does not know the name. */
struct formula_scope {
    bool (*find)(void *context, const char *name, int64_t *value);
    /* Functions beyond the built-in ones; may be null. In a branch that is not taken, `value` is null. */
    bool (*call)(void *context, const char *name, const int64_t *arguments, size_t count, int64_t *value);
    void *context;
};

/* On false, `problem` holds words that follow the formula in a sentence, such as "divides by zero". */
bool formula_evaluate(const char *text, const struct formula_scope *scope, int64_t *value, struct phrase *problem);

/* Finds the faults that do not depend on values: in the grammar, and in the names. */
bool formula_check(const char *text, const struct formula_scope *scope, struct phrase *problem);

#endif
