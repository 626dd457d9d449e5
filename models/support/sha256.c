#include "models/support/sha256.h"

#include <errno.h>
#include <nettle/base16.h>
#include <nettle/sha2.h>
#include <stdio.h>

struct sha256 sha256_finish(struct sha256_ctx *hash)
{
    uint8_t bytes[SHA256_DIGEST_SIZE];
    sha256_digest(hash, sizeof bytes, bytes);
    struct sha256 sum = {""};
    base16_encode_update(sum.text, sizeof bytes, bytes);
    return sum;
}

struct sha256 sha256_of_bytes(const void *bytes, size_t count)
{
    struct sha256_ctx hash;
    sha256_init(&hash);
    sha256_update(&hash, count, bytes);
    return sha256_finish(&hash);
}

bool sha256_of_file(const char *path, struct sha256 *sum)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        return false;
    struct sha256_ctx hash;
    sha256_init(&hash);
    uint8_t bytes[1 << 16];
    for (size_t count; (count = fread(bytes, 1, sizeof bytes, file));)
        sha256_update(&hash, count, bytes);
    int error = ferror(file) ? errno : 0;
    fclose(file);
    *sum = sha256_finish(&hash);
    errno = error;
    return !error;
}
