/* What the user has set, and where, before defaults are filled in. It owns no memory, but points into itself. */
#ifndef SIM_CONFIG_USER_SETTINGS_H
#define SIM_CONFIG_USER_SETTINGS_H

#include <limits.h>
#include <stdio.h>

#include "models/support/message.h"
#include "sim/config/heap_multiple.h"

enum {
    MAX_CONFIG_FILES = 16 /* in one chain of `extends` */
};

struct draft {
    struct config values;
    struct place places[KEY_COUNT];                  /* by row of the table; all null if the key is not set */
    char base_paths[MAX_CONFIG_FILES - 1][PATH_MAX]; /* the files that `extends` named; the rest are empty */
    struct heap_multiple heap_multiple;              /* if there is one, it replaces values.heap.size_bytes */
    char shipped_path[PATH_MAX];                     /* of the first file, if that was given by a shipped name */
    char source_path[PATH_MAX];                      /* workload.source, from the working folder; or empty */
    FILE *messages;
};

/* Null if the key is left to its default. */
const struct place *draft_place(const struct draft *draft, const struct key *key);

/* Leaves a key to its default again. */
void draft_unset(struct draft *draft, const struct key *key);

/* Sets a key by name, or refuses to. One file may not set a key twice; a later file or --set replaces it. */
bool draft_assign(struct draft *draft, struct place place, const char *name, const char *text);

#endif
