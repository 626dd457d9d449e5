#include "sim/results/trace_stats.h"

#include <string.h>

#include "models/support/allocation.h"
#include "models/support/figures.h"
#include "sim/results/sheet.h"
#include "sim/support/json.h"

enum {
    STATS_FORMAT = 1,
    BAR_COLUMNS = 40,
    SAMPLES_IN_ROW = 10,
};

static const struct {
    const char *field, *noun, *after_noun;
} kinds[EVENT_KINDS] = {
    [EVENT_ALLOCATE] = {"allocations", "allocation", ""},
    [EVENT_ADD_ROOT] = {"roots_added", "root", " added"},
    [EVENT_REMOVE_ROOT] = {"roots_removed", "root", " removed"},
    [EVENT_LOAD] = {"loads", "reference load", ""},
    [EVENT_STORE] = {"stores", "reference store", ""},
    [EVENT_READ] = {"scalar_reads", "scalar read", ""},
    [EVENT_WRITE] = {"scalar_writes", "scalar write", ""},
    [EVENT_LOAD_STATIC] = {"static_loads", "static load", ""},
    [EVENT_STORE_STATIC] = {"static_stores", "static store", ""},
    [EVENT_READ_STATIC] = {"static_reads", "static scalar read", ""},
    [EVENT_WRITE_STATIC] = {"static_writes", "static scalar write", ""},
    [EVENT_START] = {"starts", "starting heap", ""},
    [EVENT_COLLECT] = {"collections", "collection", " asked for"},
    [EVENT_READ_BYTES] = {"byte_reads", "scalar read", " by offset"},
    [EVENT_WRITE_BYTES] = {"byte_writes", "scalar write", " by offset"},
    [EVENT_COPY] = {"reference_copies", "range", " of references copied"},
    [EVENT_LOCK] = {"locks", "monitor", " entered"},
    [EVENT_UNLOCK] = {"unlocks", "monitor", " left"},
    [EVENT_UNPARK] = {"unparks", "wake", " of another thread"},
    [EVENT_PARK] = {"parks", "wait", ""},
    [EVENT_JOIN] = {"joins", "join", ""},
    [EVENT_STACK] = {"stack_samples", "stack sample", ""},
    [EVENT_COMPUTE] = {"computations", "computation", " without an access"},
};

static json_t *integer(uint64_t count)
{
    return json_integer((json_int_t)count);
}

static json_t *row_to_json(const char *name, uint64_t place, struct amount amount)
{
    return required(json_pack("{so so so}", name, integer(place), "objects", integer(amount.objects), "bytes",
                              integer(amount.bytes)));
}

static json_t *classes_to_json(const struct amount classes[STATS_CLASSES])
{
    json_t *rows = json_array();
    for (unsigned rank = 0; rank < STATS_CLASSES; rank++)
        if (classes[rank].objects)
            json_array_append_new(rows, row_to_json("from_bytes", stats_class_floor(rank), classes[rank]));
    return rows;
}

json_t *trace_stats_to_json(const struct trace_stats *stats, const struct trace_log *log)
{
    const struct {
        const char *name;
        uint64_t count;
    } counts[] = {
        {"trace.repairs", log->repair_total},
        {"trace.events", stats->events},
        {"trace.threads", stats->threads},
        {"trace.objects_allocated", stats->allocated.objects},
        {"trace.bytes_allocated", stats->allocated.bytes},
        {"trace.starting_objects", stats->starting.objects},
        {"trace.starting_bytes", stats->starting.bytes},
        {"trace.live_objects", stats->live_at_end.objects},
        {"trace.live_bytes", stats->live_at_end.bytes},
        {"trace.reference_slots", stats->reference_slots},
        {"trace.largest_object_bytes", stats->largest_bytes},
        {"trace.bytecodes", stats->bytecodes},
        {"trace.slots_copied", stats->slots_copied},
        {"trace.deepest_stack_frames", stats->deepest_stack_frames},
    };
    json_t *json = required(json_pack("{si s{ss ss} s{}}", "format", STATS_FORMAT, "trace", "format", log->format,
                                      "origin", log->origin, "events"));
    for (size_t i = 0; i < sizeof counts / sizeof *counts; i++)
        json_set_field(json, counts[i].name, integer(counts[i].count));
    for (unsigned kind = 0; kind < EVENT_KINDS; kind++)
        json_set_field(json_field(json, "events"), kinds[kind].field, integer(stats->events_by_kind[kind]));
    json_set_field(json, "sizes", classes_to_json(stats->by_size));
    json_set_field(json, "lifetimes", classes_to_json(stats->by_lifetime));
    json_t *live = json_array();
    for (unsigned sample = 0; sample < STATS_SAMPLES; sample++)
        json_array_append_new(live, row_to_json("at_bytes", stats_sample_time(stats, sample), stats->live[sample]));
    json_set_field(json, "live", live);
    return json;
}

static void add_amount(struct sheet *sheet, struct amount amount, const char *words)
{
    sheet_item(sheet, "%s %s (%s)", figure_exact(amount.objects).text, words, figure_bytes((double)amount.bytes).text);
}

static void print_program(struct sheet *sheet, const struct trace_stats *stats)
{
    if (!stats->bytecodes && !stats->slots_copied && !stats->deepest_stack_frames)
        return;
    sheet_row(sheet, "Program");
    if (stats->bytecodes)
        sheet_item(sheet, "%s bytecodes", figure_exact(stats->bytecodes).text);
    if (stats->slots_copied)
        sheet_item(sheet, "%s references copied", figure_exact(stats->slots_copied).text);
    if (stats->deepest_stack_frames)
        sheet_item(sheet, "stacks of up to %s frames", figure_exact(stats->deepest_stack_frames).text);
}

static void print_counts(FILE *stream, const struct trace_stats *stats, const struct trace_log *log)
{
    struct sheet sheet = {.stream = stream};
    sheet_row(&sheet, "Trace");
    sheet_item(&sheet, "%s", basename(log->path));
    sheet_item(&sheet, "format %s", log->format);
    sheet_item(&sheet, "%s events", figure_exact(stats->events).text);
    sheet_item(&sheet, "%s thread%s", figure_exact(stats->threads).text, stats->threads == 1 ? "" : "s");
    if (log->repair_total)
        sheet_item(&sheet, "%s repaired", figure_exact(log->repair_total).text);
    sheet_end(&sheet);
    for (const char *line = log->origin; *line; line = strchr(line, '\n') + 1)
        fprintf(stream, "%-*s%.*s\n", SHEET_LABEL_COLUMNS, line == log->origin ? "Origin" : "",
                (int)strcspn(line, "\n"), line);
    sheet_row(&sheet, "Events");
    for (unsigned kind = 0; kind < EVENT_KINDS; kind++)
        if (stats->events_by_kind[kind] && kind != EVENT_START)
            sheet_item(&sheet, "%s %s%s%s", figure_exact(stats->events_by_kind[kind]).text, kinds[kind].noun,
                       stats->events_by_kind[kind] == 1 ? "" : "s", kinds[kind].after_noun);
    print_program(&sheet, stats);
    sheet_row(&sheet, "Objects");
    add_amount(&sheet, stats->allocated, "allocated");
    if (stats->starting.objects)
        add_amount(&sheet, stats->starting, "of them in the starting heap");
    add_amount(&sheet, stats->live_at_end, "live at the end");
    if (stats->allocated.objects) {
        double objects = (double)stats->allocated.objects;
        sheet_row(&sheet, "Sizes");
        sheet_item(&sheet, "mean %s", figure_bytes((double)stats->allocated.bytes / objects).text);
        sheet_item(&sheet, "largest %s", figure_bytes((double)stats->largest_bytes).text);
        sheet_item(&sheet, "%.2f reference slots an object", (double)stats->reference_slots / objects);
    }
    sheet_end(&sheet);
}

static void print_heading(FILE *stream, const char *title)
{
    fprintf(stream, "\n%-34s %14s %11s\n", title, "objects", "bytes");
}

static void print_row(FILE *stream, const char *label, struct amount amount, uint64_t bar, uint64_t longest_bar)
{
    fprintf(stream, "  %-32s %14s %11s", label, figure_exact(amount.objects).text,
            figure_bytes((double)amount.bytes).text);
    int columns = bar ? (int)((double)bar / (double)longest_bar * BAR_COLUMNS + 0.5) : 0;
    for (int i = 0; i < columns; i++)
        fputs(i ? "#" : "  #", stream);
    fputc('\n', stream);
}

static void print_classes(FILE *stream, const struct amount classes[STATS_CLASSES], uint64_t all_objects)
{
    for (unsigned rank = 0; rank < STATS_CLASSES; rank++) {
        double floor = (double)stats_class_floor(rank);
        char label[80] = "0 B";
        if (rank)
            snprintf(label, sizeof label, "%s to under %s", figure_bytes(floor).text, figure_bytes(2 * floor).text);
        if (classes[rank].objects)
            print_row(stream, label, classes[rank], classes[rank].objects, all_objects);
    }
}

static void print_live_size(FILE *stream, const struct trace_stats *stats)
{
    unsigned peak = 0;
    for (unsigned sample = 0; sample < STATS_SAMPLES; sample++)
        if (stats->live[sample].bytes > stats->live[peak].bytes)
            peak = sample;
    print_heading(stream, "Live, by bytes allocated");
    for (unsigned sample = 0; sample < STATS_SAMPLES; sample++) {
        char label[80];
        snprintf(label, sizeof label, "at %s%s", figure_bytes((double)stats_sample_time(stats, sample)).text,
                 sample == peak ? " (highest sample)" : "");
        if (sample % SAMPLES_IN_ROW == 0 || sample == peak)
            print_row(stream, label, stats->live[sample], stats->live[sample].bytes, stats->live[peak].bytes);
    }
}

void trace_stats_print(FILE *stream, const struct trace_stats *stats, const struct trace_log *log)
{
    print_counts(stream, stats, log);
    if (stats->allocated.objects) {
        print_heading(stream, "Size");
        print_classes(stream, stats->by_size, stats->allocated.objects);
    }
    uint64_t born = stats->allocated.objects - stats->starting.objects;
    if (born) {
        print_heading(stream, "Lifetime, in bytes allocated");
        print_classes(stream, stats->by_lifetime, born);
        print_row(stream, "to the end", stats->survivors, stats->survivors.objects, born);
        print_live_size(stream, stats);
    }
}
