/*
 * workload.source, the one key whose text is a path. A result may not depend on a path, so the path stays in the draft,
 * and the config holds a digest of the file and its own headers: 0 for none, and SOURCE_UNREAD until it is compiled.
 * The key and workload.name are alternatives: setting either unsets the other.
 */
#ifndef SIM_CONFIG_SOURCE_KEYS_H
#define SIM_CONFIG_SOURCE_KEYS_H

#include "sim/config/keys/values.h"

enum {
    SOURCE_UNREAD = 1,
    SOURCE_DIGEST_DIGITS = 15,
};

#define MAX_SOURCE_DIGEST ((UINT64_C(1) << 4 * SOURCE_DIGEST_DIGITS) - 1)

/* "none", or "digest:" and the digits. Any other text is a path, which does not parse. */
struct phrase source_digest_text(uint64_t digest);
bool source_digest_parse(const char *text, uint64_t *digest);

/* workload.name for workload.source and the reverse; null for any other key, and for null. */
const struct key *key_alternative(const struct key *key);
/* True for the one of the two that does not say what runs. Printed configs leave it out. */
bool key_is_superseded(const struct key *key, const struct config *config);

#endif
