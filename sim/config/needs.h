/* What a config asks of its machine and heap. Derived defaults follow these, and constraints enforce them. */
#ifndef SIM_CONFIG_NEEDS_H
#define SIM_CONFIG_NEEDS_H

#include "models/isa/object.h"
#include "sim/config/keys/table.h"

static inline uint64_t config_strands(const struct config *config)
{
    return config->machine.cores * config->machine.strands_per_core;
}

/* collector.threads, unless the collector starts none. */
static inline uint64_t config_collector_threads(const struct config *config)
{
    return config->collector.name == COLLECTOR_none ? 0 : config->collector.threads;
}

static inline bool config_has_semi_spaces(const struct config *config)
{
    return config->collector.name == COLLECTOR_maxwell || config->collector.name == COLLECTOR_stw_generational;
}

static inline bool config_has_colours(const struct config *config)
{
    uint64_t name = config->collector.name;
    return name == COLLECTOR_pauseless || name == COLLECTOR_zgc || name == COLLECTOR_accelerator;
}

static inline bool config_has_regions(const struct config *config)
{
    uint64_t name = config->collector.name;
    return name == COLLECTOR_region || name == COLLECTOR_region_scan || name == COLLECTOR_region_satb ||
           name == COLLECTOR_g1 || name == COLLECTOR_shenandoah || config_has_colours(config);
}

/* Enough regions that a tenth of them is a useful reserve, and enough room for every thread's buffers. */
static inline uint64_t least_region_heap_bytes(const struct config *config, uint64_t mutators)
{
    return 32 * config->collector.region_bytes + 16 * KIB * (mutators + config_collector_threads(config));
}

static inline uint64_t least_new_space_bytes(const struct config *config, uint64_t mutators)
{
    return 16 * KIB * (mutators + config_collector_threads(config));
}

static inline uint64_t least_old_space_bytes(const struct config *config, uint64_t mutators)
{
    return 256 * KIB + 32 * KIB * (mutators + config_collector_threads(config));
}

static inline uint64_t cache_sets(uint64_t size_bytes, uint64_t ways)
{
    return size_bytes / (LINE_BYTES * ways);
}

#endif
