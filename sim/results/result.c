#include "sim/results/result.h"

#include <inttypes.h>
#include <string.h>

#include "models/isa/object.h"
#include "models/support/allocation.h"
#include "sim/config/collectors/catalogue.h"
#include "sim/config/collectors/to_json.h"
#include "sim/config/print.h"
#include "sim/results/fields.h"
#include "sim/support/json.h"
#include "sim/support/version.h"

enum {
    NAME_BYTES = 128,
};

bool result_is_label(const char *name)
{
    static const char *const labels[] = {"format", "provenance", "config"};
    size_t length = strcspn(name, ".");
    for (size_t i = 0; i < sizeof labels / sizeof *labels; i++)
        if (strlen(labels[i]) == length && strncmp(name, labels[i], length) == 0)
            return true;
    return false;
}

static void set_count(json_t *object, const char *name, uint64_t count)
{
    json_set_field(object, name, json_integer((json_int_t)count));
}

/* A ratio to nothing has no value, and so no field. */
static void set_ratio(json_t *object, const char *name, double amount, double whole)
{
    if (whole > 0)
        json_set_field(object, name, json_real(amount / whole));
}

static void set_text(json_t *object, const char *name, const char *text)
{
    if (text)
        json_set_field(object, name, json_safe_string(text));
}

static json_t *add_group(json_t *object, const char *name)
{
    json_t *group = json_object();
    json_set_field(object, name, group);
    return group;
}

static double region_seconds(const struct run_description *run, const struct outcome *outcome)
{
    return (double)outcome->cycles / (double)run->config->machine.clock_hz;
}

static void add_status(json_t *result, const struct run_description *run, const struct outcome *outcome)
{
    static const char *const commands[] = {[KIND_RUN] = "run", [KIND_REPLAY] = "replay", [KIND_EXEC] = "exec"};
    set_count(result, "format", RESULT_FORMAT);
    set_text(result, "command", commands[run->kind]);
    set_text(result, "status", run_status_name(outcome->status));
    if (outcome->status != RUN_OK)
        set_text(result, "failure", outcome->failure);
    /* A run stops at its first violation. */
    set_count(result, "check.violations", outcome->status == RUN_VIOLATION);
}

/* The config has only its digest, and a report cannot look up what it is called or how it is drawn. */
static void add_outside_collector(json_t *result, const struct config *config)
{
    const struct collector *collector = collector_of(config);
    if (!collector->folder)
        return;
    json_set_field(result, "outside_collector.name", json_safe_string(collector->name));
    json_set_field(result, "outside_collector.chart", chart_style_to_json(&collector->chart));
}

static void add_provenance(json_t *result, const struct run_description *run)
{
    set_text(result, "provenance.version", MXSIM_VERSION);
    set_count(result, "provenance.model", MXSIM_MODEL);
    if (run->input_sha256.text[0])
        set_text(result, "provenance.input_sha256", run->input_sha256.text);
}

json_int_t result_model(const json_t *result)
{
    const json_t *model = json_field(result, "provenance.model");
    return model ? json_integer_value(model) : MODEL_WITHOUT_PROVENANCE;
}

static void add_trace_figures(json_t *result, const struct outcome *outcome)
{
    const struct trace_figures *trace = &outcome->trace;
    set_count(result, "trace.objects_allocated", trace->objects_allocated);
    set_count(result, "trace.bytes_allocated", trace->bytes_allocated);
    set_count(result, "trace.live_objects", trace->live_objects);
    set_count(result, "trace.live_bytes", trace->live_bytes);
    json_t *rows = required(json_array());
    uint64_t busy_cycles = 0;
    for (size_t i = 0; i < trace->thread_count; i++) {
        const struct thread_figures *thread = &trace->threads[i];
        json_t *row = required(json_object());
        set_count(row, "thread", thread->thread);
        set_count(row, "lane", thread->lane);
        set_count(row, "events", thread->events);
        set_count(row, "bytecodes", thread->bytecodes);
        set_count(row, "busy_cycles", thread->busy_cycles);
        set_count(row, "paused_cycles", thread->paused_cycles);
        set_count(row, "blocked_cycles", thread->blocked_cycles);
        json_array_append_new(rows, row);
        busy_cycles += thread->busy_cycles;
    }
    set_ratio(result, "trace.mean_busy_threads", (double)busy_cycles, (double)outcome->cycles);
    json_set_field(result, "trace.by_thread", rows);
}

/* These are known only at the end, so a failed run has none. */
static void add_answers(json_t *result, const struct run_description *run, const struct outcome *outcome)
{
    if (outcome->status != RUN_OK)
        return;
    if (run->kind != KIND_EXEC)
        json_set_field(result, "workload.checksum", json_sprintf("%016" PRIx64, outcome->reports[REPORT_CHECKSUM]));
    if (run->kind == KIND_REPLAY)
        add_trace_figures(result, outcome);
}

static void add_heap_multiple(json_t *result, const struct run_description *run)
{
    if (!run->heap_multiple || !run->heap_multiple->live_bytes)
        return;
    set_count(result, "heap.live_bytes", run->heap_multiple->live_bytes);
    set_ratio(result, "heap.multiple", (double)run->heap_multiple->thousandths, DECIMAL_ONE);
    set_count(result, "heap.size_bytes", run->config->heap.size_bytes);
}

static void add_time(json_t *result, const struct run_description *run, const struct outcome *outcome)
{
    const struct ledger_totals *totals = ledger_totals(outcome->ledger);
    set_count(result, "cycles", outcome->cycles);
    json_set_field(result, "seconds", json_real(region_seconds(run, outcome)));
    set_ratio(result, "ipc", (double)outcome->tallies.hardware.instructions, (double)outcome->cycles);
    set_count(result, "strands", totals->strand_count);
#define X(identifier, name, is_pause, meaning) \
    set_count(result, "strand_cycles." name, totals->activity_cycles[ACTIVITY_##identifier]);
    ACTIVITIES(X)
#undef X
}

static void add_collections(json_t *result, const struct tallies *tallies)
{
    static const char *const names[] = {[COLLECTION_YOUNG] = "young", [COLLECTION_OLD] = "old"};
    json_t *counts = add_group(result, "gc.collections");
    json_t *cycles = add_group(result, "gc.collection_cycles");
    for (unsigned kind = 0; kind < COLLECTION_KINDS; kind++) {
        set_count(counts, names[kind], tallies->collections[kind]);
        set_count(cycles, names[kind], tallies->collection_cycles[kind]);
        char mean[NAME_BYTES];
        snprintf(mean, sizeof mean, "gc.mean_collection_cycles.%s", names[kind]);
        set_ratio(result, mean, (double)tallies->collection_cycles[kind], (double)tallies->collections[kind]);
    }
#define X(identifier, field, meaning) set_count(result, field, tallies->guest[GUEST_COUNTER_##identifier]);
    GUEST_COUNTERS(X)
#undef X
}

static void add_distribution(json_t *group, const struct histogram *lengths)
{
    set_count(group, "count", lengths->count);
    set_count(group, "total_cycles", lengths->total);
    set_count(group, "max_cycles", lengths->max);
    if (!lengths->count)
        return;
    set_ratio(group, "mean_cycles", (double)lengths->total, (double)lengths->count);
#define X(thousandths, field, label) set_count(group, field, histogram_percentile(lengths, thousandths));
    PAUSE_PERCENTILES(X)
#undef X
}

static void add_pauses(json_t *result, const struct ledger_totals *totals)
{
    set_count(result, "gc.max_pause_cycles", totals->pauses.max);
    add_distribution(add_group(result, "pauses"), &totals->pauses);
#define X(identifier, name, is_pause, meaning) \
    if (is_pause)                              \
        add_distribution(add_group(result, "pauses.by_kind." name), &totals->pauses_by_kind[ACTIVITY_##identifier]);
    ACTIVITIES(X)
#undef X
}

static void add_utilisation(json_t *result, const struct ledger_totals *totals)
{
    set_count(result, "mutators.threads", totals->threads);
    set_count(result, "mutators.cycles", totals->thread_cycles);
    set_ratio(result, "mutators.utilisation", (double)(totals->thread_cycles - totals->pauses.total),
              (double)totals->thread_cycles);
    for (unsigned size = 0; size < MMU_WINDOW_SIZES; size++) {
        uint64_t window_cycles = mmu_window_cycles[size];
        if (window_cycles > totals->longest_thread_cycles)
            break;
        char name[NAME_BYTES];
        snprintf(name, sizeof name, "mutators.mmu.%" PRIu64, window_cycles);
        set_ratio(result, name, (double)(window_cycles - totals->most_paused_cycles[size]), (double)window_cycles);
    }
}

static void add_allocation(json_t *result, const struct tallies *tallies, double seconds)
{
    set_count(result, "allocation.objects", tallies->objects_allocated);
    set_count(result, "allocation.bytes", tallies->bytes_allocated);
    set_ratio(result, "allocation.bytes_per_second", (double)tallies->bytes_allocated, seconds);
}

static void add_counters(json_t *result, const struct counters *counters)
{
#define X(member, field, meaning) set_count(result, field, counters->member);
    HARDWARE_COUNTERS(X)
#undef X
}

static void add_hardware_rates(json_t *result, const struct run_description *run, const struct outcome *outcome)
{
    const struct counters *counters = &outcome->tallies.hardware;
    set_ratio(result, "caches.l1i.miss_rate", (double)counters->l1i_misses, (double)counters->l1i_accesses);
    set_ratio(result, "caches.l1d.miss_rate", (double)counters->l1d_misses, (double)counters->l1d_accesses);
    set_ratio(result, "caches.l2.miss_rate", (double)counters->l2_misses, (double)counters->l2_accesses);
    set_ratio(result, "caches.l2.demand_miss_rate", (double)counters->l2_demand_misses,
              (double)counters->l2_demand_accesses);
    set_count(result, "prefetch.hardware.wasted",
              counters->hardware_prefetches - counters->hardware_prefetches_useful -
                  counters->hardware_prefetches_late);
    set_count(result, "prefetch.software.wasted",
              counters->software_prefetches - counters->software_prefetches_useful -
                  counters->software_prefetches_late);

    uint64_t dram_lines = counters->dram_reads + counters->dram_writes;
    set_count(result, "dram.bytes_read", counters->dram_reads * LINE_BYTES);
    set_count(result, "dram.bytes_written", counters->dram_writes * LINE_BYTES);
    set_ratio(result, "dram.bytes_per_second", (double)(dram_lines * LINE_BYTES), region_seconds(run, outcome));
    set_ratio(result, "dram.row_hit_rate", (double)counters->dram_row_hits, (double)dram_lines);

    set_ratio(result, "gcu.utilisation", (double)counters->gcu_busy_cycles,
              (double)outcome->cycles * (double)run->config->machine.gcu.count);
    set_ratio(result, "network.mean_hops", (double)counters->network_hops, (double)counters->network_messages);
    set_ratio(result, "network.mean_transit_cycles", (double)counters->network_transit_cycles,
              (double)counters->network_messages);
}

static void add_fragmentation(json_t *result, const uint64_t *guest)
{
    set_ratio(result, "gc.fragmentation.after_sweep", (double)guest[GUEST_COUNTER_SWEPT_HOLE_BYTES],
              (double)guest[GUEST_COUNTER_SWEPT_PAGE_BYTES]);
    set_ratio(result, "gc.fragmentation.after_cycle", (double)guest[GUEST_COUNTER_FINAL_HOLE_BYTES],
              (double)guest[GUEST_COUNTER_FINAL_PAGE_BYTES]);
}

static void add_host(json_t *result, const struct run_description *run, const struct outcome *outcome)
{
    json_set_field(result, "host.seconds", json_real(outcome->host_seconds));
    set_ratio(result, "host.mips", (double)outcome->total_instructions / 1e6, outcome->host_seconds);
    json_set_field(result, "host.memory_touched_bytes", json_integer((json_int_t)outcome->memory_touched_bytes));
    set_text(result, "host.config_path", run->config_path);
    set_text(result, "host.input_path", run->input_path);
}

json_t *result_build(const struct run_description *run, const struct outcome *outcome)
{
    json_t *result = required(json_object());
    add_status(result, run, outcome);
    add_answers(result, run, outcome);
    add_heap_multiple(result, run);
    add_time(result, run, outcome);
    add_allocation(result, &outcome->tallies, region_seconds(run, outcome));
    add_collections(result, &outcome->tallies);
    add_pauses(result, ledger_totals(outcome->ledger));
    add_utilisation(result, ledger_totals(outcome->ledger));
    if (outcome->world_stops.count)
        add_distribution(add_group(result, "world_stops"), &outcome->world_stops);
    json_t *storms = storms_to_json(&outcome->storms);
    if (storms)
        json_set_field(result, "trap_storms", storms);
    set_count(result, "gc.max_heap_used_bytes", outcome->peak_heap_used_bytes);
    set_count(result, "gc.metadata_bytes", outcome->peak_metadata_bytes);
    set_count(result, "gc.remembered_set_bytes", outcome->peak_remembered_set_bytes);
    if (outcome->latencies.count)
        add_distribution(add_group(result, "latency"), &outcome->latencies);
    add_counters(result, &outcome->tallies.hardware);
    add_hardware_rates(result, run, outcome);
    add_fragmentation(result, outcome->tallies.guest);
    if (outcome->series)
        series_report(outcome->series, result);
    add_outside_collector(result, run->config);
    add_provenance(result, run);
    json_set_field(result, "config", config_to_json(run->config));
    add_host(result, run, outcome);
    return result;
}
