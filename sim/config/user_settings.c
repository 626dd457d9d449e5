#include "sim/config/user_settings.h"

#include <string.h>

#include "models/support/path.h"
#include "sim/config/collectors/catalogue.h"
#include "sim/config/keys/lookup.h"
#include "sim/config/keys/source_keys.h"

const struct place *draft_place(const struct draft *draft, const struct key *key)
{
    const struct place *place = &draft->places[key_slot(key)];
    return place->path || place->setting ? place : NULL;
}

static bool waits_as_text(const struct key *key)
{
    return key->origin == KEY_OWN || key->origin == KEY_UNKNOWN;
}

static size_t declared_index(const struct key *key)
{
    return (key->offset - offsetof(struct config, declared)) / sizeof(uint64_t);
}

const char *draft_own_text(const struct draft *draft, const struct key *key)
{
    return waits_as_text(key) && draft_place(draft, key) ? draft->own_texts[declared_index(key)].text : NULL;
}

const char *draft_source_path(const struct draft *draft, const struct key *key)
{
    if (!key_chooses_collector(key))
        return draft->source_path;
    return draft->values.collector.outside ? collector_of(&draft->values)->folder : "";
}

struct phrase draft_text(const struct draft *draft, const struct key *key)
{
    if (key->takes_multiple && draft->heap_multiple.thousandths)
        return multiple_text(draft->heap_multiple.thousandths);
    if (!waits_as_text(key))
        return value_text(key, key_get(key, &draft->values));
    struct phrase phrase = {""};
    phrase_append(&phrase, "%s", draft_own_text(draft, key));
    return phrase;
}

static bool refuse_name(const struct draft *draft, struct place place, const char *name)
{
    const struct key *inside = first_key_in_section(name);
    if (inside)
        return report_at(draft->messages, place, "%s is a section, and takes no value; set a key in it, such as '%s'",
                         name, inside->name);
    bool means_extends = place.path && edit_distance(name, "extends") <= 2;
    return report_at(draft->messages, place, "unknown key '%.100s'; did you mean '%s'?", name,
                     means_extends ? "extends" : nearest_key(collector_of(&draft->values)->keys, name).text);
}

static bool parse(const struct draft *draft, struct place place, const struct key *key, const char *text,
                  uint64_t *value)
{
    struct phrase problem;
    return value_parse(key, text, value, &problem) ||
           report_at(draft->messages, place, "%s: '%.100s' %s", key->name, text, problem.text);
}

bool draft_check_own_keys(const struct draft *draft)
{
    const struct key *source = find_key("collector.source");
    if (draft->values.collector.source_digest && !draft->values.collector.outside)
        return report_at(draft->messages, *draft_place(draft, source),
                         "collector.source: a digest tells which collector ran, but not where it is; give the folder, "
                         "as in --set collector.source=mine");
    for (const struct own_text *own = draft->own_texts; own < draft->own_texts + MAX_DECLARED_KEYS; own++) {
        const struct place *place = own->key ? draft_place(draft, own->key) : NULL;
        if (!place)
            continue;
        if (own->key->origin == KEY_UNKNOWN)
            return refuse_name(draft, *place, own->key->name);
        const struct key *key = find_key_in(collector_of(&draft->values)->keys, own->key->name);
        uint64_t value = 0;
        if (key && !parse(draft, *place, key, own->text, &value))
            return false;
    }
    return true;
}

void draft_unset(struct draft *draft, const struct key *key)
{
    draft->places[key_slot(key)] = (struct place){0};
    key_set(key, &draft->values, 0);
    if (key->type == KEY_SOURCE && key_chooses_collector(key))
        draft->values.collector.outside = 0;
    else if (key->type == KEY_SOURCE)
        draft->source_path[0] = '\0';
}

static bool unset_alternative(struct draft *draft, struct place place, const struct key *key)
{
    const struct key *other = key_alternative(key);
    const struct place *earlier = other ? draft_place(draft, other) : NULL;
    if (!earlier || key_is_superseded(other, &draft->values))
        return true;
    if (place.path && earlier->path == place.path)
        return report_at(draft->messages, place, "%s and %s, on line %zu, both choose %s; keep one", key->name,
                         other->name, earlier->line, key_choice_words(key));
    draft_unset(draft, other);
    return true;
}

static bool assign_path(struct draft *draft, struct place place, const struct key *key, const char *text)
{
    char folder[PATH_MAX];
    bool is_collector = key_chooses_collector(key);
    if (!path_beside(is_collector ? folder : draft->source_path, place.path ? place.path : "", text))
        return report_at(draft->messages, place, "%s: the path is too long", key->name);
    uint64_t index = 0;
    if (is_collector && !catalogue_add_folder(folder, place, draft->messages, &index))
        return false;
    if (is_collector)
        draft->values.collector.outside = index;
    return true;
}

static bool assign_source(struct draft *draft, struct place place, const struct key *key, const char *text)
{
    uint64_t digest = 0;
    draft_unset(draft, key);
    if (!source_digest_parse(text, &digest)) {
        digest = SOURCE_UNREAD;
        if (!assign_path(draft, place, key, text))
            return false;
    }
    if (digest && !unset_alternative(draft, place, key))
        return false;
    key_set(key, &draft->values, digest);
    draft->places[key_slot(key)] = place;
    return true;
}

static bool assign_text(struct draft *draft, struct place place, const struct key *key, const char *text)
{
    if (strlen(text) >= MAX_OWN_TEXT_BYTES)
        return report_at(draft->messages, place, "%s: '%.100s' is too long to be a value", key->name, text);
    struct own_text *own = &draft->own_texts[declared_index(key)];
    own->key = key;
    memcpy(own->text, text, strlen(text) + 1);
    draft->places[key_slot(key)] = place;
    return true;
}

bool draft_assign(struct draft *draft, struct place place, const char *name, const char *text)
{
    const struct key *key = find_key(name);
    if (!key && *text && is_own_key_name(name))
        key = key_table_add(name);
    if (!key || (key->origin == KEY_UNKNOWN && !*text))
        return refuse_name(draft, place, name);
    struct place *earlier = &draft->places[key_slot(key)];
    if (place.path && earlier->path == place.path)
        return report_at(draft->messages, place, "duplicate key '%s': line %zu sets it too; keep one", key->name,
                         earlier->line);
    if (!*text)
        return report_at(draft->messages, place, "%s has no value; it takes %s", key->name, value_range(key).text);
    if (key->type == KEY_SOURCE)
        return assign_source(draft, place, key, text);
    if (waits_as_text(key))
        return assign_text(draft, place, key, text);

    uint64_t value = 0;
    uint64_t thousandths = 0;
    struct phrase problem;
    bool is_multiple = key->takes_multiple && looks_like_multiple(text);
    if (is_multiple && !multiple_parse(text, &thousandths, &problem))
        return report_at(draft->messages, place, "%s: '%.100s' %s", key->name, text, problem.text);
    if (!is_multiple && !parse(draft, place, key, text, &value))
        return false;
    if (!unset_alternative(draft, place, key))
        return false;
    key_set(key, &draft->values, value);
    if (key->takes_multiple)
        draft->heap_multiple.thousandths = thousandths;
    *earlier = place;
    return true;
}
