/*
 * The table of keys, which drives parsing, --set, errors, warnings, the result's `config` and docs/config.md.
 * A machine key is one row in models/parameters.h. A collector's is one entry in its collector.yaml, which joins the
 * table when mxsim starts. Any other is a field of struct config and a row in table.c. After adding one, run `make
 * docs`.
 */
#ifndef SIM_CONFIG_KEYS_TABLE_H
#define SIM_CONFIG_KEYS_TABLE_H

#include <stddef.h>

#include "models/support/message.h"
#include "sim/config/keys/users.h"

#define KIB (UINT64_C(1) << 10)
#define MIB (UINT64_C(1) << 20)
#define GIB (UINT64_C(1) << 30)
#define TIB (UINT64_C(1) << 40)

/* The most that a key without a limit of its own can hold: a result stores it as a signed integer. */
#define UNLIMITED ((uint64_t)INT64_MAX)

enum {
    KEY_SLOTS = sizeof(struct config) / sizeof(uint64_t),
    MAX_KEY_NAME_BYTES = 128,
    DECIMAL_ONE = 1000,
};

enum key_type {
    KEY_INTEGER,
    KEY_SIZE,
    KEY_FREQUENCY,
    KEY_DECIMAL,  /* held in thousandths */
    KEY_DURATION, /* see models/duration.h; the key's range is in ticks */
    KEY_FLAG,
    KEY_CHOICE,
    KEY_SOURCE, /* a path, held as a digest: see source_keys.h */
};

/* Who declares a key. */
enum key_origin {
    KEY_FIXED,  /* table.c or models/parameters.h */
    KEY_SHARED, /* a part, or the keys that several collectors read */
    KEY_OWN,    /* one collector; one from outside may declare another key of the same name */
    KEY_UNKNOWN /* nobody yet: a config has named it, and may still name a collector.source that declares it */
};

/* In the grammar of formula.h. */
struct formula {
    const char *text;   /* null if there is none */
    struct place place; /* all null for one in mxsim's own code */
};

/* A default that depends on other keys, or on the number of threads. */
struct derivation {
    struct formula formula;
    const char *words; /* for the docs */
    bool is_of_device; /* dram_devices.h gives it, and there is no formula */
};

struct key {
    const char *name; /* dotted; the rows of a section are adjacent */
    size_t offset;    /* of its field in struct config */
    const char *help;

    enum key_type type;
    bool is_power_of_two;
    bool takes_multiple; /* of the live size: see heap_multiple.h */
    const char *unit;    /* of an integer; null if it only counts */
    uint64_t minimum, maximum;
    uint64_t multiple;          /* 0 if any value will do */
    const char *const *choices; /* ends in null */

    uint64_t default_value;
    struct derivation derived;     /* if there is one, it replaces default_value */
    bool has_one_default;          /* it is not derived, and no collector that has been read gives it another */
    const struct key_users *users; /* of a fixed key; null for every run */
    const char *when;              /* a formula that must hold too, for a fixed key to change anything; may be null */
    enum key_origin origin;
};

/* The keys of one config, in the order in which they are printed. */
struct key_list {
    const struct key *keys[KEY_SLOTS + 1]; /* ends in null */
};

// NOLINTBEGIN(bugprone-macro-parentheses): `each` is declared here
#define FOR_EACH_KEY(each, list) \
    for (const struct key *const *next_key = (list)->keys, *each; (each = *next_key); next_key++)
// NOLINTEND(bugprone-macro-parentheses)

/* Those of a config whose collector is built in. */
extern struct key_list config_keys;

/* Puts a key after the last of its section. */
void key_list_add(struct key_list *list, const struct key *key);

/*
 * The table's row for a name, in any case, or null. Every key of one name has the same slot in struct config. A row
 * stays where it is for as long as the process lives.
 */
struct key *key_table_find(const char *name);
/* Adds an unknown key, which the caller may then declare. Null if there is no slot left. */
struct key *key_table_add(const char *name);

static inline bool key_is_derived(const struct key *key)
{
    return key->derived.formula.text || key->derived.is_of_device;
}

static inline size_t key_slot(const struct key *key)
{
    return key->offset / sizeof(uint64_t);
}

uint64_t key_get(const struct key *key, const struct config *config);
void key_set(const struct key *key, struct config *config, uint64_t value);

#endif
