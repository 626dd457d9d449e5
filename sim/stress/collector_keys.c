/*
 * Draws a collector's keys and heap from its recipe. An entry is drawn once, when it is first named, so a part's
 * formula may use what the collector's file says, and the order of the entries does not matter.
 */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "models/support/exit_status.h"
#include "sim/config/collectors/catalogue.h"
#include "sim/config/keys/formula.h"
#include "sim/config/keys/lookup.h"
#include "sim/stress/trial.h"

#define HEAP "heap.size"

enum {
    NARROW_RANGE = 256, /* `any` takes all of a range of no more steps than this */
    ANY_FACTOR = 8,     /* and otherwise stays within this factor of the default */
};

struct chooser {
    struct drawing *drawing;
    const struct stress_recipe *recipe;
    uint64_t spared_percent;
    bool only_checks;
    const struct ingredient *current; /* whose formula is being read */
    struct {
        bool is_begun, is_done, is_named;
        int64_t value; /* of a variable */
    } entries[MAX_INGREDIENTS];
};

static uint64_t any_number(struct dice *dice, const struct key *key, uint64_t usual)
{
    uint64_t step = key->multiple ? key->multiple : 1;
    uint64_t low = (key->minimum + step - 1) / step;
    uint64_t high = key->maximum / step;
    if (!key->is_power_of_two && high - low <= NARROW_RANGE)
        return step * between(dice, low, high);
    usual /= step;
    low = usual / ANY_FACTOR > low ? usual / ANY_FACTOR : low;
    high = usual < high / ANY_FACTOR ? (usual ? usual : 1) * ANY_FACTOR : high;
    uint64_t value = step * (low ? skewed(dice, low, high) : skewed(dice, 1, high + 1) - 1);
    if (key->is_power_of_two && value)
        value = power_of_two(dice, value, value);
    return value_fits(key, value) ? value : usual * step;
}

static uint64_t value_so_far(const struct drawing *drawing, const struct key *key)
{
    struct config config;
    drawing_resolve(drawing, &config);
    return key_get(key, &config);
}

static uint64_t any_value(struct drawing *drawing, const struct key *key)
{
    if (key->type == KEY_FLAG)
        return chance(drawing->dice, 50);
    if (key->type == KEY_CHOICE)
        return any_choice(drawing->dice, key);
    return any_number(drawing->dice, key, value_so_far(drawing, key));
}

static bool call_function(void *context, const char *name, const int64_t *given, size_t count, int64_t *value)
{
    static const struct {
        const char *name;
        uint64_t (*draw)(struct dice *dice, uint64_t low, uint64_t high);
        int64_t least;
    } ranges[] = {{"between", between, 0}, {"skewed", skewed, 1}, {"power_of_two", power_of_two, 1}};
    const struct chooser *chooser = context;
    struct dice *dice = chooser->drawing->dice;
    for (size_t i = 0; count == 2 && i < sizeof ranges / sizeof *ranges; i++) {
        if (strcmp(name, ranges[i].name) != 0)
            continue;
        if (value && (given[0] < ranges[i].least || given[0] > given[1])) {
            report_at(stderr, chooser->current->formula.place,
                      "%s(%" PRId64 ", %" PRId64 ") has no value; its bounds must rise from %" PRId64 " or more", name,
                      given[0], given[1], ranges[i].least);
            exit(STATUS_BAD_INPUT);
        }
        if (value)
            *value = (int64_t)ranges[i].draw(dice, (uint64_t)given[0], (uint64_t)given[1]);
        return true;
    }
    if (count != 1 || strcmp(name, "chance") != 0)
        return false;
    if (value)
        *value = given[0] > 0 && chance(dice, (uint64_t)given[0]);
    return true;
}

/* The names that need nothing to be drawn. */
static bool find_fact(const struct chooser *chooser, const char *name, uint64_t *value)
{
    const struct demand *demand = &chooser->drawing->demand;
    const struct stress_recipe *recipe = chooser->recipe;
    const struct {
        const char *name;
        uint64_t value;
    } facts[] = {
        {"mutators", demand->mutators},
        {"live_bytes", demand->live_bytes},
        {"live_objects", demand->live_objects},
        {"stranded_bytes", demand->stranded_bytes},
        {"allocated_bytes", demand->allocated_bytes},
        {"heap_is_ample", !recipe->has_own_section || recipe_find(recipe, HEAP) == recipe_find_first(recipe, HEAP)},
    };
    for (size_t i = 0; i < sizeof facts / sizeof *facts; i++) {
        if (strcmp(facts[i].name, name) == 0) {
            *value = facts[i].value;
            return true;
        }
    }
    return false;
}

// NOLINTBEGIN(misc-no-recursion): once for each entry at most

static bool draw_entry(struct chooser *chooser, const struct ingredient *ingredient);

static void need(struct chooser *chooser, const struct ingredient *ingredient)
{
    if (ingredient && !draw_entry(chooser, ingredient))
        exit(STATUS_BAD_INPUT);
}

static bool is_spared(const struct chooser *chooser, const struct key *key)
{
    return chooser->spared_percent && key->origin != KEY_FIXED &&
           chance(chooser->drawing->dice, chooser->spared_percent);
}

/* A number whose default follows other keys goes on doing so, since only that formula knows what suits them. */
static void draw_key(struct chooser *chooser, const struct key *key)
{
    const struct collector *collector = chooser->recipe->collector;
    const struct ingredient *ingredient = recipe_find(chooser->recipe, key->name);
    bool is_derived = key->type != KEY_FLAG && key->type != KEY_CHOICE && key->derived.formula.text;
    if (ingredient)
        need(chooser, ingredient);
    else if (!chooser->only_checks && key->origin != KEY_FIXED && collector_reading(collector, key) && !is_derived &&
             !draft_place(&chooser->drawing->draft, key))
        set_number(chooser->drawing, key->name,
                   is_spared(chooser, key) ? value_so_far(chooser->drawing, key) : any_value(chooser->drawing, key));
}

static bool is_drawn_here(const struct key *key)
{
    return key->origin != KEY_FIXED || strncmp(key->name, "collector.", strlen("collector.")) == 0 ||
           strcmp(key->name, HEAP) == 0;
}

static bool find_in_config(struct chooser *chooser, const char *name, uint64_t *value)
{
    const struct collector *collector = chooser->recipe->collector;
    bool is_threads = strcmp(name, "threads") == 0;
    bool is_least_heap = strcmp(name, "least_heap") == 0;
    const struct key *key = find_key_in(collector->keys, is_threads || is_least_heap ? "collector.threads"
                                                                                     : key_name_of_setting(name).text);
    if (!key || !is_drawn_here(key))
        return false;
    draw_key(chooser, key);
    struct config config;
    struct resolution resolution = drawing_resolve(chooser->drawing, &config);
    struct evaluation evaluation = evaluation_of(&resolution, NULL);
    if (!is_threads && !is_least_heap)
        return lookup_setting(collector, &config, name, value);
    *value =
        is_threads ? evaluation.mutators + evaluate_collector_threads(&evaluation) : evaluate_least_heap(&evaluation);
    return true;
}

static bool find_name(void *context, const char *name, int64_t *result)
{
    struct chooser *chooser = context;
    const struct key *target = chooser->current->key;
    const struct ingredient *variable = recipe_find(chooser->recipe, name);
    uint64_t value = 0;
    if (target && strcmp(name, "any") == 0) {
        value = chooser->only_checks ? 0 : any_value(chooser->drawing, target);
    } else if (variable && !variable->key) {
        need(chooser, variable);
        chooser->entries[variable - chooser->recipe->ingredients].is_named = true;
        value = (uint64_t)chooser->entries[variable - chooser->recipe->ingredients].value;
    } else if (!find_fact(chooser, name, &value) && !find_in_config(chooser, name, &value) &&
               !(target && target->choices && find_choice(target->choices, name, &value))) {
        return false;
    }
    *result = (int64_t)value;
    return true;
}

static bool evaluate(struct chooser *chooser, const struct ingredient *ingredient, int64_t *value)
{
    const struct ingredient *outer = chooser->current;
    struct formula_scope scope = {find_name, call_function, chooser};
    struct formula_fault fault = {.formula = ingredient->formula};
    chooser->current = ingredient;
    bool is_sound = chooser->only_checks ? formula_check(fault.formula.text, &scope, &fault.problem)
                                         : formula_evaluate(fault.formula.text, &scope, value, &fault.problem);
    chooser->current = outer;
    return is_sound || report_fault(stderr, &fault);
}

static bool set_key(const struct chooser *chooser, const struct ingredient *ingredient, int64_t value)
{
    const struct key *key = ingredient->key;
    if (chooser->only_checks || (!ingredient->is_own && is_spared(chooser, key)))
        return true;
    if (strcmp(key->name, HEAP) == 0 && value > 0 && value_fits(key, (uint64_t)value))
        value = (int64_t)(((uint64_t)value + KIB - 1) / KIB * KIB);
    if (value < 0 || !value_fits(key, (uint64_t)value))
        return report_at(stderr, ingredient->formula.place, "'%.200s' came to %" PRId64 ", but %s takes %s",
                         ingredient->formula.text, value, key->name, value_range(key).text);
    set_number(chooser->drawing, key->name, (uint64_t)value);
    return true;
}

static bool draw_entry(struct chooser *chooser, const struct ingredient *ingredient)
{
    size_t index = (size_t)(ingredient - chooser->recipe->ingredients);
    if (chooser->entries[index].is_done)
        return true;
    if (chooser->entries[index].is_begun)
        return report_at(stderr, ingredient->formula.place, "%s depends on itself; break the circle", ingredient->name);
    chooser->entries[index].is_begun = true;
    int64_t *value = &chooser->entries[index].value;
    bool is_left = ingredient->key && strcmp(ingredient->formula.text, "default") == 0;
    bool is_drawn =
        is_left || (evaluate(chooser, ingredient, value) && (!ingredient->key || set_key(chooser, ingredient, *value)));
    chooser->entries[index].is_done = true;
    return is_drawn;
}

// NOLINTEND(misc-no-recursion)

bool check_recipe(const struct stress_recipe *recipe)
{
    struct trial trial = {0};
    struct drawing drawing = {.trial = &trial, .draft = {.messages = stderr}};
    set_collector(&drawing, recipe->collector);
    struct chooser chooser = {.drawing = &drawing, .recipe = recipe, .only_checks = true};
    for (size_t i = 0; i < recipe->count; i++)
        if (!draw_entry(&chooser, &recipe->ingredients[i]))
            return false;
    for (size_t i = 0; i < recipe->count; i++) {
        const struct ingredient *ingredient = &recipe->ingredients[i];
        uint64_t value = 0;
        if (!ingredient->is_own || ingredient->key)
            continue;
        if (find_fact(&chooser, ingredient->name, &value) || strcmp(ingredient->name, "threads") == 0 ||
            strcmp(ingredient->name, "least_heap") == 0)
            return report_at(stderr, ingredient->formula.place, "the campaign gives %s; choose another name",
                             ingredient->name);
        if (!chooser.entries[i].is_named)
            return report_at(stderr, ingredient->formula.place,
                             "no formula names '%.100s'; check its spelling, or remove it", ingredient->name);
    }
    return true;
}

/* What a part says must suffice need not, for a collector whose author has not looked. */
static void make_heap_ample(struct chooser *chooser)
{
    const struct ingredient *tight = recipe_find(chooser->recipe, HEAP);
    const struct ingredient *ample = recipe_find_first(chooser->recipe, HEAP);
    const struct ingredient *first = chooser->recipe->ingredients;
    need(chooser, ample);
    if (chooser->entries[tight - first].value > chooser->entries[ample - first].value)
        set_key(chooser, tight, chooser->entries[tight - first].value);
}

void draw_collector_keys(struct drawing *drawing, const struct stress_recipe *recipe, uint64_t spared_percent)
{
    struct chooser chooser = {.drawing = drawing, .recipe = recipe, .spared_percent = spared_percent};
    const struct key *heap = find_key(HEAP);
    /* The heap comes last, since least_heap may depend on any other key. */
    FOR_EACH_KEY (key, recipe->collector->keys)
        if (key != heap)
            draw_key(&chooser, key);
    draw_key(&chooser, heap);
    if (!recipe->has_own_section)
        make_heap_ample(&chooser);
    /* No multiple of what is live is ample for a collector that frees nothing. */
    if (config_has_trait(&drawing->draft.values, TRAIT_NEVER_COLLECTS) &&
        recipe_find(recipe, HEAP) == recipe_find_first(recipe, HEAP))
        draft_unset(&drawing->draft, heap);

    /* Its default would change with the machine, which is drawn to fit it. */
    set_number(drawing, "collector.threads", value_so_far(drawing, find_key("collector.threads")));
}
