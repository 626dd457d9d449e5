#include "sim/config/user_settings.h"

#include "models/support/path.h"
#include "sim/config/keys/lookup.h"
#include "sim/config/source_keys.h"

const struct place *draft_place(const struct draft *draft, const struct key *key)
{
    const struct place *place = &draft->places[key - config_keys];
    return place->path || place->setting ? place : NULL;
}

static bool refuse_name(const struct draft *draft, struct place place, const char *name)
{
    const struct key *inside = first_key_in_section(name);
    if (inside)
        return report_at(draft->messages, place, "%s is a section, and takes no value; set a key in it, such as '%s'",
                         name, inside->name);
    bool means_extends = place.path && edit_distance(name, "extends") <= 2;
    return report_at(draft->messages, place, "unknown key '%.100s'; did you mean '%s'?", name,
                     means_extends ? "extends" : nearest_key(name).text);
}

void draft_unset(struct draft *draft, const struct key *key)
{
    draft->places[key - config_keys] = (struct place){0};
    key_set(key, &draft->values, 0);
    if (key->type == KEY_SOURCE)
        draft->source_path[0] = '\0';
}

static bool unset_alternative(struct draft *draft, struct place place, const struct key *key)
{
    const struct key *other = key_alternative(key);
    const struct place *earlier = other ? draft_place(draft, other) : NULL;
    if (!earlier || key_is_superseded(other, &draft->values))
        return true;
    if (place.path && earlier->path == place.path)
        return report_at(draft->messages, place, "%s and %s, on line %zu, both choose the program; keep one", key->name,
                         other->name, earlier->line);
    draft_unset(draft, other);
    return true;
}

static bool assign_source(struct draft *draft, struct place place, const struct key *key, const char *text)
{
    uint64_t digest = 0;
    draft_unset(draft, key);
    if (!source_digest_parse(text, &digest)) {
        digest = SOURCE_UNREAD;
        if (!path_beside(draft->source_path, place.path ? place.path : "", text))
            return report_at(draft->messages, place, "%s: the path is too long", key->name);
    }
    if (digest && !unset_alternative(draft, place, key))
        return false;
    key_set(key, &draft->values, digest);
    draft->places[key - config_keys] = place;
    return true;
}

bool draft_assign(struct draft *draft, struct place place, const char *name, const char *text)
{
    const struct key *key = find_key(name);
    if (!key)
        return refuse_name(draft, place, name);
    struct place *earlier = &draft->places[key - config_keys];
    if (place.path && earlier->path == place.path)
        return report_at(draft->messages, place, "duplicate key '%s': line %zu sets it too; keep one", key->name,
                         earlier->line);
    if (!*text)
        return report_at(draft->messages, place, "%s has no value; it takes %s", key->name, value_range(key).text);
    if (key->type == KEY_SOURCE)
        return assign_source(draft, place, key, text);

    uint64_t value = 0;
    uint64_t thousandths = 0;
    struct phrase problem;
    bool is_multiple = key->takes_multiple && looks_like_multiple(text);
    if (is_multiple ? !multiple_parse(text, &thousandths, &problem) : !value_parse(key, text, &value, &problem))
        return report_at(draft->messages, place, "%s: '%.100s' %s", key->name, text, problem.text);
    if (!unset_alternative(draft, place, key))
        return false;
    key_set(key, &draft->values, value);
    if (key->takes_multiple)
        draft->heap_multiple.thousandths = thousandths;
    *earlier = place;
    return true;
}
