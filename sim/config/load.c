#include "sim/config/load.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "models/support/allocation.h"
#include "sim/config/collectors/catalogue.h"
#include "sim/config/config_file.h"
#include "sim/config/constraints.h"
#include "sim/config/keys/lookup.h"
#include "sim/config/unused_keys.h"

static char *trim(char *text)
{
    char *end = text + strlen(text);
    while (end > text && isspace((unsigned char)end[-1]))
        *--end = '\0';
    return text + strspn(text, " \t");
}

bool draft_apply_setting(struct draft *draft, const char *setting)
{
    struct place place = {.setting = setting};
    char *name = strdup(setting);
    if (!name)
        host_out_of_memory();
    char *value = name;
    strsep(&value, "=");
    bool is_applied = value ? draft_assign(draft, place, trim(name), trim(value))
                            : report_at(draft->messages, place, "write KEY=VALUE, as in --set machine.cores=4");
    free(name);
    return is_applied;
}

static bool check(const struct resolution *resolution, bool must_threads_fit)
{
    return draft_check_own_keys(resolution->draft) && check_machine(resolution) && check_defaults(resolution) &&
           (!must_threads_fit || check_threads_fit(resolution)) && check_collector(resolution);
}

bool config_resolve(const struct draft *draft, enum run_kind kind, struct config *config)
{
    struct resolution resolution = resolve(draft, kind, 1, config);
    return check(&resolution, true);
}

bool config_load_draft(const struct config_request *request, struct draft *draft, struct config *config, FILE *messages)
{
    *draft = (struct draft){.messages = messages};
    if (request->path && !draft_read_file(draft, request->path, NULL))
        return false;
    for (size_t i = 0; i < request->setting_count; i++) {
        if (!draft_apply_setting(draft, request->settings[i]))
            return false;
    }

    struct resolution resolution = resolve(draft, request->is_for_any_run ? KIND_RUN : request->kind, 1, config);
    /* A machine of one strand is good for exec, so it is at fault only if its config asks for threads. */
    bool must_fit = !request->is_for_any_run || resolution_changes(&resolution, find_key("workload.threads")) ||
                    resolution_changes(&resolution, find_key("collector.threads"));
    if (!check(&resolution, must_fit))
        return false;
    if (!request->is_for_any_run && !request->allows_unused_keys) {
        struct key_use use = {0};
        config_note_use(draft, request->kind, &use);
        config_warn_of_unused(&use, messages);
    }
    return true;
}

bool config_load(const struct config_request *request, struct config *config, FILE *messages)
{
    struct draft draft;
    return config_load_draft(request, &draft, config, messages);
}

void config_make_reference(const struct draft *draft, enum run_kind kind, struct config *config)
{
    static const struct draft defaults;
    struct config own;
    uint64_t mutators = resolve(draft, kind, 1, &own).mutators;
    resolve(&defaults, kind, 1, config);
    if (kind == KIND_RUN)
        config->workload = own.workload;
    config->machine.cores = mutators;
    config->machine.strands_per_core = 1;
    config->collector.name = reference_collector();
    config->heap.size_bytes = TIB;
    config->sim.check = false;
}

/* Keys that are derived from heap.size raise what it must hold, so this goes on until it has caught up with them. */
static uint64_t least_multiple_that_fits(struct draft draft, enum run_kind kind)
{
    for (struct heap_multiple *multiple = &draft.heap_multiple;;) {
        struct config config;
        struct resolution resolution = resolve(&draft, kind, 1, &config);
        if (config.heap.size_bytes >= resolution_least_heap(&resolution))
            return multiple->thousandths;
        multiple->thousandths = multiple_reaching(resolution_least_heap(&resolution), multiple->live_bytes);
    }
}

bool config_set_live_size(struct draft *draft, enum run_kind kind, uint64_t live_bytes, struct config *config)
{
    draft->heap_multiple.live_bytes = live_bytes;
    struct resolution resolution = resolve(draft, kind, 1, config);
    const struct key *key = find_key("heap.size");
    bool is_too_large = config->heap.size_bytes > key->maximum;
    if (!is_too_large && config->heap.size_bytes >= resolution_least_heap(&resolution))
        return check_defaults(&resolution) && check_collector(&resolution);

    struct phrase fix;
    if (is_too_large)
        snprintf(fix.text, sizeof fix.text, "over the limit of %.20s; lower it to %.30s", size_text(key->maximum).text,
                 multiple_text(key->maximum * DECIMAL_ONE / live_bytes).text);
    else
        snprintf(fix.text, sizeof fix.text, "too small for the spaces and buffers of %.100s; raise it to %.30s",
                 collector_of(config)->name, multiple_text(least_multiple_that_fits(*draft, kind)).text);
    return report_at(draft->messages, *draft_place(draft, key),
                     "heap.size: %s the live size of %" PRIu64 " bytes is %s, which is %s",
                     multiple_text(draft->heap_multiple.thousandths).text, live_bytes,
                     size_text(config->heap.size_bytes).text, fix.text);
}

bool config_fit_replay(const struct draft *draft, uint64_t mutators, struct config *config)
{
    struct resolution resolution = resolve(draft, KIND_REPLAY, mutators, config);
    return check_defaults(&resolution) && check_collector(&resolution);
}

uint64_t config_most_mutators(const struct draft *draft)
{
    struct config config;
    resolve(draft, KIND_REPLAY, 1, &config);
    uint64_t mutators = config_strands(&config) - config_collector_threads(&config);
    for (; mutators > 1; mutators--) {
        struct resolution resolution = resolve(draft, KIND_REPLAY, mutators, &config);
        if (collector_fits(&resolution))
            break;
    }
    return mutators;
}
