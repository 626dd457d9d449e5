/*
 * Guest images compiled from workload.source, kept in $XDG_CACHE_HOME/mxsim. An image is named by the contents of all
 * that went into it, so none is ever stale, and appears whole, so any number of processes may share the folder.
 */
#ifndef SIM_SOURCE_CACHE_H
#define SIM_SOURCE_CACHE_H

#include "sim/config/user_settings.h"
#include "sim/support/digest.h"

struct source_image {
    uint64_t source_digest;      /* as struct config holds it */
    struct digest id;            /* of the sources, the runtime, the flags and the compiler; the same in any folder */
    struct sha256 source_sha256; /* of the one file that workload.source names */
    char path[PATH_MAX];
};

/* Finds or compiles the draft's source for a collector. False after a message. */
bool source_image_get(const struct draft *draft, uint64_t collector, struct source_image *image);

#endif
