/* A workload.source, compiled and linked with a collector's runtime. */
#ifndef SIM_SOURCE_WORKLOAD_IMAGE_H
#define SIM_SOURCE_WORKLOAD_IMAGE_H

#include "sim/source/collector_image.h"

struct workload_source {
    const char *path;
    struct place place;
    /* Filled in: */
    uint64_t digest;      /* as struct config holds it */
    struct sha256 sha256; /* of the one file */
};

/* `built` is null for a built-in collector. False after a message. */
bool workload_image_get(struct workload_source *source, const struct collector *collector,
                        const struct built_collector *built, struct source_image *image);

#endif
