/*
 * workload.source and collector.source, the keys whose text is a path. A result may not depend on a path, so the config
 * holds a digest of the user's files: 0 for none, and SOURCE_UNREAD until they are compiled. Each is an alternative to
 * the `name` of its section: setting either unsets the other.
 */
#ifndef SIM_CONFIG_KEYS_SOURCE_KEYS_H
#define SIM_CONFIG_KEYS_SOURCE_KEYS_H

#include "sim/config/keys/values.h"

enum {
    SOURCE_UNREAD = 1,
    SOURCE_DIGEST_DIGITS = 15,
};

#define MAX_SOURCE_DIGEST ((UINT64_C(1) << 4 * SOURCE_DIGEST_DIGITS) - 1)

/* "none", or "digest:" and the digits. Any other text is a path, which does not parse. */
struct phrase source_digest_text(uint64_t digest);
bool source_digest_parse(const char *text, uint64_t *digest);

/* True for collector.name and collector.source. */
bool key_chooses_collector(const struct key *key);
/* What a name and a source both choose: "the program" or "the collector". */
const char *key_choice_words(const struct key *key);

/* The name for a source and the reverse; null for any other key, and for null. */
const struct key *key_alternative(const struct key *key);
/* True for the one of the two that does not say what runs. Printed configs leave it out. */
bool key_is_superseded(const struct key *key, const struct config *config);

#endif
