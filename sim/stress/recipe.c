#include "sim/stress/recipe.h"

#include <string.h>

#include "sim/config/collectors/catalogue.h"
#include "sim/config/collectors/fields.h"
#include "sim/config/keys/lookup.h"
#include "sim/config/keys/source_keys.h"

#define WEIGHT "weight"

static bool is_collectors_key(const struct collector *collector, const struct key *key)
{
    if (key->origin != KEY_FIXED)
        return collector_reading(collector, key) != NULL;
    return !key_chooses_collector(key) && (strncmp(key->name, "collector.", strlen("collector.")) == 0 ||
                                           strncmp(key->name, "heap.", strlen("heap.")) == 0);
}

static bool read_ingredient(struct stress_recipe *recipe, const struct fields *fields, const yaml_node_t *node,
                            bool is_own)
{
    const struct key_list *keys = recipe->collector->keys;
    if (recipe->count == MAX_INGREDIENTS)
        return REFUSE(fields->tree, node, "`stress` has over the limit of %d entries", MAX_INGREDIENTS);
    struct ingredient *ingredient = &recipe->ingredients[recipe->count++];
    const char *name = tree_text(node);
    const struct key *key = find_key_in(keys, name);
    *ingredient = (struct ingredient){.name = key ? key->name : name, .key = key, .is_own = is_own};
    if (!key && strchr(name, '.'))
        return REFUSE(fields->tree, node, "unknown key '%.100s'; did you mean '%s'?", name,
                      nearest_key(keys, name).text);
    if (key && is_own && !is_collectors_key(recipe->collector, key))
        return REFUSE(fields->tree, node, "`stress` sets only the collector and heap keys that %s reads; remove %s",
                      recipe->collector->name, name);
    return field_formula(fields, name, &ingredient->formula);
}

static bool read_section(struct stress_recipe *recipe, struct description *description, bool is_own)
{
    static const struct key weights = {.type = KEY_INTEGER, .minimum = 1, .maximum = 1000};
    struct fields fields;
    if (!fields_open(&fields, &description->tree, description->stress, NULL) ||
        !field_value(&fields, WEIGHT, &weights, &recipe->weight))
        return false;
    for (const struct entry *entry = fields.entries.items; entry < fields.entries.items + fields.entries.count; entry++)
        if (entry != tree_find(&fields.entries, WEIGHT) && !read_ingredient(recipe, &fields, entry->key, is_own))
            return false;
    return true;
}

bool recipe_read(struct stress_recipe *recipe, const struct collector *collector)
{
    const struct description *own = collector->descriptions[collector->part_count];
    *recipe = (struct stress_recipe){.collector = collector, .has_own_section = own->stress != NULL};
    bool is_read = read_section(recipe, shared_description(), false);
    FOR_EACH_DESCRIPTION (description, collector)
        is_read = is_read && read_section(recipe, description, description == own);
    return is_read;
}

const struct ingredient *recipe_find(const struct stress_recipe *recipe, const char *name)
{
    for (size_t i = recipe->count; i--;)
        if (strcmp(recipe->ingredients[i].name, name) == 0)
            return &recipe->ingredients[i];
    return NULL;
}

const struct ingredient *recipe_find_first(const struct stress_recipe *recipe, const char *name)
{
    for (size_t i = 0; i < recipe->count; i++)
        if (strcmp(recipe->ingredients[i].name, name) == 0)
            return &recipe->ingredients[i];
    return NULL;
}
