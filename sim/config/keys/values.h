/* A key's value to and from text. Arithmetic is exact: a value is never rounded to make it fit. */
#ifndef SIM_CONFIG_KEYS_VALUES_H
#define SIM_CONFIG_KEYS_VALUES_H

#include "sim/config/keys/table.h"

struct phrase {
    char text[512];
};

/* What does not fit is dropped. */
void phrase_append(struct phrase *phrase, const char *pattern, ...) __attribute__((format(printf, 2, 3)));

/* On false, `problem` holds words that follow the value in a sentence, such as "is out of range; ...". */
bool value_parse(const struct key *key, const char *text, uint64_t *value, struct phrase *problem);

/* Whether the key takes this value. */
bool value_fits(const struct key *key, uint64_t value);

/* What a key's duration comes to in the models. */
uint64_t value_ticks(const struct key *key, uint64_t duration, uint64_t clock_hz);

/* Text that parses to the same value. */
struct phrase value_text(const struct key *key, uint64_t value);
struct phrase size_text(uint64_t bytes);

/* What the key accepts, such as "1 to 8 cycles". */
struct phrase value_range(const struct key *key);

#endif
