#include "sim/config/load.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "sim/config/constraints.h"
#include "sim/config/file.h"
#include "sim/config/names.h"
#include "sim/config/needs.h"

static char *trim(char *text)
{
    char *end = text + strlen(text);
    while (end > text && isspace((unsigned char)end[-1]))
        *--end = '\0';
    return text + strspn(text, " \t");
}

static bool apply_setting(struct draft *draft, const char *setting)
{
    struct place place = {.setting = setting};
    char *name = strdup(setting);
    if (!name)
        abort();
    char *value = name;
    strsep(&value, "=");
    bool is_applied = value ? draft_assign(draft, place, trim(name), trim(value))
                            : report_at(draft->messages, place, "write KEY=VALUE, as in --set machine.cores=4");
    free(name);
    return is_applied;
}

/* Derived keys are filled in a second pass, in the order of the table, so each sees those before it. */
static struct resolution resolve(const struct draft *draft, enum run_kind kind, uint64_t trace_mutators,
                                 struct config *config)
{
    *config = draft->values;
    for (const struct key *key = config_keys; key < config_keys + KEY_COUNT; key++) {
        if (!draft_place(draft, key))
            key_set(key, config, key->default_value);
    }
    uint64_t mutators = kind == KIND_REPLAY ? trace_mutators : config->workload.threads;
    for (const struct key *key = config_keys; key < config_keys + KEY_COUNT; key++) {
        if (!draft_place(draft, key))
            key_set(key, config, key_default(key, config, mutators));
    }
    return (struct resolution){draft, config, kind, mutators};
}

static bool is_changed(const struct resolution *resolution, const struct key *key)
{
    return key_get(key, resolution->config) != key_default(key, resolution->config, resolution->mutators);
}

static void warn_of_unused_keys(const struct resolution *resolution)
{
    for (const struct key *key = config_keys; key < config_keys + KEY_COUNT; key++) {
        if (key->users && is_changed(resolution, key) && !key->users->include(resolution->config, resolution->kind))
            report_at(resolution->draft->messages, *draft_place(resolution->draft, key),
                      "warning: %s has no effect here; it is used only by %s", key->name, key->users->description);
    }
}

bool config_load_draft(const struct config_request *request, struct draft *draft, struct config *config, FILE *messages)
{
    *draft = (struct draft){.messages = messages};
    if (request->path && !draft_read_file(draft, request->path))
        return false;
    for (size_t i = 0; i < request->setting_count; i++) {
        if (!apply_setting(draft, request->settings[i]))
            return false;
    }

    struct resolution resolution = resolve(draft, request->is_for_any_run ? KIND_RUN : request->kind, 1, config);
    /* A machine of one strand is good for exec, so it is at fault only if its config asks for threads. */
    bool must_fit = !request->is_for_any_run || is_changed(&resolution, find_key("workload.threads")) ||
                    is_changed(&resolution, find_key("collector.threads"));
    if (!check_machine(&resolution) || !check_collector(&resolution) || (must_fit && !check_threads_fit(&resolution)) ||
        !check_heap(&resolution))
        return false;
    if (!request->is_for_any_run)
        warn_of_unused_keys(&resolution);
    return true;
}

bool config_load(const struct config_request *request, struct config *config, FILE *messages)
{
    struct draft draft;
    return config_load_draft(request, &draft, config, messages);
}

bool config_fit_replay(const struct draft *draft, uint64_t mutators, struct config *config)
{
    struct resolution resolution = resolve(draft, KIND_REPLAY, mutators, config);
    return check_heap(&resolution);
}

uint64_t config_most_mutators(const struct draft *draft)
{
    struct config config;
    resolve(draft, KIND_REPLAY, 1, &config);
    uint64_t mutators = config_strands(&config) - config_collector_threads(&config);
    for (; mutators > 1; mutators--) {
        struct resolution resolution = resolve(draft, KIND_REPLAY, mutators, &config);
        if (heap_fits(&resolution))
            break;
    }
    return mutators;
}
