/* Reading the maps of a YAML document as configs have them: merged, and with names in any case. */
#ifndef SIM_CONFIG_YAML_WALK_MAPS_H
#define SIM_CONFIG_YAML_WALK_MAPS_H

#include "models/support/message.h"
#include "sim/config/yaml/parse_document.h"

enum {
    MAX_MAP_ENTRIES = 256,
    MAX_EXPANDED_ENTRIES = 10000 /* in one file, counting an alias each time that it is used */
};

#define COLON_ADVICE "write 'key: value', with a space after the colon"

struct tree {
    const char *path;
    FILE *messages;
    yaml_document_t document;
    unsigned entries_expanded;
};

/* A map's entries after merging. Their names differ, so a config with more than this holds unknown ones. */
struct entries {
    struct entry {
        const yaml_node_t *key, *value;
    } items[MAX_MAP_ENTRIES];
    size_t count;
};

struct place tree_place(const struct tree *tree, const yaml_node_t *node);

#define REFUSE(tree, node, ...) report_at((tree)->messages, tree_place(tree, node), __VA_ARGS__)

/* Null unless the node is a scalar without a NUL in it. */
const char *tree_text(const yaml_node_t *node);
bool tree_is_null(const yaml_node_t *node);

/* 0 unless the node is a list. */
size_t tree_length(const yaml_node_t *node);
const yaml_node_t *tree_item(struct tree *tree, const yaml_node_t *list, size_t index);

/* Each function that returns false has said why. */
bool tree_gather(struct tree *tree, const yaml_node_t *map, struct entries *entries);
const struct entry *tree_find(const struct entries *entries, const char *name);

#endif
