#include "sim/config/keys/derived_defaults.h"

#include "sim/config/needs.h"

static uint64_t clamp(uint64_t value, uint64_t least, uint64_t most)
{
    if (value < least)
        return least;
    return value > most ? most : value;
}

static uint64_t derive_l2_banks(const struct config *config, uint64_t mutators)
{
    (void)mutators;
    return clamp(cache_sets(config->machine.l2.size_bytes, config->machine.l2.ways), 1, 8);
}

static uint64_t derive_collector_threads(const struct config *config, uint64_t mutators)
{
    (void)mutators;
    if (config->collector.name == COLLECTOR_steele || config->collector.name == COLLECTOR_accelerator)
        return 1;
    return clamp(config_strands(config) / 8, 1, 8);
}

static uint64_t derive_heap_size(const struct config *config, uint64_t mutators)
{
    (void)mutators;
    return config->collector.name == COLLECTOR_none ? 64 * GIB : 32 * MIB;
}

static uint64_t derive_new_size(const struct config *config, uint64_t mutators)
{
    return clamp(config->heap.size_bytes / 8 / KIB * KIB, least_new_space_bytes(config, mutators), TIB);
}

static uint64_t derive_old_read_barrier(const struct config *config, uint64_t mutators)
{
    (void)mutators;
    return config->collector.marking == MARKING_SOFTWARE ? OLD_READ_TRAP : OLD_READ_COPY_BACK;
}

/* The thesis's 1MiB from a heap of 128MiB up, until there would be more than 2,048 regions. */
static uint64_t derive_region_size(const struct config *config, uint64_t mutators)
{
    uint64_t heap_bytes = config->heap.size_bytes ? config->heap.size_bytes : derive_heap_size(config, mutators);
    uint64_t bytes = clamp(heap_bytes / 2048, clamp(heap_bytes / 128, MIN_REGION_BYTES, MIB), MAX_REGION_BYTES);
    return UINT64_C(1) << (63 - __builtin_clzll(bytes));
}

static uint64_t derive_occupancy_trigger(const struct config *config, uint64_t mutators)
{
    (void)mutators;
    return config->collector.name == COLLECTOR_shenandoah || config_has_colours(config) ? 20 : 45;
}

/* A core that runs far ahead takes steele's one semaphore many times before another can ask for it. */
static uint64_t derive_quantum(const struct config *config, uint64_t mutators)
{
    (void)mutators;
    return config->collector.name == COLLECTOR_steele ? 50 : 200;
}

const struct derivation default_quantum = {derive_quantum, "200; 50 under steele"};
const struct derivation default_region_size = {
    derive_region_size,
    "heap.size / 128, from 8KiB to 1MiB; or / 2048 if that is more, up to 32MiB; rounded down to a power of two"};
const struct derivation default_occupancy_trigger = {derive_occupancy_trigger,
                                                     "45; 20 under shenandoah, pauseless, zgc and accelerator"};
const struct derivation default_old_read_barrier = {derive_old_read_barrier, "copy-back; trap with software marking"};
const struct derivation default_l2_banks = {derive_l2_banks, "8, or the number of sets if that is less"};
const struct derivation default_collector_threads = {derive_collector_threads,
                                                     "strands / 8, from 1 to 8; 1 under steele and accelerator"};
const struct derivation default_heap_size = {derive_heap_size, "32MiB; 64GiB under none"};
const struct derivation default_new_size = {derive_new_size, "heap.size / 8, or 16KiB a thread if that is more"};
