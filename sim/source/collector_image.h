/* A collector.source, compiled with the runtime, the parts that it names and the built-in workloads. */
#ifndef SIM_SOURCE_COLLECTOR_IMAGE_H
#define SIM_SOURCE_COLLECTOR_IMAGE_H

#include "sim/source/image_cache.h"

struct built_collector {
    struct source_image image;
    char object[PATH_MAX]; /* the image less its default workload, for a workload.source to be linked with */
    uint64_t digest;       /* as struct config holds it */
    json_t *files;         /* an object, whose names are the digests of the user's files */
};

/* `place` names the folder. Release `built` also after false, which has a message. */
bool collector_image_get(const struct collector *collector, struct place place, struct built_collector *built);
void built_collector_release(struct built_collector *built);

#endif
