/* Names for contents: the first half of their SHA-256, in hex. */
#ifndef SIM_SUPPORT_DIGEST_H
#define SIM_SUPPORT_DIGEST_H

#include <jansson.h>

#include "models/support/sha256.h"

enum {
    DIGEST_DIGITS = 32
};

struct digest {
    char text[DIGEST_DIGITS + 1];
};

struct digest digest_from_sha256(struct sha256 sum);
/* Takes over `json`. The order of an object's members counts. */
struct digest digest_json(json_t *json);
/* Returns false, with errno set, if the file cannot be read. */
bool digest_file(const char *path, struct digest *digest);

#endif
