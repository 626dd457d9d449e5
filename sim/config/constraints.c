#include "sim/config/constraints.h"

#include <inttypes.h>
#include <stdarg.h>

#include "sim/config/keys/values.h"
#include "sim/config/needs.h"

/* The L1s hold real data, so the host pays for all of them. */
#define MAX_TOTAL_L1_BYTES GIB

/* The fields of the config that a refusal is about. */
#define FIELDS(...) ((const uint64_t *const[]){__VA_ARGS__, NULL})

static const struct key *key_of(const struct config *config, const uint64_t *field)
{
    const struct key *key = config_keys;
    while ((const char *)config + key->offset != (const char *)field)
        key++;
    return key;
}

__attribute__((format(printf, 3, 4))) static bool refuse(const struct resolution *resolution,
                                                         const uint64_t *const *fields, const char *pattern, ...)
{
    struct phrase message;
    va_list arguments;
    va_start(arguments, pattern);
    vsnprintf(message.text, sizeof message.text, pattern, arguments);
    va_end(arguments);

    const struct draft *draft = resolution->draft;
    const struct place *place = NULL;
    for (const uint64_t *const *field = fields; *field && !place; field++)
        place = draft_place(draft, key_of(resolution->config, *field));
    report_at(draft->messages, place ? *place : (struct place){0}, "%s", message.text);

    for (const uint64_t *const *field = fields; *field; field++) {
        const struct key *key = key_of(resolution->config, *field);
        uint64_t multiple = key->takes_multiple ? draft->heap_multiple.thousandths : 0;
        struct phrase value = multiple ? multiple_text(multiple) : value_text(key, **field);
        fprintf(draft->messages, "  %s is %s (", key->name, value.text);
        place = draft_place(draft, key);
        if (place)
            place_print(draft->messages, *place);
        else
            fputs(key->derived ? "derived" : "default", draft->messages);
        fputs(")\n", draft->messages);
    }
    return false;
}

static bool check_cache(const struct resolution *resolution, const uint64_t *size_bytes, const uint64_t *ways)
{
    uint64_t sets = cache_sets(*size_bytes, *ways);
    uint64_t set_bytes = LINE_BYTES * *ways;
    const char *size_name = key_of(resolution->config, size_bytes)->name;
    if (sets == 0)
        return refuse(resolution, FIELDS(size_bytes, ways),
                      "%s is less than one set of %d-byte lines; raise it to %s, or lower the ways", size_name,
                      LINE_BYTES, size_text(set_bytes).text);
    uint64_t below_bytes = set_bytes << (63 - __builtin_clzll(sets));
    return *size_bytes == below_bytes ||
           refuse(resolution, FIELDS(size_bytes, ways),
                  "%s must be a power of two times ways times %d bytes; make it %s or %s, or change the ways",
                  size_name, LINE_BYTES, size_text(below_bytes).text, size_text(2 * below_bytes).text);
}

bool check_machine(const struct resolution *resolution)
{
    const struct machine_parameters *machine = &resolution->config->machine;
    if (config_strands(resolution->config) > MAX_STRANDS)
        return refuse(resolution, FIELDS(&machine->cores, &machine->strands_per_core),
                      "%" PRIu64 " strands are over the limit of %d; lower machine.cores or machine.strands_per_core",
                      config_strands(resolution->config), MAX_STRANDS);
    if (!check_cache(resolution, &machine->l1i.size_bytes, &machine->l1i.ways) ||
        !check_cache(resolution, &machine->l1d.size_bytes, &machine->l1d.ways) ||
        !check_cache(resolution, &machine->l2.size_bytes, &machine->l2.ways))
        return false;
    if (machine->cores * (machine->l1i.size_bytes + machine->l1d.size_bytes) > MAX_TOTAL_L1_BYTES)
        return refuse(resolution, FIELDS(&machine->l1d.size_bytes, &machine->l1i.size_bytes, &machine->cores),
                      "all L1 caches together are over the limit of %s; lower their sizes or machine.cores",
                      size_text(MAX_TOTAL_L1_BYTES).text);
    uint64_t sets = cache_sets(machine->l2.size_bytes, machine->l2.ways);
    return machine->l2.banks <= sets ||
           refuse(resolution, FIELDS(&machine->l2.banks, &machine->l2.size_bytes, &machine->l2.ways),
                  "the L2 has more banks than sets; lower machine.l2.banks to %" PRIu64, sets);
}

bool check_collector(const struct resolution *resolution)
{
    const struct config *config = resolution->config;
    if (config->collector.name == COLLECTOR_steele && config->collector.threads != 1)
        return refuse(resolution, FIELDS(&config->collector.threads, &config->collector.name),
                      "steele has one collector processor; make collector.threads 1");
    return config->collector.marking != MARKING_SOFTWARE || config->collector.old_read_barrier == OLD_READ_TRAP ||
           refuse(resolution, FIELDS(&config->collector.old_read_barrier, &config->collector.marking),
                  "copy-back sends references to the GC units, which do not mark when software does; make "
                  "collector.old_read_barrier trap, or collector.marking gcu");
}

bool check_threads_fit(const struct resolution *resolution)
{
    const struct config *config = resolution->config;
    const struct machine_parameters *machine = &config->machine;
    uint64_t strands = config_strands(config);
    uint64_t collectors = config_collector_threads(config);
    if (resolution->kind == KIND_EXEC || resolution->mutators + collectors <= strands)
        return true;
    if (collectors >= strands)
        return refuse(resolution, FIELDS(&config->collector.threads, &machine->cores, &machine->strands_per_core),
                      "the collector's threads leave no strand for a mutator; raise machine.cores or "
                      "machine.strands_per_core%s",
                      strands > 1 ? ", or lower collector.threads" : "");
    return refuse(
        resolution,
        FIELDS(&config->workload.threads, &config->collector.threads, &machine->cores, &machine->strands_per_core),
        "%" PRIu64 " workload and %" PRIu64 " collector threads need a strand each, but the machine has %" PRIu64
        "; lower workload.threads to %" PRIu64 ", or raise machine.cores or machine.strands_per_core",
        resolution->mutators, collectors, strands, strands - collectors);
}

uint64_t least_heap_bytes(const struct resolution *resolution)
{
    const struct config *config = resolution->config;
    if (config_has_regions(config))
        return least_region_heap_bytes(config, resolution->mutators);
    if (config_has_semi_spaces(config))
        return config->heap.new_size_bytes + least_old_space_bytes(config, resolution->mutators);
    return key_of(config, &config->heap.size_bytes)->minimum;
}

bool heap_fits(const struct resolution *resolution)
{
    const struct config *config = resolution->config;
    if (resolution->kind == KIND_EXEC)
        return true;
    return config->heap.size_bytes >= least_heap_bytes(resolution) &&
           (!config_has_semi_spaces(config) ||
            config->heap.new_size_bytes >= least_new_space_bytes(config, resolution->mutators));
}

bool check_heap(const struct resolution *resolution)
{
    const struct config *config = resolution->config;
    if (heap_fits(resolution))
        return true;
    if (config_has_regions(config))
        return refuse(
            resolution, FIELDS(&config->heap.size_bytes, &config->collector.region_bytes),
            "heap.size must hold 32 regions and 16KiB for each thread; raise it to %s, or use smaller regions "
            "or fewer threads",
            size_text(least_region_heap_bytes(config, resolution->mutators)).text);
    uint64_t least_new_bytes = least_new_space_bytes(config, resolution->mutators);
    uint64_t least_old_bytes = least_old_space_bytes(config, resolution->mutators);
    if (config->heap.new_size_bytes < least_new_bytes)
        return refuse(resolution, FIELDS(&config->heap.new_size_bytes, &config->collector.threads),
                      "new space is too small for %" PRIu64 " mutator and %" PRIu64
                      " collector threads; raise heap.new_size to %s, or use fewer threads",
                      resolution->mutators, config->collector.threads, size_text(least_new_bytes).text);
    return refuse(resolution, FIELDS(&config->heap.size_bytes, &config->heap.new_size_bytes),
                  "heap.size must hold heap.new_size and, for %" PRIu64 " mutator and %" PRIu64
                  " collector threads, %s of old space; raise heap.size to %s, or %s",
                  resolution->mutators, config->collector.threads, size_text(least_old_bytes).text,
                  size_text(config->heap.new_size_bytes + least_old_bytes).text,
                  config->heap.new_size_bytes > least_new_bytes ? "lower heap.new_size" : "use fewer threads");
}
