#include "sim/config/keys/lookup.h"

#include <ctype.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

const struct key *find_key(const char *name)
{
    return key_table_find(name);
}

const struct key *find_key_in(const struct key_list *list, const char *name)
{
    FOR_EACH_KEY (key, list)
        if (strcasecmp(key->name, name) == 0)
            return key;
    return NULL;
}

struct name key_name_of_setting(const char *setting)
{
    struct name name;
    snprintf(name.text, sizeof name.text, "%.*s", (int)strcspn(setting, "="), setting);
    return name;
}

bool is_own_key_name(const char *name)
{
    static const char section[] = "collector.";
    static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";
    if (strncasecmp(name, section, strlen(section)) != 0 || strlen(name) > MAX_OWN_KEY_NAME_LENGTH)
        return false;
    const char *last = name + strlen(section);
    return isalpha((unsigned char)*last) && !last[strspn(last, letters)];
}

const struct key *first_key_in_section(const char *name)
{
    size_t length = strlen(name);
    FOR_EACH_KEY (key, &config_keys)
        if (strncasecmp(key->name, name, length) == 0 && key->name[length] == '.')
            return key;
    return NULL;
}

bool find_choice(const char *const *choices, const char *name, uint64_t *index)
{
    for (uint64_t i = 0; choices[i]; i++) {
        if (strcasecmp(choices[i], name) == 0) {
            *index = i;
            return true;
        }
    }
    return false;
}

static unsigned least(unsigned first, unsigned second)
{
    return first < second ? first : second;
}

static bool same_letter(char first, char second)
{
    return tolower((unsigned char)first) == tolower((unsigned char)second);
}

unsigned edit_distance(const char *first, const char *second)
{
    size_t rows = strnlen(first, MAX_KEY_NAME_BYTES - 1);
    size_t columns = strnlen(second, MAX_KEY_NAME_BYTES - 1);
    unsigned edits[MAX_KEY_NAME_BYTES][MAX_KEY_NAME_BYTES] = {{0}}; /* between each pair of prefixes */
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                edits[i][j] = (unsigned)(i + j);
                continue;
            }
            edits[i][j] = least(least(edits[i - 1][j], edits[i][j - 1]) + 1,
                                edits[i - 1][j - 1] + !same_letter(first[i - 1], second[j - 1]));
            if (i > 1 && j > 1 && same_letter(first[i - 1], second[j - 2]) && same_letter(first[i - 2], second[j - 1]))
                edits[i][j] = least(edits[i][j], edits[i - 2][j - 2] + 1);
        }
    }
    return edits[rows][columns];
}

static const char *last_part(const char *name)
{
    const char *dot = strrchr(name, '.');
    return dot ? dot + 1 : name;
}

static bool one_begins_the_other(const char *first, const char *second)
{
    return strncasecmp(first, second, strnlen(first, strlen(second))) == 0;
}

/*
 * Typing errors are not the only slips. A name without its sections ("l2.size"), in the wrong one ("heap.cores") or
 * cut short ("machine.strands") counts as a little more than one edit from the right name. Plain distance breaks ties.
 */
static unsigned unlikeness(const char *typed, const char *valid)
{
    unsigned distance = edit_distance(typed, valid);
    unsigned half_edits = 2 * distance;
    for (const char *dot = strchr(valid, '.'); dot; dot = strchr(dot + 1, '.'))
        half_edits = least(half_edits, 2 * edit_distance(typed, dot + 1) + 1);
    if (strcasecmp(last_part(typed), last_part(valid)) == 0 || one_begins_the_other(typed, valid))
        half_edits = least(half_edits, 3);
    return half_edits * MAX_KEY_NAME_BYTES + distance;
}

struct search {
    const char *typed;
    struct name best;
    unsigned best_unlikeness;
};

static void consider(struct search *search, const char *valid, size_t length)
{
    struct name candidate;
    snprintf(candidate.text, sizeof candidate.text, "%.*s", (int)length, valid);
    unsigned score = unlikeness(search->typed, candidate.text);
    if (score < search->best_unlikeness) {
        search->best = candidate;
        search->best_unlikeness = score;
    }
}

struct name nearest_key(const struct key_list *list, const char *name)
{
    struct search search = {.typed = name, .best_unlikeness = UINT_MAX};
    FOR_EACH_KEY (key, list)
        consider(&search, key->name, strlen(key->name));
    return search.best;
}

struct name nearest_section(const char *name)
{
    struct search search = {.typed = name, .best_unlikeness = UINT_MAX};
    FOR_EACH_KEY (key, &config_keys) {
        const char *valid = key->name;
        for (const char *dot = strchr(valid, '.'); dot; dot = strchr(dot + 1, '.'))
            consider(&search, valid, (size_t)(dot - valid));
    }
    return search.best;
}

const char *nearest_choice(const char *const *choices, const char *name)
{
    const char *best = choices[0];
    for (const char *const *choice = choices; *choice; choice++) {
        if (unlikeness(name, *choice) < unlikeness(name, best))
            best = *choice;
    }
    return best;
}
