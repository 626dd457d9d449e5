#include "sim/stress/trial.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "models/support/allocation.h"
#include "models/support/exit_status.h"
#include "sim/config/collectors/catalogue.h"
#include "sim/config/collectors/key_use.h"
#include "sim/config/constraints.h"
#include "sim/config/keys/lookup.h"
#include "sim/config/load.h"

enum {
    /* A draw that breaks a rule is made again, each time with more keys left at their defaults. */
    MAX_ATTEMPTS = 400,
};

void give_up(const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    fputs("mxsim: ", stderr);
    vfprintf(stderr, pattern, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    exit(STATUS_BAD_INPUT);
}

void command_append(char command[MAX_COMMAND_BYTES], const char *pattern, ...)
{
    size_t used = strlen(command);
    va_list arguments;
    va_start(arguments, pattern);
    int added = vsnprintf(command + used, MAX_COMMAND_BYTES - used, pattern, arguments);
    va_end(arguments);
    if (added < 0 || used + (size_t)added >= MAX_COMMAND_BYTES)
        give_up("a run's command is longer than the limit of %d bytes", MAX_COMMAND_BYTES);
}

void command_append_word(char command[MAX_COMMAND_BYTES], const char *word)
{
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./=";
    const char *quote = word[strspn(word, plain)] ? "'" : "";
    command_append(command, "%s", quote);
    for (; *word; word++)
        command_append(command, *word == '\'' ? "'\\%c'" : "%c", *word);
    command_append(command, "%s", quote);
}

struct resolution drawing_resolve(const struct drawing *drawing, struct config *config)
{
    return resolve(&drawing->draft, drawing->trial->is_replay ? KIND_REPLAY : KIND_RUN, drawing->demand.mutators,
                   config);
}

static void set_text(struct drawing *drawing, const char *name, const char *text)
{
    if (!draft_assign(&drawing->draft, (struct place){.setting = name}, name, text))
        exit(STATUS_BAD_INPUT);
}

void set_collector(struct drawing *drawing, const struct collector *collector)
{
    if (collector->folder)
        set_text(drawing, "collector.source", collector->folder);
    else
        set_text(drawing, "collector.name", collector->name);
}

static const struct key *key_named(const struct drawing *drawing, const char *name)
{
    return find_key_in(collector_of(&drawing->draft.values)->keys, name);
}

void set_number(struct drawing *drawing, const char *name, uint64_t value)
{
    const struct key *key = key_named(drawing, name);
    set_text(drawing, key->name, value_text(key, value).text);
}

uint64_t any_choice(struct dice *dice, const struct key *key)
{
    size_t last = 0;
    while (key->choices[last + 1])
        last++;
    return between(dice, 0, last);
}

void set_any(struct drawing *drawing, const char *name)
{
    set_number(drawing, name, any_choice(drawing->dice, key_named(drawing, name)));
}

static size_t draw_recipe(struct dice *dice, const struct choices *choices)
{
    size_t chosen = 0;
    uint64_t total = 0;
    for (size_t i = 0; i < choices->recipe_count; i++)
        if (wins(dice, choices->recipes[i].weight, &total))
            chosen = i;
    return chosen;
}

/* A key that has no effect would draw a warning. Leaving one out may take away another's effect. */
static void unset_unused_keys(struct drawing *drawing)
{
    for (bool has_changed = true; has_changed;) {
        struct config config;
        enum run_kind kind = drawing_resolve(drawing, &config).kind;
        has_changed = false;
        FOR_EACH_KEY (key, collector_of(&config)->keys) {
            if (draft_place(&drawing->draft, key) && !key_is_used(key, &config, kind)) {
                draft_unset(&drawing->draft, key);
                has_changed = true;
            }
        }
    }
}

/* Defaults that are derived from heap.size may raise what it must hold, so it can take several steps. */
static bool fit_heap(struct drawing *drawing)
{
    const struct key *heap = find_key("heap.size");
    for (unsigned step = 0;; step++) {
        struct config config;
        struct resolution resolution = drawing_resolve(drawing, &config);
        uint64_t least_bytes = (resolution_least_heap(&resolution) + KIB - 1) / KIB * KIB;
        if (config.heap.size_bytes >= resolution_least_heap(&resolution) || least_bytes > heap->maximum ||
            step == MAX_ATTEMPTS)
            return collector_fits(&resolution);
        set_number(drawing, heap->name, least_bytes);
    }
}

/* What the user sets may rule out a drawn machine, as tso does one without a store buffer. */
static bool machine_suits_settings(const struct drawing *drawing, const struct choices *choices)
{
    struct drawing with = *drawing;
    char unheard[1];
    with.draft.messages = required(fmemopen(unheard, sizeof unheard, "w"));
    for (size_t i = 0; i < choices->setting_count; i++)
        draft_apply_setting(&with.draft, choices->settings[i]);
    struct config config;
    struct resolution resolution = drawing_resolve(&with, &config);
    bool suits = check_machine(&resolution);
    fclose(with.draft.messages);
    return suits;
}

static void append_setting(char command[MAX_COMMAND_BYTES], const char *name, const char *text)
{
    command_append(command, " --set %s=", name);
    command_append_word(command, text);
}

static void finish_command(const struct drawing *drawing, const struct choices *choices)
{
    const struct collector *collector = choices->recipes[drawing->trial->recipe].collector;
    char *command = drawing->trial->command;
    FOR_EACH_KEY (key, collector->keys)
        if (draft_place(&drawing->draft, key))
            append_setting(command, key->name,
                           key->type == KEY_SOURCE ? collector->folder : draft_text(&drawing->draft, key).text);
    for (size_t i = 0; i < choices->setting_count; i++) {
        command_append(command, " --set ");
        command_append_word(command, choices->settings[i]);
    }
}

static _Noreturn void refuse_rules(const struct drawing *drawing, const struct collector *collector)
{
    struct config config;
    struct resolution resolution = drawing_resolve(drawing, &config);
    struct evaluation evaluation = evaluation_of(&resolution, NULL);
    const struct collector_rule *rule = broken_rule(&evaluation);
    if (rule)
        report_at(stderr, rule->holds.place, "'%.200s' does not hold", rule->holds.text);
    else
        check_collector(&resolution);
    give_up("%s refused %d random configs in a row; say what suits it in the `stress` section of its " COLLECTOR_FILE,
            collector->name, MAX_ATTEMPTS);
}

void trial_draw(struct trial *trial, const struct choices *choices, uint64_t seed)
{
    struct dice dice = dice_of(seed);
    size_t recipe = 0;
    for (unsigned attempt = 0;; attempt++) {
        struct drawing drawing = {.trial = trial, .dice = &dice, .draft = {.messages = stderr}};
        *trial = (struct trial){.seed = seed};
        draw_program(&drawing, choices);
        trial->recipe = recipe = attempt ? recipe : draw_recipe(&dice, choices);
        const struct collector *collector = choices->recipes[recipe].collector;
        set_collector(&drawing, collector);
        draw_collector_keys(&drawing, &choices->recipes[recipe], attempt / 2);
        draw_machine(&drawing);
        unset_unused_keys(&drawing);
        /* If no machine suits them, the run itself says why. */
        if (fit_heap(&drawing) && (attempt >= MAX_ATTEMPTS / 2 || machine_suits_settings(&drawing, choices))) {
            finish_command(&drawing, choices);
            return;
        }
        if (attempt + 1 == MAX_ATTEMPTS)
            refuse_rules(&drawing, collector);
    }
}
