#include "sim/config/unused_keys.h"

#include "sim/config/collectors/catalogue.h"
#include "sim/config/collectors/key_use.h"
#include "sim/config/dram_cautions.h"
#include "sim/config/keys/lookup.h"
#include "sim/config/resolve.h"

static bool is_used(const struct resolution *resolution, const struct key_use *use, const struct key *key)
{
    return use->slots[key_slot(key)].is_read_by_program || key_is_used(key, resolution->config, resolution->kind);
}

/* Whether a default that the run uses is derived from this key, as exec's sim.quantum is from collector.name. */
static bool moves_a_default(const struct resolution *resolution, const struct key_use *use, const struct key *key)
{
    struct evaluation evaluation = evaluation_of(resolution, NULL);
    struct config without = *resolution->config;
    key_set(key, &without, (uint64_t)evaluate_default(&evaluation, key));
    evaluation.config = &without;
    evaluation.collector = collector_of(&without);
    FOR_EACH_KEY (other, collector_of(resolution->config)->keys)
        if (!other->has_one_default && !draft_place(resolution->draft, other) && is_used(resolution, use, other) &&
            (uint64_t)evaluate_default(&evaluation, other) != key_get(other, resolution->config))
            return true;
    return false;
}

void config_note_setting(struct key_use *use, const char *name)
{
    const struct key *key = find_key(key_name_of_setting(name).text);
    if (key)
        use->slots[key_slot(key)].is_read_by_program = true;
}

static void note_change(struct key_use *use, const struct draft *draft, const struct key *key, bool has_effect)
{
    use->slots[key_slot(key)].changed = key;
    use->slots[key_slot(key)].place = *draft_place(draft, key);
    use->slots[key_slot(key)].has_effect |= has_effect;
}

/* A collector from outside has none of the others' own keys, and they have none of its. */
static bool changes_anothers_key(const struct key_list *keys, const struct own_text *own)
{
    uint64_t value = 0;
    struct phrase problem;
    return !find_key_in(keys, own->key->name) && (!value_parse(own->key, own->text, &value, &problem) ||
                                                  !own->key->has_one_default || value != own->key->default_value);
}

void config_note_use(const struct draft *draft, enum run_kind kind, struct key_use *use)
{
    struct config config;
    struct resolution resolution = resolve(draft, kind, 1, &config);
    const struct key_list *keys = collector_of(&config)->keys;
    FOR_EACH_KEY (key, keys) {
        if (!resolution_changes(&resolution, key))
            continue;
        note_change(use, draft, key, is_used(&resolution, use, key) || moves_a_default(&resolution, use, key));
        const char *caution = dram_caution(&resolution, key);
        if (caution)
            use->slots[key_slot(key)].caution = caution;
    }
    for (const struct own_text *own = draft->own_texts; own < draft->own_texts + MAX_DECLARED_KEYS; own++)
        if (own->key && draft_place(draft, own->key) && changes_anothers_key(keys, own))
            note_change(use, draft, own->key, false);
}

void config_warn_of_unused(const struct key_use *use, FILE *messages)
{
    for (size_t slot = 0; slot < KEY_SLOTS; slot++) {
        const struct key *key = use->slots[slot].changed;
        if (key && !use->slots[slot].has_effect)
            report_at(messages, use->slots[slot].place, "warning: %s has no effect here; it is used only by %s",
                      key->name, key_users_text(key).text);
        else if (key && use->slots[slot].caution)
            report_at(messages, use->slots[slot].place, "warning: %s %s", key->name, use->slots[slot].caution);
    }
}
