#include "sim/config/collectors/to_json.h"

#include "models/support/allocation.h"
#include "sim/config/collectors/catalogue.h"

json_t *chart_style_to_json(const struct chart_style *chart)
{
    return required(json_pack("{ss* ss sb ss}", "colour", chart->colour, "marker", chart->marker, "hollow",
                              chart->is_hollow, "dash", chart->dash));
}

static json_t *collector_to_json(const struct collector *collector)
{
    json_t *traits = json_array();
    json_t *parts = json_array();
    json_t *keys = json_array();
    for (enum trait trait = 0; trait < TRAIT_COUNT; trait++)
        if (collector_trait(collector, trait))
            json_array_append_new(traits, json_string(trait_names[trait]));
    for (size_t i = 0; i < collector->part_count; i++)
        json_array_append_new(parts, json_string(collector->descriptions[i]->name));
    FOR_EACH_KEY (key, collector->keys)
        if (key->origin != KEY_FIXED && collector_reading(collector, key))
            json_array_append_new(keys, json_string(key->name));
    return required(json_pack("{ss ss so so so so}", "name", collector->name, "description", collector->summary,
                              "traits", traits, "parts", parts, "keys", keys, "chart",
                              chart_style_to_json(&collector->chart)));
}

json_t *built_in_collectors_to_json(void)
{
    json_t *list = required(json_array());
    for (size_t i = 0; i < built_in_collector_count(); i++)
        json_array_append_new(list, collector_to_json(collector_at(i)));
    return list;
}
