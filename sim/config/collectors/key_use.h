/* In which runs a key changes something, and what its default is under each collector: as a test, and in words. */
#ifndef SIM_CONFIG_COLLECTORS_KEY_USE_H
#define SIM_CONFIG_COLLECTORS_KEY_USE_H

#include "sim/config/keys/values.h"

bool key_is_used(const struct key *key, const struct config *config, enum run_kind kind);

/* Such as "run and replay under g1". Empty for a key that every run uses. */
struct phrase key_users_text(const struct key *key);

/* Such as "200; 50 under steele". */
struct phrase key_default_text(const struct key *key);

#endif
