#include "sim/config/sections.h"

#include <string.h>

#include "sim/config/keys/lookup.h"

static bool visit_section(struct tree *tree, const char *section, const yaml_node_t *map,
                          const struct visitor *visitor);

static bool visit_entry(struct tree *tree, const char *name, struct entry entry, const struct visitor *visitor)
{
    if (first_key_in_section(name)) {
        if (entry.value->type == YAML_MAPPING_NODE)
            return visit_section(tree, name, entry.value, visitor);
        if (tree_is_null(entry.value))
            return true;
        if (tree_text(entry.value) && strpbrk(tree_text(entry.value), ":="))
            return REFUSE(tree, entry.value, COLON_ADVICE);
    } else if (!find_key(name) && entry.value->type == YAML_MAPPING_NODE) {
        return REFUSE(tree, entry.key, "unknown key '%s'; did you mean '%s'?", name, nearest_section(name).text);
    } else if (!find_key(name) && strpbrk(name, ":=")) {
        return REFUSE(tree, entry.key, "unknown key '%s'; " COLON_ADVICE, name);
    }
    return visitor->visit(visitor->context, name, entry);
}

/* The recursion is as deep as the table's sections, whatever the aliases do. */
static bool visit_section(struct tree *tree, const char *section, const yaml_node_t *map, const struct visitor *visitor)
{
    struct entries entries;
    if (!tree_gather(tree, map, &entries))
        return false;
    for (size_t i = 0; i < entries.count; i++) {
        struct name name;
        snprintf(name.text, sizeof name.text, "%s.%s", section, tree_text(entries.items[i].key));
        if (!visit_entry(tree, name.text, entries.items[i], visitor))
            return false;
    }
    return true;
}

bool tree_visit(struct tree *tree, struct entry entry, const struct visitor *visitor)
{
    struct name name;
    snprintf(name.text, sizeof name.text, "%s", tree_text(entry.key));
    return visit_entry(tree, name.text, entry, visitor);
}
