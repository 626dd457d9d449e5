/* The guest images that one run needs, if it has a workload.source or a collector.source. */
#ifndef SIM_SOURCE_IMAGES_H
#define SIM_SOURCE_IMAGES_H

#include "sim/config/user_settings.h"
#include "sim/source/image_cache.h"

/* An image that is not needed has an empty path, and a source that is not there has a digest of 0. */
struct source_images {
    struct source_image run;
    struct source_image reference; /* under `none`, to measure the live size for a heap.size such as 3x */
    uint64_t workload_digest, collector_digest;
    struct sha256 workload_sha256; /* of the one file that workload.source names */
};

/* Gets what the config needs, which may be nothing, and puts the digests in it and in its draft. False after a message.
 */
bool source_images_get(struct draft *draft, struct config *config, struct source_images *images);

/* The second step alone, for images that were got earlier. */
void source_images_apply(const struct source_images *images, struct draft *draft, struct config *config);

/* Null if the image is not needed. */
static inline const char *source_image_path(const struct source_image *image)
{
    return image->path[0] ? image->path : NULL;
}

#endif
