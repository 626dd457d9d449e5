#include "sim/report/gather.h"

#include <string.h>

#include "models/support/allocation.h"
#include "sim/config/collectors/catalogue.h"
#include "sim/config/collectors/to_json.h"
#include "sim/config/keys/lookup.h"
#include "sim/results/mean.h"
#include "sim/results/result.h"
#include "sim/support/json.h"
#include "sim/support/version.h"

enum {
    NAME_BYTES = 256,
    DUMP_FLAGS = JSON_COMPACT | JSON_REAL_PRECISION(12),
};

static const char *unit_of(const struct key *key)
{
    if (key->type == KEY_SIZE)
        return "bytes";
    if (key->type == KEY_FREQUENCY)
        return "hertz";
    return key->unit ? key->unit : "";
}

static json_t *describe_key(const char *unit, bool is_derived)
{
    return json_pack("{ss sb}", "unit", unit, "is_derived", is_derived);
}

void gather_begin(struct gathering *gathering)
{
    json_t *keys = required(json_object());
    FOR_EACH_KEY (key, &config_keys)
        json_object_set_new(keys, key->name, describe_key(unit_of(key), !key->has_one_default));
    json_t *charts = required(json_object());
    for (size_t i = 0; i < built_in_collector_count(); i++)
        json_object_set_new(charts, collector_at(i)->name, chart_style_to_json(&collector_at(i)->chart));
    *gathering = (struct gathering){
        .header = required(json_pack("{ss s[] s[] so so s{} s[] s{}}", "version", MXSIM_VERSION, "sources", "columns",
                                     "config_keys", keys, "collector_charts", charts, "base_config", "fields",
                                     "interval_factors")),
        .field_indices = required(json_object()),
    };
    gathering->points = required(open_memstream(&gathering->text, &gathering->text_bytes));
    fputs("{\"points\":[", gathering->points);
}

static json_t *part(const struct gathering *gathering, const char *name)
{
    return json_object_get(gathering->header, name);
}

static bool contains(const json_t *array, const json_t *value)
{
    for (size_t i = 0; i < json_array_size(array); i++)
        if (json_equal(json_array_get(array, i), value))
            return true;
    return false;
}

void gather_source(struct gathering *gathering, const char *name, const json_t *list)
{
    gathering->sweep_base = json_object_get(list, "base");
    const json_t *columns = json_object_get(list, "columns");
    json_array_append_new(part(gathering, "sources"), json_safe_string(name));
    for (size_t i = 0; i < json_array_size(columns); i++)
        if (!contains(part(gathering, "columns"), json_array_get(columns, i)))
            json_array_append(part(gathering, "columns"), json_array_get(columns, i));
}

/* Adds each number, string and flag to `flat` by its dotted name. */
static void flatten(json_t *flat, const char *prefix, json_t *object)
{
    const char *key;
    json_t *value;
    json_object_foreach (object, key, value) {
        char name[NAME_BYTES];
        if (snprintf(name, sizeof name, "%s%s%s", prefix, *prefix ? "." : "", key) >= NAME_BYTES)
            continue; /* no result has such a field */
        if (json_is_object(value))
            flatten(flat, name, value);
        else if (!json_is_array(value) && !json_is_null(value))
            json_object_set(flat, name, value);
    }
}

static json_t *flattened(const json_t *object)
{
    json_t *flat = required(json_object());
    flatten(flat, "", (json_t *)object);
    return flat;
}

/* Leaves in a flat config only what differs from the first one, and returns it. */
static json_t *pack_config(struct gathering *gathering, json_t *flat)
{
    json_t *base = part(gathering, "base_config");
    if (!json_object_size(base))
        json_object_update(base, flat);
    const char *name;
    json_t *value;
    json_object_foreach (base, name, value) {
        if (!json_object_get(flat, name))
            json_object_set_new(flat, name, json_null());
        else if (json_equal(json_object_get(flat, name), value))
            json_object_del(flat, name);
    }
    return flat;
}

static size_t index_of_field(struct gathering *gathering, const char *name)
{
    if (!json_object_get(gathering->field_indices, name)) {
        json_t *fields = part(gathering, "fields");
        json_object_set_new(gathering->field_indices, name, json_integer((json_int_t)json_array_size(fields)));
        json_array_append_new(fields, json_string(name));
    }
    return (size_t)json_integer_value(json_object_get(gathering->field_indices, name));
}

static json_t *pack_figures(struct gathering *gathering, const json_t *result)
{
    json_t *flat = flattened(result);
    json_t *figures = required(json_array());
    const char *name;
    json_t *value;
    json_object_foreach (flat, name, value) {
        if (!json_is_number(value) || result_is_label(name))
            continue;
        size_t index = index_of_field(gathering, name);
        while (json_array_size(figures) <= index)
            json_array_append_new(figures, json_null());
        json_array_set(figures, index, value);
    }
    json_decref(flat);
    return figures;
}

static json_t *field_of_type(const json_t *result, const char *name, json_type type)
{
    json_t *value = json_field(result, name);
    return value && json_typeof(value) == type ? value : NULL;
}

static void add_details(struct gathering *gathering, json_t *run, const json_t *result)
{
    if (gathering->detailed_count++ >= MAX_DETAILED_POINTS) {
        json_object_set_new(run, "is_abridged", json_true());
        return;
    }
    json_t *details = required(json_pack("{sO* sO*}", "series", field_of_type(result, "series", JSON_OBJECT), "units",
                                         field_of_type(result, "gcu.units", JSON_ARRAY)));
    json_object_update_new(run, details);
}

static json_t *pack_run(struct gathering *gathering, const json_t *result, json_t *name, bool is_first)
{
    json_t *status = json_object_get(result, "status");
    json_t *run = required(json_pack("{sO sO sO* sO* sO* sO*}", "name", name, "status", status, "failure",
                                     field_of_type(result, "failure", JSON_STRING), "command",
                                     field_of_type(result, "command", JSON_STRING), "checksum",
                                     field_of_type(result, "workload.checksum", JSON_STRING), "input",
                                     field_of_type(result, "host.input_path", JSON_STRING)));
    /* A failed run's figures stop at the failure. What the page does not have, it cannot draw. */
    if (strcmp(json_string_value(status), "ok") != 0)
        return run;
    json_object_set_new(run, "figures", pack_figures(gathering, result));
    if (is_first)
        add_details(gathering, run, result);
    return run;
}

/* A heap given as a multiple has the same setting for every workload, though its bytes differ. */
static void note_heap_multiple(json_t *values, const json_t *result)
{
    json_t *multiple = json_field(result, "heap.multiple");
    if (json_is_number(multiple) && !json_object_get(values, "heap.size"))
        json_object_set_new(values, "heap.size", json_sprintf("%.12gx", json_number_value(multiple)));
}

static void note_interval_factor(struct gathering *gathering, size_t run_count)
{
    char name[NAME_BYTES];
    snprintf(name, sizeof name, "%zu", run_count);
    json_t *factors = part(gathering, "interval_factors");
    if (run_count > 1 && !json_object_get(factors, name))
        json_object_set_new(factors, name, json_real(student_t_95(run_count - 1)));
}

/* A collector from outside goes by its folder's name, but must not pass for a built-in one. */
static json_t *outside_label(const char *name)
{
    uint64_t index = 0;
    return json_sprintf(find_choice(find_key("collector.name")->choices, name, &index) ? "%s (own)" : "%s", name);
}

/* A new flat object. This mxsim has not read an outside collector's description, so the result must speak for it. */
static json_t *config_of_result(struct gathering *gathering, const json_t *result, const json_t *config)
{
    json_t *flat = flattened(config);
    const char *name = json_string_value(json_field(result, "outside_collector.name"));
    if (!name)
        return flat;
    json_t *label = required(outside_label(name));
    json_t *chart = json_deep_copy(field_of_type(result, "outside_collector.chart", JSON_OBJECT));
    /* A copy of a built-in collector has its style, and could not be told from it. */
    for (size_t i = 0; chart && i < built_in_collector_count(); i++)
        if (json_equal(chart, json_object_get(part(gathering, "collector_charts"), collector_at(i)->name)))
            json_object_del(chart, "colour");
    json_object_set_new(part(gathering, "collector_charts"), json_string_value(label), chart);
    json_object_set_new(flat, "collector.name", label);
    json_t *value;
    json_object_foreach (flat, name, value)
        if (is_own_key_name(name) && !json_object_get(part(gathering, "config_keys"), name))
            json_object_set_new(part(gathering, "config_keys"), name, describe_key("", true));
    return flat;
}

/* A run that left no result does not say what it was to be, and would seem to differ from its neighbours in every key.
 */
static void fill_in_from_sweep(struct gathering *gathering, json_t *point)
{
    json_t *settings = required(json_deep_copy(gathering->sweep_base));
    json_object_update(settings, json_object_get(point, "values"));
    const char *folder = json_string_value(json_object_get(settings, "collector.source"));
    if (folder && strcmp(folder, "none") != 0 && !json_object_get(json_object_get(point, "values"), "collector.name"))
        json_object_set_new(settings, "collector.name", outside_label(basename(folder)));
    json_t *trace = field_of_type(settings, "trace", JSON_STRING);
    json_t *first = json_array_get(json_object_get(point, "runs"), 0);
    json_object_update_missing_new(first, json_pack("{ss sO*}", "command", trace ? "replay" : "run", "input", trace));
    if (!json_object_get(point, "config")) {
        json_t *config = required(json_object());
        FOR_EACH_KEY (key, &config_keys)
            json_object_set(config, key->name, json_object_get(settings, key->name));
        json_object_set_new(point, "config", pack_config(gathering, config));
    }
    json_decref(settings);
}

void gather_point(struct gathering *gathering, const json_t *values, const json_t *runs, const json_t *names)
{
    json_t *sources = part(gathering, "sources");
    json_t *point = required(json_pack("{sO so s[]}", "source", json_array_get(sources, json_array_size(sources) - 1),
                                       "values", values ? json_deep_copy(values) : json_object(), "runs"));
    size_t index;
    json_t *result;
    json_array_foreach (runs, index, result) {
        json_array_append_new(json_object_get(point, "runs"),
                              pack_run(gathering, result, json_array_get(names, index), index == 0));
        note_heap_multiple(json_object_get(point, "values"), result);
        json_t *config = field_of_type(result, "config", JSON_OBJECT);
        if (json_object_size(config) && !json_object_get(point, "config"))
            json_object_set_new(point, "config", pack_config(gathering, config_of_result(gathering, result, config)));
    }
    if (json_is_object(gathering->sweep_base) && !json_object_get(json_array_get(runs, 0), "command"))
        fill_in_from_sweep(gathering, point);
    note_interval_factor(gathering, json_array_size(runs));
    fputs(gathering->point_count++ ? ",\n" : "\n", gathering->points);
    json_dumpf(point, gathering->points, DUMP_FLAGS);
    json_decref(point);
}

char *gather_end(struct gathering *gathering)
{
    fputs("],\n", gathering->points);
    json_dumpf(gathering->header, gathering->points, DUMP_FLAGS | JSON_EMBED);
    fputs("}", gathering->points);
    if (ferror(gathering->points) || fclose(gathering->points) != 0)
        host_out_of_memory();
    json_decref(gathering->header);
    json_decref(gathering->field_indices);
    return gathering->text;
}
