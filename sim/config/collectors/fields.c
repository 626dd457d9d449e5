#include "sim/config/collectors/fields.h"

#include "sim/config/keys/lookup.h"
#include "sim/config/keys/values.h"

bool fields_open(struct fields *fields, struct tree *tree, const yaml_node_t *node, const char *const *names)
{
    fields->tree = tree;
    fields->map = node;
    fields->entries.count = 0;
    if (!node || tree_is_null(node))
        return true;
    if (node->type != YAML_MAPPING_NODE)
        return REFUSE(tree, node, "this must be a map; " COLON_ADVICE);
    if (!tree_gather(tree, node, &fields->entries))
        return false;
    for (size_t i = 0; names && i < fields->entries.count; i++) {
        const yaml_node_t *key = fields->entries.items[i].key;
        uint64_t index = 0;
        if (!find_choice(names, tree_text(key), &index))
            return REFUSE(tree, key, "'%.100s' has no place here; did you mean '%s'? This map takes %s", tree_text(key),
                          nearest_choice(names, tree_text(key)),
                          value_range(&(struct key){.type = KEY_CHOICE, .choices = names}).text);
    }
    return true;
}

const yaml_node_t *field_node(const struct fields *fields, const char *name)
{
    const struct entry *entry = tree_find(&fields->entries, name);
    return entry ? entry->value : NULL;
}

bool field_require(const struct fields *fields, const char *name, const char *example)
{
    struct place place =
        fields->map ? tree_place(fields->tree, fields->map) : (struct place){.path = fields->tree->path};
    return field_node(fields, name) ||
           report_at(fields->tree->messages, place, "'%s' is missing; add it, as in `%s: %s`", name, name, example);
}

static bool check_plain(struct tree *tree, const yaml_node_t *node, const char *name)
{
    if (tree_is_null(node))
        return REFUSE(tree, node, "%s has no value; give it one, in quotes if it starts with #", name);
    return tree_text(node) || REFUSE(tree, node, "%s takes one plain value, not a list or a map", name);
}

bool field_text(const struct fields *fields, const char *name, const char **text)
{
    const yaml_node_t *node = field_node(fields, name);
    if (node)
        *text = tree_text(node);
    return !node || check_plain(fields->tree, node, name);
}

bool field_formula(const struct fields *fields, const char *name, struct formula *formula)
{
    if (field_node(fields, name))
        formula->place = tree_place(fields->tree, field_node(fields, name));
    return field_text(fields, name, &formula->text);
}

bool node_value(struct tree *tree, const yaml_node_t *node, const char *name, const struct key *like, uint64_t *value)
{
    struct phrase problem;
    return check_plain(tree, node, name) &&
           (value_parse(like, tree_text(node), value, &problem) ||
            REFUSE(tree, node, "%s: '%.100s' %s", name, tree_text(node), problem.text));
}

bool field_value(const struct fields *fields, const char *name, const struct key *like, uint64_t *value)
{
    const yaml_node_t *node = field_node(fields, name);
    return !node || node_value(fields->tree, node, name, like, value);
}

bool field_flag(const struct fields *fields, const char *name, bool *flag)
{
    uint64_t value = *flag;
    bool is_read = field_value(fields, name, &(struct key){.type = KEY_FLAG}, &value);
    *flag = value;
    return is_read;
}

bool field_choice(const struct fields *fields, const char *name, const char *const *choices, uint64_t *index)
{
    return field_value(fields, name, &(struct key){.type = KEY_CHOICE, .choices = choices}, index);
}

bool field_list(const struct fields *fields, const char *name, const yaml_node_t **list, size_t *length)
{
    *list = field_node(fields, name);
    *length = *list ? tree_length(*list) : 0;
    return !*list || tree_is_null(*list) || (*list)->type == YAML_SEQUENCE_NODE ||
           REFUSE(fields->tree, *list, "%s takes a list, as in [a, b]", name);
}
