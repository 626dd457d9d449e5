#include "sim/config/yaml/walk_maps.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

struct place tree_place(const struct tree *tree, const yaml_node_t *node)
{
    return (struct place){.path = tree->path, .line = node->start_mark.line + 1};
}

const char *tree_text(const yaml_node_t *node)
{
    if (node->type != YAML_SCALAR_NODE)
        return NULL;
    const char *text = (const char *)node->data.scalar.value;
    return strlen(text) == node->data.scalar.length ? text : NULL;
}

bool tree_is_null(const yaml_node_t *node)
{
    const char *text = tree_text(node);
    return text && (!*text || strcmp(text, "~") == 0 || strcasecmp(text, "null") == 0);
}

const struct entry *tree_find(const struct entries *entries, const char *name)
{
    for (size_t i = 0; i < entries->count; i++) {
        if (strcasecmp(tree_text(entries->items[i].key), name) == 0)
            return &entries->items[i];
    }
    return NULL;
}

static struct entry entry_of(struct tree *tree, const yaml_node_pair_t *pair)
{
    return (struct entry){yaml_document_get_node(&tree->document, pair->key),
                          yaml_document_get_node(&tree->document, pair->value)};
}

static bool count_entry(struct tree *tree, const yaml_node_t *node)
{
    return ++tree->entries_expanded <= MAX_EXPANDED_ENTRIES ||
           REFUSE(tree, node, "aliases expand to over the limit of %d entries", MAX_EXPANDED_ENTRIES);
}

static bool check_key(struct tree *tree, const yaml_node_t *map, const yaml_node_pair_t *pair)
{
    const yaml_node_t *key = entry_of(tree, pair).key;
    const char *name = tree_text(key);
    if (!name)
        return REFUSE(tree, key, "a key must be a plain name");
    /* In braces, "scale: 1,5" is two entries. */
    if (map->data.mapping.style == YAML_FLOW_MAPPING_STYLE && isdigit((unsigned char)name[0]))
        return REFUSE(tree, key, "the comma before '%.100s' splits a number: write 1.5, or 1500 or 1_500", name);
    for (const yaml_node_pair_t *earlier = map->data.mapping.pairs.start; earlier < pair; earlier++) {
        const yaml_node_t *other = entry_of(tree, earlier).key;
        if (strcasecmp(tree_text(other), name) == 0)
            return REFUSE(tree, key, "duplicate key '%.100s': line %zu has it too; keep one", name,
                          tree_place(tree, other).line);
    }
    return count_entry(tree, key);
}

static bool gather(struct tree *tree, const yaml_node_t *map, unsigned depth, struct entries *entries);

static bool gather_merged(struct tree *tree, const yaml_node_t *value, unsigned depth, struct entries *entries)
{
    if (depth > MAX_YAML_NESTING)
        return REFUSE(tree, value, "merges nest deeper than the limit of %d; does this map merge itself?",
                      MAX_YAML_NESTING);
    if (!count_entry(tree, value))
        return false;
    if (value->type == YAML_MAPPING_NODE)
        return gather(tree, value, depth, entries);
    if (value->type != YAML_SEQUENCE_NODE)
        return REFUSE(tree, value, "'<<' takes a map or a list of maps, such as *name");
    for (const yaml_node_item_t *item = value->data.sequence.items.start; item < value->data.sequence.items.top;
         item++) {
        if (!gather_merged(tree, yaml_document_get_node(&tree->document, *item), depth + 1, entries))
            return false;
    }
    return true;
}

/* As yaml.org/type/merge has it: a map's own entries come before merged ones, and the first of each name wins. */
static bool gather(struct tree *tree, const yaml_node_t *map, unsigned depth, struct entries *entries)
{
    const yaml_node_t *merged = NULL;
    for (const yaml_node_pair_t *pair = map->data.mapping.pairs.start; pair < map->data.mapping.pairs.top; pair++) {
        if (!check_key(tree, map, pair))
            return false;
        struct entry entry = entry_of(tree, pair);
        if (strcmp(tree_text(entry.key), "<<") == 0) {
            merged = entry.value;
        } else if (!tree_find(entries, tree_text(entry.key))) {
            if (entries->count == sizeof entries->items / sizeof entries->items[0])
                return REFUSE(tree, entry.key, "this map has more entries than there are keys; is it a config?");
            entries->items[entries->count++] = entry;
        }
    }
    return !merged || gather_merged(tree, merged, depth + 1, entries);
}

bool tree_gather(struct tree *tree, const yaml_node_t *map, struct entries *entries)
{
    entries->count = 0;
    return gather(tree, map, 0, entries);
}

size_t tree_length(const yaml_node_t *node)
{
    return node->type == YAML_SEQUENCE_NODE ? (size_t)(node->data.sequence.items.top - node->data.sequence.items.start)
                                            : 0;
}

const yaml_node_t *tree_item(struct tree *tree, const yaml_node_t *list, size_t index)
{
    return yaml_document_get_node(&tree->document, list->data.sequence.items.start[index]);
}
