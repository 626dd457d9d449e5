#include "sim/sweep/grid.h"

#include <stdlib.h>
#include <strings.h>

#include "models/support/allocation.h"
#include "sim/config/collectors/catalogue.h"
#include "sim/config/keys/lookup.h"
#include "sim/config/keys/source_keys.h"
#include "sim/config/load.h"
#include "sim/config/print.h"
#include "sim/support/json.h"
#include "sim/sweep/sweep_file.h"

/* A key's slot, or the one after them for the trace. */
static size_t slot_of(const struct key *key)
{
    return key ? key_slot(key) : KEY_SLOTS;
}

static const char *name_of(const struct key *key)
{
    return key ? key->name : "trace";
}

struct owner {
    const struct axis *axis;
    struct place place;
};

static bool claim(const struct grid *grid, struct owner *owners, const struct axis *axis,
                  const struct assignment *assignment)
{
    const struct key *key = assignment->key;
    struct owner *owner = &owners[slot_of(key)];
    if (owner->axis && owner->axis != axis)
        return report_at(stderr, assignment->place, "%s is already varied on line %zu; vary it in one place",
                         name_of(key), owner->place.line);
    const struct key *other = key_alternative(key);
    if (other && owners[slot_of(other)].axis && owners[slot_of(other)].axis != axis)
        return report_at(stderr, assignment->place, "%s and %s, on line %zu, both choose %s; list them as cases",
                         key->name, other->name, owners[slot_of(other)].place.line, key_choice_words(key));
    const struct place *fixed = key ? draft_place(&grid->base, key) : NULL;
    if (other && !fixed)
        fixed = draft_place(&grid->base, other);
    if (fixed && fixed->setting && !axis->column)
        return report_at(stderr, *fixed, "%s:%zu varies this key; change it there", grid->path, assignment->place.line);
    if (grid->seed_count && (key == find_key("sim.seed") || key == find_key("sim.jitter")))
        return report_at(stderr, assignment->place, "%s cannot vary beside `seeds`, which sets it; keep one",
                         key->name);
    *owner = (struct owner){axis, assignment->place};
    return true;
}

static bool check_axes(struct grid *grid)
{
    struct owner owners[KEY_SLOTS + 1] = {0};
    double runs = (double)grid_repeats(grid);
    for (const struct axis *axis = grid->axes; axis < grid->axes + grid->axis_count; axis++) {
        runs *= (double)axis->count;
        for (const struct choice *choice = axis->choices; choice < axis->choices + axis->count; choice++)
            for (size_t i = 0; i < choice->count; i++)
                if (!claim(grid, owners, axis, &choice->assignments[i]))
                    return false;
    }
    if (runs > MAX_SWEEP_RUNS)
        return report_at(stderr, (struct place){.path = grid->path},
                         "the sweep has %.15g runs, over the limit of %d; vary less, or split it", runs,
                         MAX_SWEEP_RUNS);
    grid->point_count = (size_t)runs / grid_repeats(grid);
    return true;
}

/* A base config may well have its own seed. One given for this very sweep would be overridden in silence. */
static bool check_left_to_seeds(const struct grid *grid, const char *name)
{
    const struct place *place = draft_place(&grid->base, find_key(name));
    if (grid->seed_count && place && (place->setting || place->path == grid->path))
        return report_at(stderr, *place, "`seeds` sets sim.seed and turns sim.jitter on; remove this, or `seeds`");
    return true;
}

bool grid_read(struct grid *grid, const char *path, const char *const *settings, size_t setting_count)
{
    *grid = (struct grid){.path = path, .base.messages = stderr};
    if (!sweep_file_read(grid))
        return false;
    for (size_t i = 0; i < setting_count; i++)
        if (!draft_apply_setting(&grid->base, settings[i]))
            return false;
    return check_left_to_seeds(grid, "sim.seed") &&
           (grid->base.values.sim.jitter || check_left_to_seeds(grid, "sim.jitter")) && check_axes(grid);
}

void grid_release(struct grid *grid)
{
    for (size_t axis_index = 0; axis_index < grid->axis_count; axis_index++) {
        struct axis *axis = &grid->axes[axis_index];
        for (size_t choice_index = 0; choice_index < axis->count; choice_index++) {
            struct choice *choice = &axis->choices[choice_index];
            for (size_t i = 0; i < choice->count; i++)
                free(choice->assignments[i].text);
            free(choice->assignments);
            free(choice->label);
        }
        free(axis->choices);
        free(axis->column);
    }
    free(grid->axes);
    free(grid->seeds);
    free(grid->trace.text);
}

size_t grid_repeats(const struct grid *grid)
{
    return grid->seed_count ? grid->seed_count : 1;
}

static const struct choice *choice_of(const struct grid *grid, size_t axis, size_t index)
{
    for (size_t later = axis + 1; later < grid->axis_count; later++)
        index /= grid->axes[later].count;
    return &grid->axes[axis].choices[index % grid->axes[axis].count];
}

static void set_key(struct draft *draft, const char *name, uint64_t value, struct place place)
{
    const struct key *key = find_key(name);
    key_set(key, &draft->values, value);
    draft->places[slot_of(key)] = place;
}

void grid_point(const struct grid *grid, size_t index, size_t repeat, struct point *point)
{
    point->draft = grid->base;
    point->trace = grid->trace.text ? &grid->trace : NULL;
    for (size_t axis = 0; axis < grid->axis_count; axis++) {
        const struct choice *choice = choice_of(grid, axis, index);
        for (const struct assignment *each = choice->assignments; each < choice->assignments + choice->count; each++) {
            if (each->key) {
                draft_unset(&point->draft, each->key);
                if (key_alternative(each->key) && strcasecmp(each->text, "none") != 0)
                    draft_unset(&point->draft, key_alternative(each->key));
                draft_assign(&point->draft, each->place, each->key->name, each->text);
            } else {
                point->trace = each;
            }
        }
    }
    if (grid->seed_count) {
        set_key(&point->draft, "sim.seed", grid->seeds[repeat], grid->seeds_place);
        set_key(&point->draft, "sim.jitter", true, grid->seeds_place);
    }
}

json_t *grid_columns(const struct grid *grid)
{
    json_t *columns = json_array();
    bool is_listed[KEY_SLOTS + 1] = {false};
    for (const struct axis *axis = grid->axes; axis < grid->axes + grid->axis_count; axis++) {
        if (axis->column)
            json_array_append_new(columns, json_string(axis->column));
        for (const struct choice *choice = axis->choices; choice < axis->choices + axis->count; choice++) {
            for (size_t i = 0; i < choice->count; i++) {
                const struct key *key = choice->assignments[i].key;
                if (!is_listed[slot_of(key)])
                    json_array_append_new(columns, json_string(name_of(key)));
                is_listed[slot_of(key)] = true;
            }
        }
    }
    return required(columns);
}

/* `key` is null for the trace. A collector's own key has the meaning that the draft's collector gives it, if any. */
static json_t *value_of(const struct draft *draft, const struct key *key, const char *text)
{
    if (!key || key->type == KEY_SOURCE || key->origin == KEY_UNKNOWN)
        return json_safe_string(text);
    uint64_t value = 0;
    struct phrase problem;
    if (key->takes_multiple && looks_like_multiple(text)) {
        multiple_parse(text, &value, &problem);
        return json_string(multiple_text(value).text);
    }
    const struct key *own = find_key_in(collector_of(&draft->values)->keys, key->name);
    key = own ? own : key;
    return value_parse(key, text, &value, &problem) ? value_to_json(key, value) : json_safe_string(text);
}

json_t *grid_base_values(const struct grid *grid)
{
    json_t *values = required(json_object());
    const struct draft *base = &grid->base;
    FOR_EACH_KEY (key, collector_of(&base->values)->keys) {
        if (key_is_superseded(key, &base->values))
            continue;
        if (key->type == KEY_SOURCE)
            json_object_set_new(values, key->name, json_safe_string(draft_source_path(base, key)));
        else if (draft_place(base, key))
            json_object_set_new(values, key->name, value_of(base, key, draft_text(base, key).text));
        else if (key->has_one_default)
            json_object_set_new(values, key->name, value_to_json(key, key->default_value));
    }
    if (grid->seed_count) {
        json_object_set_new(values, "sim.seed", json_integer((json_int_t)grid->seeds[0]));
        json_object_set_new(values, "sim.jitter", json_true());
    }
    return values;
}

json_t *grid_values(const struct grid *grid, size_t index)
{
    struct point point;
    grid_point(grid, index, 0, &point);
    json_t *values = required(json_object());
    for (size_t axis = 0; axis < grid->axis_count; axis++) {
        const struct choice *choice = choice_of(grid, axis, index);
        if (choice->label)
            json_object_set_new(values, grid->axes[axis].column, json_safe_string(choice->label));
        for (const struct assignment *each = choice->assignments; each < choice->assignments + choice->count; each++)
            json_object_set_new(values, name_of(each->key), value_of(&point.draft, each->key, each->text));
    }
    return values;
}
