/* Finding keys, sections and choices by name, in any case, and guessing what a wrong name meant. */
#ifndef SIM_CONFIG_KEYS_LOOKUP_H
#define SIM_CONFIG_KEYS_LOOKUP_H

#include "sim/config/keys/table.h"

struct name {
    char text[MAX_KEY_NAME_BYTES];
};

/* Each gives null if there is none. */
const struct key *find_key(const char *name);
const struct key *find_key_in(const struct key_list *list, const char *name);

/* The key of a guest's setting, which is KEY or KEY=CHOICE. */
struct name key_name_of_setting(const char *setting);

enum {
    MAX_OWN_KEY_NAME_LENGTH = 55 /* what a guest's struct setting holds */
};

/* Whether a collector could declare a key of this name: "collector." and a word. */
bool is_own_key_name(const char *name);

/* Null if `name` is not a section, such as "machine" or "machine.l2". */
const struct key *first_key_in_section(const char *name);

bool find_choice(const char *const *choices, const char *name, uint64_t *index);

struct name nearest_key(const struct key_list *list, const char *name);
struct name nearest_section(const char *name);
const char *nearest_choice(const char *const *choices, const char *name);

/* The fewest insertions, deletions, changes and swaps of neighbours that turn one name into the other. */
unsigned edit_distance(const char *first, const char *second);

#endif
