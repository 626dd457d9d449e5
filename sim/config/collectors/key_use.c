#include "sim/config/collectors/key_use.h"

#include <string.h>

#include "sim/config/collectors/catalogue.h"
#include "sim/config/collectors/evaluate.h"

static const struct key_users *users_of(const struct key *key)
{
    return key->origin == KEY_FIXED ? key->users : &runtime_users;
}

/* When a run or a replay under this collector uses the key: null for never, and a formula without text for always. */
static const struct formula *use_under(const struct collector *collector, const struct key *key)
{
    static const struct formula always;
    if (key->origin != KEY_FIXED)
        return collector_reading(collector, key);
    if (!key->users || key->users->collectors == ANY_COLLECTOR)
        return &always;
    const struct formula *trait = collector_trait(collector, key->users->trait);
    if (key->users->collectors == WITH_TRAIT)
        return trait;
    return trait && !trait->text ? NULL : &always;
}

bool key_is_used(const struct key *key, const struct config *config, enum run_kind kind)
{
    struct evaluation evaluation = {.collector = collector_of(config), .config = config};
    const struct key_users *users = users_of(key);
    if (!condition_holds(&evaluation, &(struct formula){.text = key->when}))
        return false;
    if (!users || kind == KIND_EXEC)
        return !users || users->in_exec;
    return (kind == KIND_RUN ? users->in_run : users->in_replay) &&
           condition_holds(&evaluation, use_under(evaluation.collector, key));
}

/* Gives the words that set a collector in a list, or null to leave it out. */
typedef const char *collector_words(const struct collector *collector, const struct key *key);

static bool has_words(const struct collector *collector, const struct key *key, collector_words *words_of,
                      const char *words)
{
    const char *own = words_of(collector, key);
    return own && strcmp(own, words) == 0;
}

static size_t count_with(const struct key *key, collector_words *words_of, const char *words, size_t limit)
{
    size_t count = 0;
    for (size_t i = 0; i < limit && collector_at(i); i++)
        count += has_words(collector_at(i), key, words_of, words);
    return count;
}

/* "a, b and c" */
static void append_names(struct phrase *phrase, const struct key *key, collector_words *words_of, const char *words)
{
    size_t left = count_with(key, words_of, words, SIZE_MAX);
    for (size_t i = 0; left; i++) {
        if (has_words(collector_at(i), key, words_of, words)) {
            left--;
            phrase_append(phrase, "%s%s", collector_at(i)->name, left > 1 ? ", " : (left ? " and " : ""));
        }
    }
}

/* Null unless this collector is the first to have its words. */
static const char *new_words(size_t index, const struct key *key, collector_words *words_of)
{
    const char *words = words_of(collector_at(index), key);
    return words && count_with(key, words_of, words, index) == 0 ? words : NULL;
}

#define NEVER "false"

static const char *condition_words(const struct collector *collector, const struct key *key)
{
    const struct formula *condition = use_under(collector, key);
    if (!condition)
        return NEVER;
    return condition->text ? condition->text : "";
}

static void append_collectors(struct phrase *phrase, const struct key *key)
{
    size_t count = built_in_collector_count();
    while (collector_at(count))
        count++;
    size_t always = count_with(key, condition_words, "", SIZE_MAX);
    size_t never = count_with(key, condition_words, NEVER, SIZE_MAX);
    if (always + never == count && 2 * never < always) {
        phrase_append(phrase, "%s", never ? ", except under " : "");
        append_names(phrase, key, condition_words, NEVER);
        return;
    }
    const char *joint = " under ";
    for (size_t i = 0; i < count; i++) {
        const char *condition = new_words(i, key, condition_words);
        if (!condition || strcmp(condition, NEVER) == 0)
            continue;
        phrase_append(phrase, "%s", joint);
        append_names(phrase, key, condition_words, condition);
        phrase_append(phrase, *condition ? " if `%s`" : "%s", condition);
        joint = ", and under ";
    }
}

struct phrase key_users_text(const struct key *key)
{
    struct phrase phrase = {""};
    const struct key_users *users = users_of(key);
    if (users) {
        bool is_both = users->in_run && users->in_replay;
        phrase_append(&phrase, "%s%s%s", users->in_run ? "run" : "", is_both ? " and " : "",
                      users->in_replay ? "replay" : "");
        append_collectors(&phrase, key);
        phrase_append(&phrase, "%s", users->in_exec ? ", and exec" : "");
    }
    if (key->when)
        phrase_append(&phrase, "%s `%s`", users ? ", if" : "runs with", key->when);
    return phrase;
}

static const char *default_words(const struct collector *collector, const struct key *key)
{
    const struct derivation *own = collector_default(collector, key);
    return own ? own->words : NULL;
}

struct phrase key_default_text(const struct key *key)
{
    struct phrase phrase = {""};
    phrase_append(&phrase, "%s", key->derived.words ? key->derived.words : value_text(key, key->default_value).text);
    for (size_t i = 0; collector_at(i); i++) {
        const char *words = new_words(i, key, default_words);
        if (words) {
            phrase_append(&phrase, "; %s under ", words);
            append_names(&phrase, key, default_words, words);
        }
    }
    return phrase;
}
