#include "sim/config/keys/source_keys.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sim/config/keys/lookup.h"

#define DIGEST_PREFIX "digest:"

struct phrase source_digest_text(uint64_t digest)
{
    struct phrase phrase = {"none"};
    if (digest)
        snprintf(phrase.text, sizeof phrase.text, DIGEST_PREFIX "%0*" PRIx64, SOURCE_DIGEST_DIGITS, digest);
    return phrase;
}

bool source_digest_parse(const char *text, uint64_t *digest)
{
    *digest = 0;
    if (strncmp(text, DIGEST_PREFIX, strlen(DIGEST_PREFIX)) != 0)
        return strcasecmp(text, "none") == 0;
    const char *digits = text + strlen(DIGEST_PREFIX);
    *digest = strtoull(digits, NULL, 16);
    return strspn(digits, "0123456789abcdef") == SOURCE_DIGEST_DIGITS && !digits[SOURCE_DIGEST_DIGITS];
}

bool key_chooses_collector(const struct key *key)
{
    return key->offset == offsetof(struct config, collector.name) ||
           key->offset == offsetof(struct config, collector.source_digest);
}

const char *key_choice_words(const struct key *key)
{
    return key_chooses_collector(key) ? "the collector" : "the program";
}

const struct key *key_alternative(const struct key *key)
{
    if (key && key_chooses_collector(key))
        return find_key(key->type == KEY_SOURCE ? "collector.name" : "collector.source");
    if (key && key->type == KEY_SOURCE)
        return find_key("workload.name");
    return key && key->offset == offsetof(struct config, workload.name) ? find_key("workload.source") : NULL;
}

bool key_is_superseded(const struct key *key, const struct config *config)
{
    if (key->type == KEY_SOURCE)
        return !key_get(key, config);
    const struct key *source = key_alternative(key);
    return source && key_get(source, config);
}
