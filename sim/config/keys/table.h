/*
 * The table of keys, which drives parsing, --set, errors, warnings, the result's `config` and docs/config.md.
 * A machine key is one row in models/parameters.h. Any other is a field of struct config and a row in table.c.
 * After adding one, run `make docs`.
 */
#ifndef SIM_CONFIG_KEYS_TABLE_H
#define SIM_CONFIG_KEYS_TABLE_H

#include <stddef.h>

#include "sim/config/config.h"

#define KIB (UINT64_C(1) << 10)
#define MIB (UINT64_C(1) << 20)
#define GIB (UINT64_C(1) << 30)
#define TIB (UINT64_C(1) << 40)

/* The most that a key without a limit of its own can hold: a result stores it as a signed integer. */
#define UNLIMITED ((uint64_t)INT64_MAX)

enum {
    KEY_COUNT = sizeof(struct config) / sizeof(uint64_t),
    MAX_KEY_NAME_BYTES = 128,
    DECIMAL_ONE = 1000,
};

enum key_type {
    KEY_INTEGER,
    KEY_SIZE,
    KEY_FREQUENCY,
    KEY_DECIMAL, /* held in thousandths */
    KEY_FLAG,
    KEY_CHOICE,
    KEY_SOURCE, /* a path, held as a digest: see source.h */
};

/* The runs in which a key changes something. */
struct key_users {
    bool (*include)(const struct config *config, enum run_kind kind);
    const char *description;
};

/* A default that depends on keys in earlier rows, and on the number of mutator threads. */
struct derivation {
    uint64_t (*value)(const struct config *config, uint64_t mutators);
    const char *description;
};

struct key {
    const char *name; /* dotted; the rows of a section are adjacent */
    size_t offset;    /* of its field in struct config */
    const char *help;

    enum key_type type;
    bool is_power_of_two;
    bool takes_multiple; /* of the live size: see multiple.h */
    const char *unit;    /* of an integer; null if it only counts */
    uint64_t minimum, maximum;
    uint64_t multiple;          /* 0 if any value will do */
    const char *const *choices; /* ends in null */

    uint64_t default_value;
    const struct derivation *derived; /* if not null, replaces default_value */
    const struct key_users *users;    /* null for every run */
};

extern const struct key config_keys[];

uint64_t key_get(const struct key *key, const struct config *config);
void key_set(const struct key *key, struct config *config, uint64_t value);
uint64_t key_default(const struct key *key, const struct config *config, uint64_t mutators);

#endif
