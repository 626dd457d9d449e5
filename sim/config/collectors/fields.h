/* Reading the fields of a description's maps. A function that returns false has said why. */
#ifndef SIM_CONFIG_COLLECTORS_FIELDS_H
#define SIM_CONFIG_COLLECTORS_FIELDS_H

#include "sim/config/keys/table.h"
#include "sim/config/yaml/walk_maps.h"

struct fields {
    struct tree *tree;
    const yaml_node_t *map;
    struct entries entries;
};

/* `node` is a map, or empty. `names`, which ends in null, has all that it may hold; null allows any. */
bool fields_open(struct fields *fields, struct tree *tree, const yaml_node_t *node, const char *const *names);

/* Null if the field is left out. */
const yaml_node_t *field_node(const struct fields *fields, const char *name);

bool field_require(const struct fields *fields, const char *name, const char *example);

/* Each of the rest leaves its result alone if the field is left out. Text lives as long as the tree. */
bool field_text(const struct fields *fields, const char *name, const char **text);
bool field_formula(const struct fields *fields, const char *name, struct formula *formula);
/* A value of the kind and in the range that `like` has. */
bool field_value(const struct fields *fields, const char *name, const struct key *like, uint64_t *value);
bool field_flag(const struct fields *fields, const char *name, bool *flag);
bool field_choice(const struct fields *fields, const char *name, const char *const *choices, uint64_t *index);
/* Gives a list of no items for a field that is left out or empty. */
bool field_list(const struct fields *fields, const char *name, const yaml_node_t **list, size_t *length);

/* The same as field_value, for any node. `name` is for the message. */
bool node_value(struct tree *tree, const yaml_node_t *node, const char *name, const struct key *like, uint64_t *value);

#endif
