/*
 * Compiled guest images, kept in $XDG_CACHE_HOME/mxsim. An image is named by the contents of all that went into it, so
 * none is ever stale, and appears whole, so any number of processes may share the folder.
 */
#ifndef SIM_SOURCE_IMAGE_CACHE_H
#define SIM_SOURCE_IMAGE_CACHE_H

#include "sim/source/compiler.h"

struct source_image {
    struct digest id; /* of the sources, the runtime, the flags and the compiler; the same in any folder */
    char path[PATH_MAX];
};

/* How to make one kind of image. Each function returns false after a message. */
struct recipe {
    const struct compiler *compiler;
    const void *context;
    /* Gives the image's id, and the digest of the user's own files. */
    bool (*identify)(const struct recipe *recipe, struct digest *id, uint64_t *source_digest);
    /* Writes FOLDER/image and, if `has_object`, FOLDER/object. It may leave any other plain file there. */
    bool (*build)(const struct recipe *recipe, const char *folder);
    bool has_object;
};

/* Finds or builds the image. `object` gets the path of its object file, if it has one. False after a message. */
bool image_cache_get(const struct recipe *recipe, struct source_image *image, uint64_t *source_digest,
                     char object[PATH_MAX]);

#endif
