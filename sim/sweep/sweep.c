#include "sim/sweep/sweep.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "models/support/allocation.h"
#include "models/support/message.h"
#include "models/support/path.h"
#include "sim/config/collectors/catalogue.h"
#include "sim/config/keys/source_keys.h"
#include "sim/config/load.h"
#include "sim/config/print.h"
#include "sim/config/unused_keys.h"
#include "sim/disk_cache/plan.h"
#include "sim/support/installed.h"
#include "sim/support/json.h"
#include "sim/sweep/folder.h"

static const struct sweep_input *find_input(const struct sweep *sweep, const struct assignment *trace)
{
    for (size_t i = 0; trace && i < sweep->input_count; i++)
        if (strcmp(sweep->inputs[i].name, trace->text) == 0)
            return &sweep->inputs[i];
    return NULL;
}

static bool add_input(struct sweep *sweep, const struct assignment *trace)
{
    char path[PATH_MAX];
    char *absolute = path_beside(path, sweep->grid.path, trace->text) ? realpath(path, NULL) : NULL;
    if (!absolute)
        return report_at(stderr, trace->place,
                         "cannot read the trace %s: %s; its path is taken from the sweep file's folder", path,
                         strerror(errno));
    sweep->inputs = required(reallocarray(sweep->inputs, sweep->input_count + 1, sizeof *sweep->inputs));
    struct sweep_input *input = &sweep->inputs[sweep->input_count++];
    *input = (struct sweep_input){.name = trace->text, .path = absolute, .stamp = stamp_of_file(absolute)};
    if (!input->stamp.text[0])
        return report_at(stderr, trace->place, "%s is not a plain file, and each run must read it again", path);
    /* Planning checks the trace, and leaves its plan in the cache for the runs. */
    struct trace_log log = {.path = path, .messages = stderr, .is_strict = sweep->request.is_strict};
    struct planned_trace planned;
    if (!planned_trace_get(&planned, &log, sweep->request.trace_format))
        return false;
    input->digest = digest_from_sha256(log.input_sha256);
    planned_trace_release(&planned);
    return true;
}

static enum run_kind kind_of(const struct point *point)
{
    return point->trace ? KIND_REPLAY : KIND_RUN;
}

static json_t *config_as_numbers(const struct config *config)
{
    json_t *numbers = json_array();
    FOR_EACH_KEY (key, collector_of(config)->keys)
        json_array_append_new(numbers, json_integer((json_int_t)key_get(key, config)));
    return numbers;
}

/* Some defaults are derived again from the trace or the live size, unless they were set. */
static json_t *pinned_keys(const struct point *point)
{
    json_t *names = json_array();
    bool is_derived_again = point->trace || point->draft.heap_multiple.thousandths;
    FOR_EACH_KEY (key, collector_of(&point->draft.values)->keys)
        if (is_derived_again && !key->has_one_default && draft_place(&point->draft, key))
            json_array_append_new(names, json_string(key->name));
    return names;
}

static const struct source_images *find_images(const struct sweep *sweep, const struct point *point)
{
    return sweep_sources_find(&sweep->sources, &point->draft, kind_of(point));
}

/* Takes over `settings`. */
static struct digest name_of(const struct sweep *sweep, const struct point *point, const struct source_image *image,
                             json_t *settings)
{
    const struct sweep_input *input = find_input(sweep, point->trace);
    const char *format = input && sweep->request.trace_format ? sweep->request.trace_format : "";
    return digest_json(json_pack("[s s s o o]", sweep->build.text, input ? input->digest.text : "", image->id.text,
                                 json_safe_string(format), settings));
}

static struct digest run_id(const struct sweep *sweep, const struct point *point, const struct config *config)
{
    return name_of(sweep, point, &find_images(sweep, point)->run,
                   json_pack("[o o I]", config_as_numbers(config), pinned_keys(point),
                             (json_int_t)point->draft.heap_multiple.thousandths));
}

static bool check_point(struct sweep *sweep, size_t index, struct key_use *use, json_t *ids)
{
    for (size_t repeat = 0; repeat < grid_repeats(&sweep->grid); repeat++) {
        struct point point;
        struct config config;
        grid_point(&sweep->grid, index, repeat, &point);
        if (!config_resolve(&point.draft, kind_of(&point), &config))
            return false;
        if (point.trace && !find_input(sweep, point.trace) && !add_input(sweep, point.trace))
            return false;
        if (!sweep_sources_add(&sweep->sources, &point.draft, kind_of(&point), &config))
            return false;
        config_note_use(&point.draft, kind_of(&point), use);
        json_array_append_new(ids, json_string(run_id(sweep, &point, &config).text));
    }
    return true;
}

static bool check_points(struct sweep *sweep, json_t *points)
{
    struct key_use use = {0};
    for (size_t index = 0; index < sweep->grid.point_count; index++) {
        json_t *point = required(json_pack("{so s[]}", "values", grid_values(&sweep->grid, index), "runs"));
        json_array_append_new(points, point);
        if (!check_point(sweep, index, &use, json_object_get(point, "runs"))) {
            char *description = point_describe(point);
            complain("that is at point %zu of %zu, %s; nothing was run", index + 1, sweep->grid.point_count,
                     description);
            free(description);
            return false;
        }
    }
    config_warn_of_unused(&use, stderr);
    return sweep->input_count || !(sweep->request.trace_format || sweep->request.is_strict) ||
           complain("--format and --strict are for traces, and %s names none", sweep->grid.path);
}

static bool make_list(struct sweep *sweep)
{
    const struct grid *grid = &sweep->grid;
    sweep->list =
        required(json_pack("{si so ss so}", "format", SWEEP_FORMAT, "name", json_safe_string(basename(grid->path)),
                           "build", sweep->build.text, "columns", grid_columns(grid)));
    if (grid->seed_count)
        json_set_field(sweep->list, "seeds", json_array());
    for (size_t i = 0; i < grid->seed_count; i++)
        json_array_append_new(json_object_get(sweep->list, "seeds"), json_integer((json_int_t)grid->seeds[i]));
    json_set_field(sweep->list, "base", grid_base_values(grid));
    json_set_field(sweep->list, "points", json_array());
    if (!check_points(sweep, json_object_get(sweep->list, "points")))
        return false;
    const struct sweep_input *input = grid->trace.text ? find_input(sweep, &grid->trace) : NULL;
    if (input)
        json_set_field(sweep->list, "base.trace", json_safe_string(input->path));
    return true;
}

struct sweep *sweep_create(const struct sweep_request *request)
{
    struct sweep *sweep = required(calloc(1, sizeof *sweep));
    sweep->request = *request;
    if (!digest_file(OWN_PROGRAM, &sweep->build))
        complain("cannot read " OWN_PROGRAM " to tell which build this is: %s", strerror(errno));
    else if (grid_read(&sweep->grid, request->path, request->settings, request->setting_count) && make_list(sweep))
        return sweep;
    sweep_destroy(sweep);
    return NULL;
}

void sweep_destroy(struct sweep *sweep)
{
    for (size_t i = 0; i < sweep->input_count; i++)
        free(sweep->inputs[i].path);
    free(sweep->inputs);
    sweep_sources_release(&sweep->sources);
    json_decref(sweep->list);
    grid_release(&sweep->grid);
    free(sweep);
}

size_t sweep_run_count(const struct sweep *sweep)
{
    return sweep->grid.point_count * grid_repeats(&sweep->grid);
}

static const json_t *point_of(const struct sweep *sweep, size_t run)
{
    return json_array_get(json_object_get(sweep->list, "points"), run / grid_repeats(&sweep->grid));
}

const char *sweep_run_id(const struct sweep *sweep, size_t run)
{
    return json_string_value(
        json_array_get(json_object_get(point_of(sweep, run), "runs"), run % grid_repeats(&sweep->grid)));
}

char *sweep_describe_run(const struct sweep *sweep, size_t run)
{
    char *point = point_describe(point_of(sweep, run));
    if (!sweep->grid.seed_count)
        return point;
    char *text = NULL;
    int length = asprintf(&text, "%s seed=%" PRIu64, point, sweep->grid.seeds[run % sweep->grid.seed_count]);
    free(point);
    return required(length < 0 ? NULL : text);
}

static char *draft_to_yaml(const struct draft *draft, const struct source_images *images)
{
    char *text = NULL;
    size_t length = 0;
    FILE *stream = required(open_memstream(&text, &length));
    const struct collector *collector = collector_of(&draft->values);
    FOR_EACH_KEY (key, collector->keys) {
        if (!draft_place(draft, key))
            continue;
        fprintf(stream, "%s: ", key->name);
        if (key->type != KEY_SOURCE || !*draft_source_path(draft, key))
            fputs(draft_text(draft, key).text, stream);
        else if (key_chooses_collector(key))
            fprintf(stream, "\"%s\"", stored_collector(collector, images).text);
        else
            config_print_path(stream, draft->source_path);
        fputc('\n', stream);
    }
    fclose(stream);
    return required(text);
}

struct task sweep_task(const struct sweep *sweep, size_t run)
{
    struct point point;
    grid_point(&sweep->grid, run / grid_repeats(&sweep->grid), run % grid_repeats(&sweep->grid), &point);
    const struct source_images *images = find_images(sweep, &point);
    struct task task = {.config = draft_to_yaml(&point.draft, images)};
    snprintf(task.id.text, sizeof task.id.text, "%s", sweep_run_id(sweep, run));
    task.source_digest = images->workload_digest;
    task.collector_digest = images->collector_digest;
    task.source_sha256 = images->workload_sha256;
    task.image_id = images->run.id;
    task.reference_image_id = images->reference.id;
    if (point.draft.heap_multiple.thousandths) {
        struct config reference;
        config_make_reference(&point.draft, kind_of(&point), &reference);
        task.live_id = name_of(sweep, &point, &images->reference, config_as_numbers(&reference));
    }
    const struct sweep_input *input = find_input(sweep, point.trace);
    if (input) {
        task.trace_path = input->path;
        task.trace_stamp = input->stamp;
        task.trace_format = sweep->request.trace_format;
        task.is_strict = sweep->request.is_strict;
    }
    return task;
}

struct runs sweep_missing_runs(const struct sweep *sweep, const char *folder)
{
    struct runs runs = {required(calloc(sweep_run_count(sweep), sizeof(size_t))), 0};
    json_t *seen = required(json_object());
    for (size_t run = 0; run < sweep_run_count(sweep); run++) {
        const char *id = sweep_run_id(sweep, run);
        if (!json_object_get(seen, id) && !(folder && folder_has_result(folder, id)))
            runs.numbers[runs.count++] = run;
        json_object_set_new(seen, id, json_true());
    }
    json_decref(seen);
    return runs;
}
