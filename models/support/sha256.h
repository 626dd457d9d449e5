/* The SHA-256 of some bytes, as `sha256sum` prints it. */
#ifndef MODELS_SUPPORT_SHA256_H
#define MODELS_SUPPORT_SHA256_H

#include <stdbool.h>
#include <stddef.h>

enum {
    SHA256_DIGITS = 64
};

struct sha256 {
    char text[SHA256_DIGITS + 1]; /* empty if it is not known */
};

struct sha256 sha256_of_bytes(const void *bytes, size_t count);
/* Returns false, with errno set, if the file cannot be read. */
bool sha256_of_file(const char *path, struct sha256 *sum);

/* For bytes that come in parts, and have gone through Nettle's sha256_update. */
struct sha256_ctx;
struct sha256 sha256_finish(struct sha256_ctx *hash);

#endif
