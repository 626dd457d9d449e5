#include "sim/config/constraints.h"

#include <inttypes.h>
#include <stdarg.h>

#include "models/isa/object.h"
#include "sim/config/collectors/catalogue.h"
#include "sim/config/keys/dram_devices.h"
#include "sim/config/keys/lookup.h"

/* The L1s hold real data, so the host pays for all of them. */
#define MAX_TOTAL_L1_BYTES GIB

/* The fields of the config that a refusal is about. */
#define FIELDS(...) ((const uint64_t *const[]){__VA_ARGS__, NULL})

static const struct key *key_of(const struct config *config, const uint64_t *field)
{
    const struct key *const *key = config_keys.keys;
    while ((const char *)config + (*key)->offset != (const char *)field)
        key++;
    return *key;
}

/* The message takes the place of the first of the keys that is set, or else `otherwise`. Each key's value follows. */
static bool refuse_keys(const struct resolution *resolution, const struct key_list *keys, struct place otherwise,
                        const char *message)
{
    const struct draft *draft = resolution->draft;
    const struct place *place = NULL;
    FOR_EACH_KEY (key, keys)
        place = place ? place : draft_place(draft, key);
    report_at(draft->messages, place ? *place : otherwise, "%s", message);

    FOR_EACH_KEY (key, keys) {
        uint64_t multiple = key->takes_multiple ? draft->heap_multiple.thousandths : 0;
        struct phrase value = multiple ? multiple_text(multiple) : value_text(key, key_get(key, resolution->config));
        fprintf(draft->messages, "  %s is %s (", key->name, value.text);
        place = draft_place(draft, key);
        if (place)
            place_print(draft->messages, *place);
        else
            fputs(derivation_of(collector_of(resolution->config), key) ? "derived" : "default", draft->messages);
        fputs(")\n", draft->messages);
    }
    return false;
}

__attribute__((format(printf, 3, 4))) static bool refuse(const struct resolution *resolution,
                                                         const uint64_t *const *fields, const char *pattern, ...)
{
    struct phrase message;
    va_list arguments;
    va_start(arguments, pattern);
    vsnprintf(message.text, sizeof message.text, pattern, arguments);
    va_end(arguments);

    struct key_list keys = {0};
    for (size_t i = 0; fields[i]; i++)
        keys.keys[i] = key_of(resolution->config, fields[i]);
    return refuse_keys(resolution, &keys, (struct place){0}, message.text);
}

static uint64_t cache_sets(uint64_t size_bytes, uint64_t ways)
{
    return size_bytes / (LINE_BYTES * ways);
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

static bool check_dram(const struct resolution *resolution)
{
    const struct machine_parameters *machine = &resolution->config->machine;
    const struct dram_parameters *dram = &machine->dram;
    if (dram->model == DRAM_SIMPLE)
        return true;
    if (dram->bank_groups > dram->banks)
        return refuse(resolution, FIELDS(&dram->bank_groups, &dram->banks),
                      "a rank has more bank groups than banks; lower machine.dram.bank_groups to %" PRIu64,
                      dram->banks);
    if (dram->write_batch > dram->write_queue_entries)
        return refuse(resolution, FIELDS(&dram->write_batch, &dram->write_queue_entries),
                      "the write queue cannot hold a batch; lower machine.dram.write_batch to %" PRIu64,
                      dram->write_queue_entries);
    uint64_t least_ticks = dram_least_refresh_interval(machine);
    return !dram->refresh_interval || duration_ticks(dram->refresh_interval, machine->clock_hz) >= least_ticks ||
           refuse(resolution, FIELDS(&dram->refresh_interval, &dram->refresh),
                  "refreshes leave too little time for accesses; raise machine.dram.refresh_interval to %s cycles, or "
                  "make it 0 for none",
                  value_text(key_of(resolution->config, &dram->refresh_interval), least_ticks).text);
}

bool check_machine(const struct resolution *resolution)
{
    const struct machine_parameters *machine = &resolution->config->machine;
    if (config_strands(resolution->config) > MAX_STRANDS)
        return refuse(resolution, FIELDS(&machine->cores, &machine->strands_per_core),
                      "%" PRIu64 " strands are over the limit of %d; lower machine.cores or machine.strands_per_core",
                      config_strands(resolution->config), MAX_STRANDS);
    if (machine->core.memory_model == MEMORY_TSO && !machine->core.store_buffer_entries)
        return refuse(resolution, FIELDS(&machine->core.memory_model, &machine->core.store_buffer_entries),
                      "without a store buffer no store can be hidden, so tso would be sc; raise "
                      "machine.core.store_buffer_entries, or make machine.core.memory_model sc");
    if (!check_cache(resolution, &machine->l1i.size_bytes, &machine->l1i.ways) ||
        !check_cache(resolution, &machine->l1d.size_bytes, &machine->l1d.ways) ||
        !check_cache(resolution, &machine->l2.size_bytes, &machine->l2.ways) || !check_dram(resolution))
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

static bool check_default(const struct resolution *resolution, const struct key *key, const struct derivation *derived)
{
    struct formula_fault fault = {0};
    struct evaluation evaluation = evaluation_of(resolution, &fault);
    int64_t value = evaluate_default(&evaluation, key);
    if (fault.formula.text)
        return report_fault(resolution->draft->messages, &fault);
    /* Until the live size has been measured, heap.size is only a stand-in. */
    const struct heap_multiple *multiple = &resolution->draft->heap_multiple;
    if (multiple->thousandths && !multiple->live_bytes)
        return true;
    if (value < 0 || !value_fits(key, (uint64_t)value))
        return report_at(resolution->draft->messages, derived->formula.place,
                         "the default of %s comes to %" PRId64
                         " here, and it takes %s; set the key, or mend the formula",
                         key->name, value, value_range(key).text);
    return (uint64_t)value == key_get(key, resolution->config) ||
           report_at(resolution->draft->messages, derived->formula.place,
                     "the default of %s depends on itself; mend the formula", key->name);
}

bool check_defaults(const struct resolution *resolution)
{
    struct formula_fault fault = {0};
    struct evaluation evaluation = evaluation_of(resolution, &fault);
    const struct collector *collector = evaluation.collector;
    FOR_EACH_KEY (key, collector->keys) {
        const struct derivation *derived = draft_place(resolution->draft, key) ? NULL : derivation_of(collector, key);
        if (derived && !check_default(resolution, key, derived))
            return false;
        if (key->origin != KEY_FIXED)
            condition_holds(&evaluation, collector_reading(collector, key));
    }
    for (enum trait trait = 0; trait < TRAIT_COUNT; trait++)
        condition_holds(&evaluation, collector_trait(collector, trait));
    return !fault.formula.text || report_fault(resolution->draft->messages, &fault);
}

bool collector_fits(const struct resolution *resolution)
{
    struct evaluation evaluation = evaluation_of(resolution, NULL);
    return !broken_rule(&evaluation) && resolution->config->heap.size_bytes >= evaluate_least_heap(&evaluation);
}

bool check_collector(const struct resolution *resolution)
{
    if (resolution->kind == KIND_EXEC)
        return true;
    struct formula_fault fault = {0};
    struct evaluation evaluation = evaluation_of(resolution, &fault);
    uint64_t least_bytes = evaluate_least_heap(&evaluation);
    const struct collector_rule *rule = broken_rule(&evaluation);
    struct key_list keys = {0};
    struct phrase message = rule ? explain_rule(&evaluation, rule, &keys) : (struct phrase){""};
    if (fault.formula.text)
        return report_fault(resolution->draft->messages, &fault);
    if (rule)
        return refuse_keys(resolution, &keys, evaluation.collector->folder ? rule->holds.place : (struct place){0},
                           message.text);
    const struct config *config = resolution->config;
    return config->heap.size_bytes >= least_bytes ||
           refuse(resolution, FIELDS(&config->heap.size_bytes), "heap.size is too small for %s; raise it to %s",
                  evaluation.collector->name, size_text(least_bytes).text);
}
