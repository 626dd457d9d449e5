/* Each table takes two passes over the results, one for its columns and one for its rows, so memory stays small. */
#include "sim/sweep/tables.h"

#include <string.h>
#include <unistd.h>

#include "models/support/allocation.h"
#include "models/support/output.h"
#include "sim/results/mean.h"
#include "sim/support/json.h"
#include "sim/sweep/folder.h"

struct table {
    const char *folder;
    const json_t *list;
    bool has_row_for_each_run;
    json_t *fields, *intervals; /* every field that some row has, shaped like a result */
    json_t *columns;            /* the dotted names of `fields` */
    FILE *stream;
    struct tally tally;
};

struct row {
    const json_t *point;
    size_t run; /* the first that it covers */
    struct mean mean;
};

static void visit_row(struct table *table, const json_t *point, size_t run, json_t *runs,
                      void (*visit)(struct table *table, const struct row *row))
{
    struct row row = {point, run, mean_of_runs(runs)};
    visit(table, &row);
    mean_release(row.mean);
    json_decref(runs);
}

static void for_each_row(struct table *table, void (*visit)(struct table *table, const struct row *row))
{
    size_t index;
    json_t *point;
    json_array_foreach (json_object_get(table->list, "points"), index, point) {
        json_t *runs = folder_read_point(table->folder, point);
        if (!table->has_row_for_each_run)
            visit_row(table, point, 0, json_incref(runs), visit);
        for (size_t run = 0; table->has_row_for_each_run && run < json_array_size(runs); run++)
            visit_row(table, point, run, required(json_pack("[O]", json_array_get(runs, run))), visit);
        json_decref(runs);
    }
}

static void merge_fields(struct table *table, const struct row *row)
{
    json_object_update_recursive(table->fields, row->mean.result);
    json_object_update_recursive(table->intervals, row->mean.intervals);
}

// NOLINTNEXTLINE(misc-no-recursion): as deep as a result
static void list_columns(json_t *columns, const char *prefix, json_t *fields)
{
    const char *name;
    json_t *value;
    json_object_foreach (fields, name, value) {
        json_t *dotted = required(json_sprintf("%s%s%s", prefix, name, json_is_object(value) ? "." : ""));
        if (json_is_object(value))
            list_columns(columns, json_string_value(dotted), value);
        else if (!json_is_array(value))
            json_array_append(columns, dotted);
        json_decref(dotted);
    }
}

/*
 * Its first line only. A spreadsheet takes text that starts with one of these signs for a formula, quoted or not, and
 * in some languages it also starts a cell after a semicolon or a tab.
 */
static void put_text(FILE *stream, const char *text, const char *suffix)
{
    int length = (int)strcspn(text, "\r\n");
    bool is_quoted = (int)strcspn(text, ",;\"'#\t") < length || strchr("=+-@ ", *text);
    bool may_start_cell = true;
    fputs(is_quoted && length ? "\"" : "", stream);
    for (const char *each = text; each < text + length; each++) {
        if (may_start_cell && strchr("=+-@", *each))
            fputc('\'', stream);
        may_start_cell = *each == ';' || *each == '\t' || (may_start_cell && (*each == ' ' || *each == '"'));
        if (*each == '"')
            fputc('"', stream);
        fputc((unsigned char)*each < ' ' ? ' ' : *each, stream);
    }
    fprintf(stream, "%s%s", suffix, is_quoted && length ? "\"" : "");
}

static void put_value(FILE *stream, const json_t *value)
{
    if (json_is_string(value))
        put_text(stream, json_string_value(value), "");
    else if (json_is_real(value))
        fprintf(stream, "%.12g", json_real_value(value));
    else if (json_is_integer(value) || json_is_boolean(value))
        json_dumpf(value, stream, JSON_ENCODE_ANY);
}

static void put_cell(FILE *stream, const json_t *value)
{
    put_value(stream, value);
    fputc(',', stream);
}

static void put_header(const struct table *table)
{
    size_t index;
    json_t *name;
    json_array_foreach (json_object_get(table->list, "columns"), index, name)
        put_cell(table->stream, name);
    if (json_object_get(table->list, "seeds"))
        fputs(table->has_row_for_each_run ? "seed," : "seeds,", table->stream);
    json_array_foreach (table->columns, index, name) {
        put_cell(table->stream, name);
        if (json_field(table->intervals, json_string_value(name))) {
            put_text(table->stream, json_string_value(name), ".ci95");
            fputc(',', table->stream);
        }
    }
    fputs("run\n", table->stream);
}

static void count_row(struct tally *tally, const struct row *row)
{
    const char *status = json_string_value(json_object_get(row->mean.result, "status"));
    if (strcmp(status, "ok") == 0)
        tally->ok++;
    else if (strcmp(status, "missing") == 0)
        tally->missing++;
    else
        tally->failed++;
}

static void put_row(struct table *table, const struct row *row)
{
    size_t index;
    json_t *name;
    json_array_foreach (json_object_get(table->list, "columns"), index, name)
        put_cell(table->stream, json_object_get(json_object_get(row->point, "values"), json_string_value(name)));
    const json_t *seeds = json_object_get(table->list, "seeds");
    if (table->has_row_for_each_run)
        put_cell(table->stream, json_array_get(seeds, row->run));
    else if (seeds)
        fprintf(table->stream, "%zu,", json_array_size(seeds));
    json_array_foreach (table->columns, index, name) {
        put_cell(table->stream, json_field(row->mean.result, json_string_value(name)));
        if (json_field(table->intervals, json_string_value(name)))
            put_cell(table->stream, json_field(row->mean.intervals, json_string_value(name)));
    }
    fprintf(table->stream, "points/%s\n",
            json_string_value(json_array_get(json_object_get(row->point, "runs"), row->run)));
    count_row(&table->tally, row);
}

/* The config repeats what the first columns say, so it goes after the figures. */
static void move_to_end(json_t *fields, const char *name)
{
    json_t *value = json_incref(json_object_get(fields, name));
    json_object_del(fields, name);
    json_object_set_new(fields, name, value);
}

static bool write_table(struct table *table, const char *name)
{
    struct path path = folder_path(table->folder, name);
    struct output output;
    if (!output_open(&output, path.text))
        return false;
    table->stream = output.stream;
    table->fields = required(json_pack("{ss ss}", "status", "", "failure", ""));
    table->intervals = required(json_object());
    table->columns = required(json_array());
    for_each_row(table, merge_fields);
    move_to_end(table->fields, "config");
    move_to_end(table->fields, "host");
    list_columns(table->columns, "", table->fields);
    put_header(table);
    for_each_row(table, put_row);
    json_decref(table->fields);
    json_decref(table->intervals);
    json_decref(table->columns);
    return output_commit(&output);
}

bool tables_write(const char *folder, const json_t *list, struct tally *tally)
{
    struct table points = {.folder = folder, .list = list};
    struct table runs = {.folder = folder, .list = list, .has_row_for_each_run = true};
    bool has_seeds = json_object_get(list, "seeds");
    if (!has_seeds)
        unlink(folder_path(folder, "runs.csv").text); /* it would be an earlier sweep's */
    bool are_written = write_table(&points, "results.csv") && (!has_seeds || write_table(&runs, "runs.csv"));
    *tally = points.tally;
    return are_written;
}
