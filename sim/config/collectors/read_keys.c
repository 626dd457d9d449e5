#include "sim/config/collectors/read_keys.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "models/support/allocation.h"
#include "sim/config/collectors/fields.h"
#include "sim/config/keys/lookup.h"
#include "sim/config/keys/source_keys.h"

static const char *const reading_fields[] = {"help", "default", "default_in_words", "when", NULL};
static const char *const number_fields[] = {"help",    "default", "default_in_words", "when",         "type",
                                            "minimum", "maximum", "multiple_of",      "power_of_two", NULL};
static const char *const flag_fields[] = {"help", "default", "default_in_words", "when", "type", NULL};
static const char *const choice_fields[] = {"help", "default", "default_in_words", "when", "choices", NULL};

static const char *const type_names[] = {"count", "cycles", "percent", "size", "decimal", "flag", NULL};
static const struct key types[] = {
    {.type = KEY_INTEGER, .maximum = UNLIMITED},
    {.type = KEY_INTEGER, .maximum = UNLIMITED, .unit = "cycles"},
    {.type = KEY_INTEGER, .minimum = 1, .maximum = 100, .unit = "%"},
    {.type = KEY_SIZE, .maximum = UNLIMITED},
    {.type = KEY_DECIMAL, .maximum = UNLIMITED},
    {.type = KEY_FLAG, .maximum = true},
};

static bool is_word(const char *text)
{
    return text && islower((unsigned char)*text) && !text[strspn(text, "abcdefghijklmnopqrstuvwxyz0123456789-_")] &&
           text[strlen(text) - 1] != '-';
}

static bool read_choices(const struct fields *fields, struct key *key)
{
    const yaml_node_t *list;
    size_t count;
    if (!field_list(fields, "choices", &list, &count))
        return false;
    if (count < 2)
        return REFUSE(fields->tree, list, "choices takes two or more words, as in [eager, lazy]");
    const char **choices = must_allocate(count + 1, sizeof *choices);
    *key = (struct key){.name = key->name, .type = KEY_CHOICE, .choices = choices, .maximum = count - 1};
    for (size_t i = 0; i < count; i++) {
        const yaml_node_t *item = tree_item(fields->tree, list, i);
        uint64_t earlier = 0;
        if (!is_word(tree_text(item)) || find_choice(choices, tree_text(item), &earlier))
            return REFUSE(fields->tree, item, "each choice is a different word of small letters, digits and hyphens");
        choices[i] = tree_text(item);
    }
    return true;
}

static bool read_type_and_limits(const struct fields *fields, struct key *key)
{
    uint64_t type = 0;
    if (!field_choice(fields, "type", type_names, &type))
        return false;
    const char *name = key->name;
    *key = types[type];
    key->name = name;
    struct key any = {.type = key->type, .unit = key->unit, .maximum = UNLIMITED};
    return field_value(fields, "minimum", &any, &key->minimum) && field_value(fields, "maximum", &any, &key->maximum) &&
           field_value(fields, "multiple_of", &any, &key->multiple) &&
           field_flag(fields, "power_of_two", &key->is_power_of_two) &&
           (key->minimum <= key->maximum ||
            REFUSE(fields->tree, fields->map, "the minimum of %s is above its maximum; change one", name));
}

static bool looks_like_formula(const struct key *key, const char *text)
{
    bool takes_words = key->type == KEY_CHOICE || key->type == KEY_FLAG;
    return strpbrk(text, "(+*/<>=") || strstr(text, " - ") ||
           (takes_words ? strchr(text, '.') != NULL : isalpha((unsigned char)*text));
}

/* Gives either a formula or a value. */
static bool read_default(const struct fields *fields, const struct key *key, struct derivation *derived,
                         uint64_t *value)
{
    struct formula given = {0};
    if (!field_formula(fields, "default", &given))
        return false;
    if (given.text && looks_like_formula(key, given.text)) {
        *derived = (struct derivation){.formula = given, .words = given.text};
        return field_text(fields, "default_in_words", &derived->words);
    }
    const yaml_node_t *words = field_node(fields, "default_in_words");
    return words ? REFUSE(fields->tree, words, "default_in_words explains a default that is a formula; remove it")
                 : field_value(fields, "default", key, value);
}

static bool check_name(struct tree *tree, const yaml_node_t *node, enum key_origin origin, const struct key_list *list)
{
    const char *name = tree_text(node);
    if (find_key_in(list, name))
        return REFUSE(tree, node, "%s is already a key; to read it, leave out its help, type and limits", name);
    return origin == KEY_SHARED || (is_own_key_name(name) && is_word(strchr(name, '.') + 1) && islower(*name)) ||
           REFUSE(tree, node, "name a collector's own key like collector.chunk_size, in at most %d characters",
                  MAX_OWN_KEY_NAME_LENGTH);
}

/* The first declaration of a name becomes the table's row. A later one shares only its slot. */
static const struct key *enter(struct key *declared)
{
    struct key *row = key_table_find(declared->name);
    row = row ? row : key_table_add(declared->name);
    if (!row)
        return NULL;
    declared->offset = row->offset;
    declared->has_one_default = !declared->derived.formula.text;
    if (row->origin != KEY_UNKNOWN) {
        row->has_one_default = false;
        return declared;
    }
    free((char *)row->name);
    *row = *declared;
    return row;
}

static bool read_declaration(struct fields *fields, const yaml_node_t *name, enum key_origin origin,
                             struct key_list *list, struct reading *reading)
{
    struct tree *tree = fields->tree;
    struct key *key = &reading->declared;
    key->name = tree_text(name);
    bool has_choices = field_node(fields, "choices");
    if (!check_name(tree, name, origin, list) ||
        !(has_choices ? read_choices(fields, key) : read_type_and_limits(fields, key)))
        return false;
    const char *const *allowed = key->type == KEY_FLAG ? flag_fields : number_fields;
    if (!fields_open(fields, tree, fields->map, has_choices ? choice_fields : allowed) ||
        !field_text(fields, "help", &key->help) || !field_require(fields, "default", "1") ||
        !read_default(fields, key, &key->derived, &key->default_value))
        return false;
    key->origin = origin;
    reading->key = enter(key);
    if (!reading->key)
        return REFUSE(tree, name, "collectors may declare no more than %d keys in all", MAX_DECLARED_KEYS);
    reading->is_declaration = true;
    key_list_add(list, reading->key);
    return true;
}

/* A collector that chose its machine or its workload would not be compared on equal terms. */
static bool may_set_default(const struct key *key)
{
    return key->origin != KEY_FIXED || strcmp(key->name, "sim.quantum") == 0 || strcmp(key->name, "heap.size") == 0 ||
           (is_own_key_name(key->name) && !key_chooses_collector(key));
}

static bool read_other_default(const struct fields *fields, struct reading *reading)
{
    const struct key *key = reading->key;
    const yaml_node_t *node = field_node(fields, "default");
    uint64_t value = 0;
    if (node && !may_set_default(key))
        return REFUSE(fields->tree, node, "a collector cannot change the default of %s; set it in a config", key->name);
    if (!read_default(fields, key, &reading->default_, &value))
        return false;
    if (node && !reading->default_.formula.text) {
        char digits[sizeof "9223372036854775807"];
        snprintf(digits, sizeof digits, "%" PRIu64, value);
        reading->default_ = (struct derivation){.formula = {required(strdup(digits)), tree_place(fields->tree, node)},
                                                .words = required(strdup(value_text(key, value).text))};
    }
    if (node)
        key_table_find(key->name)->has_one_default = false;
    return true;
}

static bool read_other_key(struct fields *fields, const yaml_node_t *name, const struct key_list *list,
                           struct reading *reading)
{
    struct tree *tree = fields->tree;
    const struct key *key = reading->key = find_key_in(list, tree_text(name));
    if (!key || key->origin == KEY_OWN)
        return REFUSE(tree, name,
                      "%.100s is not a key that collectors share; did you mean '%s'? To declare it, give it `help` and "
                      "a `default`",
                      tree_text(name), nearest_key(list, tree_text(name)).text);
    if (key->origin == KEY_FIXED && field_node(fields, "when"))
        return REFUSE(tree, name, "the traits say when %s is used; remove its `when`", key->name);
    return fields_open(fields, tree, fields->map, reading_fields) && read_other_default(fields, reading);
}

bool read_keys(struct description *description, const yaml_node_t *node, enum key_origin origin, struct key_list *list)
{
    struct fields keys;
    if (!fields_open(&keys, &description->tree, node, NULL))
        return false;
    description->readings = must_allocate(keys.entries.count, sizeof *description->readings);
    for (const struct entry *entry = keys.entries.items; entry < keys.entries.items + keys.entries.count; entry++) {
        struct reading *reading = &description->readings[description->reading_count];
        struct fields fields;
        if (!fields_open(&fields, keys.tree, entry->value, NULL) || !field_formula(&fields, "when", &reading->when))
            return false;
        if (field_node(&fields, "help") ? !read_declaration(&fields, entry->key, origin, list, reading)
                                        : !read_other_key(&fields, entry->key, list, reading))
            return false;
        description->reading_count++;
    }
    return true;
}
