/*
 * What the stress campaign varies for one collector: the `stress` sections of workloads/spaces/keys.yaml, of its parts
 * and of its own description, merged. docs/stress.md has the format.
 */
#ifndef SIM_STRESS_RECIPE_H
#define SIM_STRESS_RECIPE_H

#include "sim/config/collectors/collector.h"

enum {
    MAX_INGREDIENTS = 512
};

/* One entry: a key to set, or a variable for other entries to name. */
struct ingredient {
    const char *name;
    const struct key *key; /* null for a variable */
    struct formula formula;
    bool is_own; /* it is in the collector's own file */
};

struct stress_recipe {
    const struct collector *collector;
    uint64_t weight; /* its share of the runs */
    /* In the order of the files. Of two with one name, the later counts. */
    struct ingredient ingredients[MAX_INGREDIENTS];
    size_t count;
    bool has_own_section;
};

/* False after a message. The formulas are not looked at: check_recipe does that. */
bool recipe_read(struct stress_recipe *recipe, const struct collector *collector);

/* The entry of this name that counts, and the one that every collector starts from. Null if there is none. */
const struct ingredient *recipe_find(const struct stress_recipe *recipe, const char *name);
const struct ingredient *recipe_find_first(const struct stress_recipe *recipe, const char *name);

#endif
