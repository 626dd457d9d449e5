/* What the user has set, and where, before defaults are filled in. It owns no memory, but points into itself. */
#ifndef SIM_CONFIG_USER_SETTINGS_H
#define SIM_CONFIG_USER_SETTINGS_H

#include <limits.h>
#include <stdio.h>

#include "models/support/message.h"
#include "sim/config/heap_multiple.h"

enum {
    MAX_CONFIG_FILES = 16, /* in one chain of `extends` */
    MAX_OWN_TEXT_BYTES = 64,
};

struct draft {
    struct config values;
    struct place places[KEY_SLOTS];                  /* by slot; all null if the key is not set */
    char base_paths[MAX_CONFIG_FILES - 1][PATH_MAX]; /* the files that `extends` named; the rest are empty */
    struct heap_multiple heap_multiple;              /* if there is one, it replaces values.heap.size_bytes */
    char shipped_path[PATH_MAX];                     /* of the first file, if that was given by a shipped name */
    char source_path[PATH_MAX];                      /* workload.source, from the working folder; or empty */
    FILE *messages;

    /* What a collector's own key takes depends on the collector, which may be chosen later, so these wait as text. */
    struct own_text {
        const struct key *key; /* the table's row; null if it is not set */
        char text[MAX_OWN_TEXT_BYTES];
    } own_texts[MAX_DECLARED_KEYS];
};

/* Null if the key is left to its default. */
const struct place *draft_place(const struct draft *draft, const struct key *key);

/* Null unless the key is a collector's own, and is set. */
const char *draft_own_text(const struct draft *draft, const struct key *key);

/* The path that a source key was given, or an empty one. */
const char *draft_source_path(const struct draft *draft, const struct key *key);

/* What a key that is set was set to, as text that sets it again. A source gives its digest. */
struct phrase draft_text(const struct draft *draft, const struct key *key);

/* Refuses the own keys that no collector has, or whose values the chosen collector does not take. */
bool draft_check_own_keys(const struct draft *draft);

/* Leaves a key to its default again. */
void draft_unset(struct draft *draft, const struct key *key);

/* Sets a key by name, or refuses to. One file may not set a key twice; a later file or --set replaces it. */
bool draft_assign(struct draft *draft, struct place place, const char *name, const char *text);

#endif
