/* The keys in a YAML map, which may give each by its dotted name or inside maps for its sections. */
#ifndef SIM_CONFIG_SECTIONS_H
#define SIM_CONFIG_SECTIONS_H

#include "sim/config/yaml/walk_maps.h"

struct visitor {
    bool (*visit)(void *context, const char *name, struct entry entry);
    void *context;
};

/* Visits the entry or, if it is a section, all that it holds, by dotted name. A name that is visited may be no key. */
bool tree_visit(struct tree *tree, struct entry entry, const struct visitor *visitor);

#endif
