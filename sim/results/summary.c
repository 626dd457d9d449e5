/* The summary is drawn from the result alone, so the two cannot disagree. */
#include <stdlib.h>
#include <string.h>

#include "models/support/figures.h"
#include "sim/results/fields.h"
#include "sim/results/result.h"
#include "sim/results/sheet.h"
#include "sim/support/json.h"

/* 0 if there is no such field. */
static double number(const json_t *object, const char *name)
{
    return json_number_value(json_field(object, name));
}

static const char *string(const json_t *object, const char *name)
{
    const char *text = json_string_value(json_field(object, name));
    return text ? text : "";
}

static struct figure count(const json_t *object, const char *name)
{
    return figure_count(number(object, name));
}

static struct figure bytes(const json_t *object, const char *name)
{
    return figure_bytes(number(object, name));
}

static struct figure percent(const json_t *object, const char *name)
{
    return figure_percent(number(object, name));
}

/* A field's name as prose. */
static struct figure words(const char *name)
{
    struct figure figure;
    snprintf(figure.text, sizeof figure.text, "%s", name);
    for (char *gap = figure.text; (gap = strchr(gap, '_'));)
        *gap = ' ';
    return figure;
}

static bool is_command(const json_t *result, const char *command)
{
    return strcmp(string(result, "command"), command) == 0;
}

static void add_counted(struct sheet *sheet, const json_t *object, const char *name, const char *noun)
{
    sheet_item(sheet, "%s %s%s", count(object, name).text, noun, number(object, name) == 1 ? "" : "s");
}

static void print_setting(struct sheet *sheet, const json_t *result)
{
    const json_t *config = json_field(result, "config");
    const char *input = basename(string(result, "host.input_path"));
    if (is_command(result, "run")) {
        sheet_row(sheet, "Workload");
        sheet_item(sheet, "%s", *input ? input : string(config, "workload.name"));
        add_counted(sheet, config, "workload.threads", "thread");
        sheet_item(sheet, "scale %.10g", number(config, "workload.scale"));
    } else {
        sheet_row(sheet, is_command(result, "replay") ? "Trace" : "Program");
        sheet_item(sheet, "%s", input);
    }
    if (json_field(result, "trace.lanes")) {
        add_counted(sheet, result, "trace.threads", "thread");
        add_counted(sheet, result, "trace.lanes", "lane");
        if (json_field(result, "trace.mean_busy_threads"))
            sheet_item(sheet, "%.2f busy", number(result, "trace.mean_busy_threads"));
    }
    if (!is_command(result, "exec")) {
        if (json_field(result, "outside_collector"))
            sheet_item(sheet, "collector %s (your own)", string(result, "outside_collector.name"));
        else
            sheet_item(sheet, "collector %s", string(config, "collector.name"));
        sheet_item(sheet, "%s heap", bytes(config, "heap.size").text);
    }
    if (json_field(result, "heap.multiple"))
        sheet_item(sheet, "%.10gx %s live", number(result, "heap.multiple"), bytes(result, "heap.live_bytes").text);

    sheet_row(sheet, "Machine");
    add_counted(sheet, config, "machine.cores", "core");
    add_counted(sheet, result, "strands", "strand");
    sheet_item(sheet, "%.10g GHz", number(config, "machine.clock") / 1e9);
    sheet_item(sheet, "%s L1D", bytes(config, "machine.l1d.size").text);
    sheet_item(sheet, "%s L2", bytes(config, "machine.l2.size").text);
    if (!is_command(result, "exec"))
        add_counted(sheet, config, "machine.gcu.count", "GC unit");
}

static void print_status(struct sheet *sheet, const json_t *result)
{
    bool is_ok = strcmp(string(result, "status"), "ok") == 0;
    sheet_row(sheet, "Status");
    if (is_ok)
        sheet_item(sheet, "ok");
    else if (strcmp(string(result, "status"), "interrupted") == 0)
        sheet_item(sheet, "PARTIAL (interrupted): figures stop at the signal");
    else
        sheet_item(sheet, "FAILED (%s): figures stop at the failure", words(string(result, "status")).text);
    if (!is_command(result, "exec")) {
        bool is_checked = json_is_true(json_field(result, "config.sim.check"));
        if (is_checked || number(result, "check.violations") > 0)
            add_counted(sheet, result, "check.violations", "violation");
        if (!is_checked)
            sheet_item(sheet, "checker off");
    }
    if (json_field(result, "workload.checksum"))
        sheet_item(sheet, "checksum %s", string(result, "workload.checksum"));

    const char *failure = string(result, "failure");
    sheet_row(sheet, "Failure");
    if (*failure)
        sheet_item(sheet, "%.*s", (int)strcspn(failure, "\n"), failure);
}

static void print_trace(struct sheet *sheet, const json_t *result)
{
    if (!json_field(result, "trace.live_objects"))
        return;
    sheet_row(sheet, "Trace objects");
    sheet_item(sheet, "%s allocated (%s)", count(result, "trace.objects_allocated").text,
               bytes(result, "trace.bytes_allocated").text);
    if (number(result, "trace.starting_objects") > 0)
        sheet_item(sheet, "%s in the starting heap", count(result, "trace.starting_objects").text);
    sheet_item(sheet, "%s live at the end (%s)", count(result, "trace.live_objects").text,
               bytes(result, "trace.live_bytes").text);
    if (number(result, "trace.fallback_objects") > 0)
        sheet_item(sheet, "%s in the fall-back table", count(result, "trace.fallback_objects").text);
    if (number(result, "trace.repairs") > 0)
        add_counted(sheet, result, "trace.repairs", "repair");
}

static void print_time(struct sheet *sheet, const json_t *result)
{
    sheet_row(sheet, "Time");
    sheet_item(sheet, "%s cycles (%s)", figure_exact((uint64_t)json_integer_value(json_field(result, "cycles"))).text,
               figure_seconds(number(result, "seconds")).text);
    add_counted(sheet, result, "instructions", "instruction");
    if (json_field(result, "ipc"))
        sheet_item(sheet, "IPC %.2f", number(result, "ipc"));

    sheet_row(sheet, "Strand cycles");
    double all = number(result, "strands") * number(result, "cycles");
    const char *name = NULL;
    json_t *cycles = NULL;
    json_object_foreach (json_field(result, "strand_cycles"), name, cycles)
        if (json_number_value(cycles) > 0)
            sheet_item(sheet, "%s %s", figure_percent(json_number_value(cycles) / all).text, words(name).text);
}

static void print_collections(struct sheet *sheet, const json_t *result)
{
    sheet_row(sheet, "Allocation");
    add_counted(sheet, result, "allocation.objects", "object");
    sheet_item(sheet, "%s", bytes(result, "allocation.bytes").text);
    if (json_field(result, "allocation.bytes_per_second"))
        sheet_item(sheet, "%s/s", bytes(result, "allocation.bytes_per_second").text);

    sheet_row(sheet, "Collections");
    const json_t *means = json_field(result, "gc.mean_collection_cycles");
    const char *space = NULL;
    json_t *completed = NULL;
    json_object_foreach (json_field(result, "gc.collections"), space, completed) {
        if (json_field(means, space))
            sheet_item(sheet, "%s %s (mean %s cycles)", figure_count(json_number_value(completed)).text, space,
                       count(means, space).text);
        else
            sheet_item(sheet, "0 %s", space);
    }
    sheet_item(sheet, "%s stop-the-world", count(result, "gc.stop_the_world").text);

    if (json_field(result, "gc.fragmentation.after_sweep")) {
        sheet_row(sheet, "Fragmentation");
        sheet_item(sheet, "%s after sweeping", percent(result, "gc.fragmentation.after_sweep").text);
        if (number(result, "gc.compaction.objects") > 0 && json_field(result, "gc.fragmentation.after_cycle"))
            sheet_item(sheet, "%s after moving %s", percent(result, "gc.fragmentation.after_cycle").text,
                       bytes(result, "gc.compaction.bytes").text);
    }
}

static void add_percentiles(struct sheet *sheet, const json_t *lengths)
{
#define X(thousandths, field, label) sheet_item(sheet, "p" label " %s", count(lengths, field).text);
    PAUSE_PERCENTILES(X)
#undef X
    sheet_item(sheet, "max %s", count(lengths, "max_cycles").text);
}

static void print_pauses(struct sheet *sheet, const json_t *pauses)
{
    sheet_row(sheet, "Pauses");
    if (number(pauses, "count") == 0) {
        sheet_item(sheet, "none");
        return;
    }
    sheet_item(sheet, "%s in all (%s cycles)", count(pauses, "count").text, count(pauses, "total_cycles").text);
    const char *name = NULL;
    json_t *kind = NULL;
    json_object_foreach (json_field(pauses, "by_kind"), name, kind)
        if (number(kind, "count") > 0)
            sheet_item(sheet, "%s %s", count(kind, "count").text, words(name).text);

    sheet_row(sheet, "Pause cycles");
    add_percentiles(sheet, pauses);
}

static void print_distribution(struct sheet *sheet, const char *label, const char *noun, const json_t *distribution)
{
    if (!distribution)
        return;
    sheet_row(sheet, label);
    add_counted(sheet, distribution, "count", noun);
    sheet_item(sheet, "mean %s", count(distribution, "mean_cycles").text);
    add_percentiles(sheet, distribution);
}

static void print_utilisation(struct sheet *sheet, const json_t *result)
{
    static const struct {
        const char *field, *window;
    } shown[] = {
        {"mutators.mmu.10000", "10,000"},
        {"mutators.mmu.100000", "100,000"},
        {"mutators.mmu.1000000", "1 M"},
        {"mutators.mmu.10000000", "10 M"},
    };
    if (number(result, "pauses.count") == 0)
        return;
    sheet_row(sheet, "Utilisation");
    sheet_item(sheet, "%s of mutator cycles were free of pauses", percent(result, "mutators.utilisation").text);
    sheet_row(sheet, "  at worst");
    for (size_t i = 0; i < sizeof shown / sizeof shown[0] && json_field(result, shown[i].field); i++)
        sheet_item(sheet, "%s of %s%s", percent(result, shown[i].field).text, shown[i].window, i ? "" : " cycles");
}

static void print_traps(struct sheet *sheet, const json_t *result)
{
    sheet_row(sheet, "Traps");
    const char *name = NULL;
    json_t *traps = NULL;
    json_object_foreach (json_field(result, "traps"), name, traps)
        if (json_number_value(traps) > 0)
            sheet_item(sheet, "%s %s", figure_count(json_number_value(traps)).text, words(name).text);
}

/* The start of the first band of ages by which nine tenths of the traps had begun, or 0 if it takes the last band. */
static double age_of_nine_tenths(const json_t *storms)
{
    double traps = 0;
    const char *age = NULL;
    json_t *band = NULL;
    json_object_foreach (json_field(storms, "by_age"), age, band) {
        if (10 * traps >= 9 * number(storms, "traps"))
            return strtod(age, NULL);
        traps += number(band, "traps");
    }
    return 0;
}

static void print_storms(struct sheet *sheet, const char *label, const json_t *storms)
{
    if (!json_field(storms, "worst"))
        return;
    sheet_row(sheet, label);
    add_counted(sheet, storms, "flips", "flip");
    add_counted(sheet, storms, "traps", "trap");
    if (number(storms, "traps") == 0)
        return;
    sheet_item(sheet, "%s cycles", count(storms, "cycles").text);
    sheet_item(sheet, "worst %s (%s cycles)", count(storms, "worst.traps").text, count(storms, "worst.cycles").text);
    double age = age_of_nine_tenths(storms);
    if (age > 0)
        sheet_item(sheet, "90%% within %s cycles of the flip", figure_count(age).text);
}

static void add_cache(struct sheet *sheet, const json_t *cache, const char *label)
{
    if (json_field(cache, "miss_rate"))
        sheet_item(sheet, "%s %s (%s)", label, count(cache, "misses").text, percent(cache, "miss_rate").text);
}

static void print_memory(struct sheet *sheet, const json_t *result)
{
    sheet_row(sheet, "Cache misses");
    add_cache(sheet, json_field(result, "caches.l1i"), "L1I");
    add_cache(sheet, json_field(result, "caches.l1d"), "L1D");
    if (json_field(result, "caches.l2.demand_miss_rate"))
        sheet_item(sheet, "L2 %s on demand (%s)", count(result, "caches.l2.demand_misses").text,
                   percent(result, "caches.l2.demand_miss_rate").text);
    else /* a result of an earlier release */
        add_cache(sheet, json_field(result, "caches.l2"), "L2");

    sheet_row(sheet, "DRAM");
    sheet_item(sheet, "%s read", bytes(result, "dram.bytes_read").text);
    sheet_item(sheet, "%s written", bytes(result, "dram.bytes_written").text);
    if (json_field(result, "dram.bytes_per_second"))
        sheet_item(sheet, "%s/s", bytes(result, "dram.bytes_per_second").text);
    if (json_field(result, "dram.row_hit_rate"))
        sheet_item(sheet, "%s row hits", percent(result, "dram.row_hit_rate").text);
}

static void print_gc_units(struct sheet *sheet, const json_t *result)
{
    if (number(result, "gcu.busy_cycles") > 0 || number(result, "gcu.objects_marked") > 0) {
        sheet_row(sheet, "GC units");
        sheet_item(sheet, "%s busy", percent(result, "gcu.utilisation").text);
        sheet_item(sheet, "%s objects marked", count(result, "gcu.objects_marked").text);
        sheet_item(sheet, "%s swept", count(result, "gcu.objects_swept").text);
        add_counted(sheet, result, "gcu.queue_overflows", "queue overflow");
    }
    if (number(result, "network.messages") > 0) {
        sheet_row(sheet, "Mark network");
        add_counted(sheet, result, "network.messages", "message");
        sheet_item(sheet, "mean transit %.1f cycles", number(result, "network.mean_transit_cycles"));
    }
}

static void print_accelerator(struct sheet *sheet, const json_t *result)
{
    const json_t *unit = json_field(result, "accelerator");
    if (number(unit, "busy_cycles") == 0 && number(unit, "requests") == 0)
        return;
    sheet_row(sheet, "Accelerator");
    sheet_item(sheet, "%s busy cycles", count(unit, "busy_cycles").text);
    sheet_item(sheet, "%s marked", count(unit, "objects_marked").text);
    sheet_item(sheet, "%s moved", count(unit, "objects_moved").text);
    add_counted(sheet, unit, "spills", "spill");
    double faults = number(unit, "nmt_faults") + number(unit, "relocation_faults") + number(unit, "stale_faults");
    sheet_item(sheet, "%s healed", figure_count(faults).text);
}

static void print_host(struct sheet *sheet, const json_t *result)
{
    sheet_row(sheet, "Host");
    if (json_field(result, "host.total_seconds"))
        sheet_item(sheet, "%s in all", figure_seconds(number(result, "host.total_seconds")).text);
    if (json_field(result, "host.plan_seconds"))
        sheet_item(sheet, "%s %s", figure_seconds(number(result, "host.plan_seconds")).text,
                   json_is_true(json_field(result, "host.plan_cached")) ? "for the cached plan" : "planning");
    if (json_field(result, "host.live_size_seconds"))
        sheet_item(sheet, "%s for the live size", figure_seconds(number(result, "host.live_size_seconds")).text);
    sheet_item(sheet, "%s simulating", figure_seconds(number(result, "host.seconds")).text);
    if (json_field(result, "host.mips"))
        sheet_item(sheet, "%.1f MIPS", number(result, "host.mips"));
}

void result_print_summary(FILE *stream, const json_t *result)
{
    struct sheet sheet = {.stream = stream};
    print_setting(&sheet, result);
    print_status(&sheet, result);
    print_trace(&sheet, result);
    print_time(&sheet, result);
    if (!is_command(result, "exec")) {
        print_collections(&sheet, result);
        print_pauses(&sheet, json_field(result, "pauses"));
        print_utilisation(&sheet, result);
        print_distribution(&sheet, "Stop cycles", "stop", json_field(result, "world_stops"));
    }
    print_distribution(&sheet, "Latency cycles", "request", json_field(result, "latency"));
    print_traps(&sheet, result);
    print_storms(&sheet, "Mark storms", json_field(result, "trap_storms.marking"));
    print_storms(&sheet, "Move storms", json_field(result, "trap_storms.relocation"));
    print_memory(&sheet, result);
    print_gc_units(&sheet, result);
    print_accelerator(&sheet, result);
    print_host(&sheet, result);
    sheet_end(&sheet);
}
