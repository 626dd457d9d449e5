/*
 * The workload.source files and collector.source folders of a sweep. Each pair is compiled once while the points are
 * checked, and the images and descriptions are copied to the sweep's folder. So a run needs no compiler, and a later
 * edit does not reach it.
 */
#ifndef SIM_SWEEP_SOURCES_H
#define SIM_SWEEP_SOURCES_H

#include "sim/config/collectors/collector.h"
#include "sim/source/images.h"
#include "sim/sweep/folder.h"

struct sweep_sources {
    struct sweep_source {
        char *workload_path; /* may be empty */
        const struct collector *collector;
        bool has_reference;
        struct source_images images;
    } * items;
    size_t count;
};

/* Compiles what a point needs, unless an earlier one did, and puts in the digests. False after a message. */
bool sweep_sources_add(struct sweep_sources *sources, struct draft *draft, enum run_kind kind, struct config *config);
/* Those of a point that has been added. */
const struct source_images *sweep_sources_find(const struct sweep_sources *sources, const struct draft *draft,
                                               enum run_kind kind);

/* The folder, within FOLDER/points, that holds the copy of an outside collector's description. */
struct path stored_collector(const struct collector *collector, const struct source_images *images);

/* Writes each image as FOLDER/points/ID.elf, and the descriptions. False after a message. */
bool sweep_sources_store(const struct sweep_sources *sources, const char *folder);
void sweep_sources_release(struct sweep_sources *sources);

#endif
