#include "sim/config/collectors/read_description.h"

#include <string.h>

#include "models/support/allocation.h"
#include "sim/config/collectors/fields.h"
#include "sim/config/collectors/read_keys.h"
#include "sim/config/keys/values.h"

enum {
    DEFAULT_RANK = 500,
    MAX_KNOWN_PARTS = 64,
};

#define PART_FIELDS "traits", "keys", "least_heap", "rules", "stress"
static const char *const part_fields[] = {PART_FIELDS, NULL};
static const char *const collector_fields[] = {"description", "rank", "chart", "parts", PART_FIELDS, NULL};
static const char *const rule_fields[] = {"holds", "otherwise", NULL};
static const char *const chart_fields[] = {"colour", "marker", "hollow", "dash", NULL};

static const char *const markers[] = {"circle", "square", "triangle", "diamond", "x", "plus", "star", "line", NULL};
static const char *const dashes[] = {"solid", "dashed", "dotted", "dash-dot", NULL};

/* A name, or a map from names to when they hold. */
static bool read_trait(struct description *description, const yaml_node_t *item)
{
    struct tree *tree = &description->tree;
    if (item->type == YAML_MAPPING_NODE) {
        struct fields fields;
        bool is_read = fields_open(&fields, tree, item, trait_names);
        for (enum trait trait = 0; is_read && trait < TRAIT_COUNT; trait++)
            is_read = field_formula(&fields, trait_names[trait], &description->traits[trait]);
        return is_read;
    }
    uint64_t trait = 0;
    if (!node_value(tree, item, "traits", &(struct key){.type = KEY_CHOICE, .choices = trait_names}, &trait))
        return false;
    description->traits[trait] = (struct formula){"true", tree_place(tree, item)};
    return true;
}

static bool read_rule(struct description *description, const yaml_node_t *item)
{
    struct collector_rule *rule = &description->rules[description->rule_count++];
    struct fields fields;
    return fields_open(&fields, &description->tree, item, rule_fields) &&
           field_require(&fields, "holds", "collector.threads == 1") &&
           field_require(&fields, "otherwise", "it has one thread; make collector.threads 1") &&
           field_formula(&fields, "holds", &rule->holds) && field_formula(&fields, "otherwise", &rule->otherwise);
}

static bool read_common_fields(struct description *description, const struct fields *fields, enum key_origin origin,
                               struct key_list *keys)
{
    const yaml_node_t *list;
    size_t length;
    bool is_read = field_list(fields, "traits", &list, &length);
    for (size_t i = 0; is_read && i < length; i++)
        is_read = read_trait(description, tree_item(fields->tree, list, i));
    is_read = is_read && field_list(fields, "rules", &list, &length);
    description->rules = must_allocate(length, sizeof *description->rules);
    for (size_t i = 0; is_read && i < length; i++)
        is_read = read_rule(description, tree_item(fields->tree, list, i));
    description->stress = field_node(fields, "stress");
    return is_read && field_formula(fields, "least_heap", &description->least_heap) &&
           read_keys(description, field_node(fields, "keys"), origin, keys);
}

static bool open_file(struct description *description, struct description_file file, const char *const *names,
                      struct fields *fields)
{
    *description = (struct description){.name = file.name, .tree = {.path = file.path, .messages = file.messages}};
    struct tree *tree = &description->tree;
    return document_parse(file.text, file.path, &tree->document, file.messages) &&
           fields_open(fields, tree, yaml_document_get_root_node(&tree->document), names);
}

bool read_part(struct description *part, struct description_file file)
{
    struct fields fields;
    return open_file(part, file, part_fields, &fields) && read_common_fields(part, &fields, KEY_SHARED, &config_keys);
}

static bool is_colour(const char *text)
{
    return text[0] == '#' && strlen(text) == strlen("#rrggbb") && !text[1 + strspn(text + 1, "0123456789abcdefABCDEF")];
}

static bool read_chart(struct chart_style *chart, struct tree *tree, const yaml_node_t *node)
{
    struct fields fields;
    uint64_t marker = 0;
    uint64_t dash = 0;
    if (!fields_open(&fields, tree, node, chart_fields) || !field_text(&fields, "colour", &chart->colour) ||
        !field_choice(&fields, "marker", markers, &marker) || !field_choice(&fields, "dash", dashes, &dash) ||
        !field_flag(&fields, "hollow", &chart->is_hollow))
        return false;
    chart->marker = markers[marker];
    chart->dash = dashes[dash];
    return !chart->colour || is_colour(chart->colour) ||
           REFUSE(tree, field_node(&fields, "colour"), "write a colour as \"#rrggbb\", with the quotes");
}

static bool read_parts(struct collector *collector, const struct fields *fields, struct description *parts)
{
    const char *names[MAX_KNOWN_PARTS + 1] = {0};
    for (size_t i = 0; i < MAX_KNOWN_PARTS && parts[i].name; i++)
        names[i] = parts[i].name;
    const yaml_node_t *list;
    size_t length;
    if (!field_list(fields, "parts", &list, &length))
        return false;
    if (length > MAX_PARTS)
        return REFUSE(fields->tree, list, "a collector may have no more than %d parts", MAX_PARTS);
    for (size_t i = 0; i < length; i++) {
        const yaml_node_t *item = tree_item(fields->tree, list, i);
        uint64_t index = 0;
        if (!node_value(fields->tree, item, "parts", &(struct key){.type = KEY_CHOICE, .choices = names}, &index))
            return false;
        for (size_t earlier = 0; earlier < i; earlier++)
            if (collector->descriptions[earlier] == &parts[index])
                return REFUSE(fields->tree, item, "the part %s is listed twice; keep one", names[index]);
        collector->descriptions[i + 1] = collector->descriptions[i]; /* its own stays last */
        collector->descriptions[collector->part_count++] = &parts[index];
    }
    return true;
}

bool read_collector(struct collector *collector, struct description_file file, struct description *parts,
                    struct key_list *keys)
{
    struct description *own = must_allocate(1, sizeof *own);
    *collector = (struct collector){
        .name = file.name, .rank = DEFAULT_RANK, .descriptions = {own}, .keys = keys, .text = file.text};
    struct fields fields;
    return open_file(own, file, collector_fields, &fields) &&
           field_require(&fields, "description", "copies between two spaces; stops the world") &&
           field_text(&fields, "description", &collector->summary) &&
           field_value(&fields, "rank", &(struct key){.maximum = UNLIMITED}, &collector->rank) &&
           read_chart(&collector->chart, &own->tree, field_node(&fields, "chart")) &&
           read_parts(collector, &fields, parts) && read_common_fields(own, &fields, KEY_OWN, keys);
}
