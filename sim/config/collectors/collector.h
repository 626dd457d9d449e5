/*
 * What the host knows of a collector: all that its collector.yaml says, and the part.yaml of each part that it is built
 * from. docs/collector-description.md has the format. Nothing here changes once it has been read, or is ever freed.
 */
#ifndef SIM_CONFIG_COLLECTORS_COLLECTOR_H
#define SIM_CONFIG_COLLECTORS_COLLECTOR_H

#include "sim/config/keys/table.h"
#include "sim/config/yaml/walk_maps.h"

#define COLLECTOR_FILE "collector.yaml"

enum {
    MAX_PARTS = 16
};

/* One entry under `keys`. */
struct reading {
    const struct key *key;
    bool is_declaration;
    struct key declared;        /* what `key` points to, if another collector declared its name first */
    struct formula when;        /* without one, the key is always read */
    struct derivation default_; /* in place of the key's own, if it has a formula */
};

struct collector_rule {
    struct formula holds;
    struct formula otherwise; /* a message, with formulas in braces */
};

/* One file. */
struct description {
    const char *name; /* of its folder */
    struct tree tree;
    struct formula traits[TRAIT_COUNT]; /* when each holds; no text for one that it lacks */
    struct reading *readings;
    size_t reading_count;
    struct collector_rule *rules;
    size_t rule_count;
    struct formula least_heap;
    const yaml_node_t *stress; /* for the stress campaign to read; may be null */
};

struct chart_style {
    const char *colour; /* null if the report is to choose */
    const char *marker, *dash;
    bool is_hollow;
};

struct collector {
    const char *name, *summary;
    uint64_t rank;
    struct chart_style chart;

    /* Its parts' and then its own. Where two say something of one key, the later one counts. */
    struct description *descriptions[MAX_PARTS + 1];
    size_t part_count;
    const struct key_list *keys; /* of a config that runs it */

    const char *folder; /* absolute; null if it is built in */
    const char *text;   /* of its collector.yaml, as that was read */
};

// NOLINTBEGIN(bugprone-macro-parentheses): `description` is declared here
#define FOR_EACH_DESCRIPTION(description, collector)                                     \
    for (struct description *const *next_file = (collector)->descriptions, *description; \
         next_file <= (collector)->descriptions + (collector)->part_count && (description = *next_file); next_file++)
// NOLINTEND(bugprone-macro-parentheses)

/* When it has a trait or reads a key that is not fixed: null for never, and a formula without text for always. */
const struct formula *collector_trait(const struct collector *collector, enum trait trait);
const struct formula *collector_reading(const struct collector *collector, const struct key *key);

/* Null if the collector leaves the key's default as it is. */
const struct derivation *collector_default(const struct collector *collector, const struct key *key);

#endif
