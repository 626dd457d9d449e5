#include "sim/config/resolve.h"

#include "sim/config/collectors/catalogue.h"

enum {
    MAX_PASSES = 16 /* the longest chain of defaults that each depend on the next */
};

struct evaluation evaluation_of(const struct resolution *resolution, struct formula_fault *fault)
{
    return (struct evaluation){collector_of(resolution->config), resolution->config, resolution->mutators, fault};
}

static void set_plain_values(const struct draft *draft, struct config *config)
{
    FOR_EACH_KEY (key, collector_of(config)->keys) {
        const char *text = draft_own_text(draft, key);
        uint64_t value = key->default_value;
        struct phrase problem;
        if (text && !value_parse(key, text, &value, &problem))
            value = key->default_value;
        if (text || !draft_place(draft, key))
            key_set(key, config, value);
    }
    if (draft->heap_multiple.thousandths)
        config->heap.size_bytes = multiple_bytes(draft->heap_multiple);
}

/* Returns whether any changed. One that is out of range takes the least value, so that the config is safe to read. */
static bool derive_defaults(const struct resolution *resolution, struct config *config)
{
    struct evaluation evaluation = evaluation_of(resolution, NULL);
    bool has_changed = false;
    FOR_EACH_KEY (key, evaluation.collector->keys) {
        if (key->has_one_default || draft_place(resolution->draft, key))
            continue;
        uint64_t value = (uint64_t)evaluate_default(&evaluation, key);
        value = value_fits(key, value) ? value : key->minimum;
        has_changed |= value != key_get(key, config);
        key_set(key, config, value);
    }
    return has_changed;
}

/* A result gives every duration in cycles. One that comes to its default is that default, and no change. */
static void recognise_default_durations(const struct resolution *resolution, struct config *config)
{
    struct evaluation evaluation = evaluation_of(resolution, NULL);
    FOR_EACH_KEY (key, evaluation.collector->keys) {
        if (key->type != KEY_DURATION || !draft_place(resolution->draft, key))
            continue;
        uint64_t value = (uint64_t)evaluate_default(&evaluation, key);
        if (key_get(key, config) == value_ticks(key, value, config->machine.clock_hz))
            key_set(key, config, value);
    }
}

struct resolution resolve(const struct draft *draft, enum run_kind kind, uint64_t trace_mutators, struct config *config)
{
    *config = draft->values;
    if (kind != KIND_RUN)
        config->workload.source_digest = 0;
    if (kind == KIND_EXEC)
        config->collector.source_digest = config->collector.outside = 0;
    set_plain_values(draft, config);
    struct resolution resolution = {draft, config, kind,
                                    kind == KIND_REPLAY ? trace_mutators : config->workload.threads};
    for (unsigned pass = 0; pass < MAX_PASSES && derive_defaults(&resolution, config); pass++)
        continue;
    recognise_default_durations(&resolution, config);
    return resolution;
}

bool resolution_changes(const struct resolution *resolution, const struct key *key)
{
    if (key->type == KEY_SOURCE)
        return key_get(key, &resolution->draft->values) != 0;
    struct evaluation evaluation = evaluation_of(resolution, NULL);
    return draft_place(resolution->draft, key) &&
           key_get(key, resolution->config) != (uint64_t)evaluate_default(&evaluation, key);
}

uint64_t resolution_least_heap(const struct resolution *resolution)
{
    struct evaluation evaluation = evaluation_of(resolution, NULL);
    return evaluate_least_heap(&evaluation);
}
