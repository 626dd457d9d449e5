#include "sim/support/digest.h"

#include <nettle/sha2.h>
#include <string.h>

#include "models/support/allocation.h"

struct digest digest_from_sha256(struct sha256 sum)
{
    struct digest digest = {""};
    memcpy(digest.text, sum.text, DIGEST_DIGITS);
    return digest;
}

static int add_text(const char *text, size_t length, void *hash)
{
    sha256_update(hash, length, (const uint8_t *)text);
    return 0;
}

struct digest digest_json(json_t *json)
{
    struct sha256_ctx hash;
    sha256_init(&hash);
    required(json_dump_callback(required(json), add_text, &hash, JSON_COMPACT) == 0 ? json : NULL);
    json_decref(json);
    return digest_from_sha256(sha256_finish(&hash));
}

bool digest_file(const char *path, struct digest *digest)
{
    struct sha256 sum;
    if (!sha256_of_file(path, &sum))
        return false;
    *digest = digest_from_sha256(sum);
    return true;
}
