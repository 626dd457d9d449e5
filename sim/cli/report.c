#include <errno.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "models/support/allocation.h"
#include "models/support/message.h"
#include "models/support/output.h"
#include "sim/cli/subcommand.h"
#include "sim/config/yaml/decode_text.h"
#include "sim/report/gather.h"
#include "sim/report/page.h"
#include "sim/results/fields.h"
#include "sim/results/result.h"
#include "sim/support/json.h"
#include "sim/sweep/folder.h"

#define WHAT_IT_TAKES "give a file that --json wrote for run, replay or exec, or a sweep's folder"

struct reader {
    const struct options *options;
    struct gathering gathering;
    json_t *seen;   /* the inputs so far, by device and inode */
    json_t *models; /* from each revision of the timing model to the first result that has it */
};

static bool check_not_output(const struct reader *reader, const char *input)
{
    const char *output = reader->options->output_path;
    return !output_would_replace(output, input) ||
           complain("-o %s would overwrite the input %s; choose another name", output, input);
}

static bool check_format(const json_t *result, const char *path)
{
    double format = json_number_value(json_object_get(result, "format"));
    return format <= RESULT_FORMAT ||
           complain("%s has format %g, and this mxsim reads up to %d; use a later mxsim", path, format, RESULT_FORMAT);
}

/* A run that left no result has no command, and no figures either. */
static void note_model(const struct reader *reader, const json_t *result, const char *path)
{
    char model[32];
    snprintf(model, sizeof model, "%" JSON_INTEGER_FORMAT, result_model(result));
    if (json_object_get(result, "command") && !json_object_get(reader->models, model))
        json_object_set_new(reader->models, model, json_safe_string(path));
}

static void warn_of_mixed_models(const struct reader *reader)
{
    if (json_object_size(reader->models) < 2)
        return;
    complain("warning: these results are of different timing models, so their figures do not compare; run the older "
             "ones again");
    const char *model;
    json_t *path;
    json_object_foreach (reader->models, model, path)
        fprintf(stderr, "  model %s, as in %s\n", model, json_string_value(path));
}

static bool check_result(const json_t *json, const char *path)
{
    if (json_object_get(json, "points") && json_object_get(json, "columns"))
        return complain("%s is a sweep's list of points; give its folder", path);
    if (!check_format(json, path))
        return false;
    return (json_number_value(json_object_get(json, "format")) >= 1 &&
            json_is_string(json_object_get(json, "command")) && json_is_string(json_object_get(json, "status"))) ||
           complain("%s is not a result, which has a format, a command and a status; " WHAT_IT_TAKES, path);
}

/* Null after a message. */
static json_t *read_json(const char *path)
{
    FILE *file = fopen(path, "re");
    if (!file) {
        complain("cannot read %s: %s", path, strerror(errno));
        return NULL;
    }
    char *text = text_read(file, path, stderr);
    fclose(file);
    if (!text) {
        complain("%s is not a result; " WHAT_IT_TAKES, path);
        return NULL;
    }
    json_error_t error;
    json_t *json = json_loads(text, JSON_REJECT_DUPLICATES, &error);
    free(text);
    if (!json)
        complain("%s:%d: not JSON (%s); " WHAT_IT_TAKES, path, error.line, error.text);
    return json;
}

static bool add_file(struct reader *reader, const char *path)
{
    json_t *result = check_not_output(reader, path) ? read_json(path) : NULL;
    if (!result)
        return false;
    json_t *runs = required(json_pack("[o]", result));
    json_t *names = required(json_pack("[o]", json_safe_string(path)));
    bool is_good = check_result(result, path);
    if (is_good) {
        note_model(reader, result, path);
        gather_source(&reader->gathering, path, NULL);
        gather_point(&reader->gathering, NULL, runs, names);
    }
    json_decref(runs);
    json_decref(names);
    return is_good;
}

static bool add_sweep_point(struct reader *reader, const char *folder, const json_t *point)
{
    json_t *runs = folder_read_point(folder, point);
    json_t *names = required(json_array());
    bool is_good = true;
    for (size_t i = 0; is_good && i < json_array_size(runs); i++) {
        const char *id = json_string_value(json_array_get(json_object_get(point, "runs"), i));
        struct path path = folder_run_path(folder, id, "json");
        is_good = check_not_output(reader, path.text) && check_format(json_array_get(runs, i), path.text);
        note_model(reader, json_array_get(runs, i), path.text);
        json_array_append_new(names, json_safe_string(path.text));
    }
    if (is_good)
        gather_point(&reader->gathering, json_object_get(point, "values"), runs, names);
    json_decref(runs);
    json_decref(names);
    return is_good;
}

static bool add_sweep(struct reader *reader, const char *folder)
{
    json_t *list = check_not_output(reader, folder_path(folder, "sweep.json").text) ? folder_read_list(folder) : NULL;
    if (!list)
        return false;
    /* Two folders may hold sweeps of one name. */
    const char *name = reader->options->operand_count > 1 ? folder : json_string_value(json_object_get(list, "name"));
    gather_source(&reader->gathering, name, list);
    const json_t *points = json_object_get(list, "points");
    bool is_good = json_array_size(points) || complain("the sweep in %s has no points; run it again", folder);
    for (size_t i = 0; is_good && i < json_array_size(points); i++)
        is_good = add_sweep_point(reader, folder, json_array_get(points, i));
    json_decref(list);
    return is_good;
}

/* An input named twice, as by overlapping wildcards, counts once. */
static bool add_input(struct reader *reader, const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return complain("cannot read %s: %s", path, strerror(errno));
    char identity[64];
    snprintf(identity, sizeof identity, "%ju:%ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino);
    if (json_object_get(reader->seen, identity))
        return true;
    json_object_set_new(reader->seen, identity, json_true());
    return S_ISDIR(status.st_mode) ? add_sweep(reader, path) : add_file(reader, path);
}

/* In `mxsim report -o *.json`, the first result is the output and no input. */
static bool check_output_name(const char *path)
{
    const char *ending = strrchr(path, '.');
    if (ending && (strcasecmp(ending, ".json") == 0 || strcasecmp(ending, ".csv") == 0))
        return complain("-o %s is named like a result, which it could overwrite; end the name in .html", path);
    return output_check(path);
}

static bool write_page(const char *path, const char *data)
{
    struct output output;
    if (!output_open(&output, path))
        return false;
    page_write(output.stream, data);
    return output_commit(&output);
}

static bool make_report(const struct options *options)
{
    if (!options->output_path)
        return complain("report needs -o FILE, as in: %s", report_subcommand.example);
    if (!check_output_name(options->output_path))
        return false;
    struct reader reader = {.options = options, .seen = required(json_object()), .models = required(json_object())};
    gather_begin(&reader.gathering);
    bool is_good = true;
    for (size_t i = 0; is_good && i < options->operand_count; i++)
        is_good = add_input(&reader, options->operands[i]);
    char *data = gather_end(&reader.gathering);
    is_good = is_good && write_page(options->output_path, data);
    if (is_good)
        warn_of_mixed_models(&reader);
    free(data);
    json_decref(reader.models);
    json_decref(reader.seen);
    return is_good;
}

static enum exit_status report_main(const struct options *options)
{
    return make_report(options) ? STATUS_DONE : STATUS_BAD_INPUT;
}

const struct subcommand report_subcommand = {
    .name = "report",
    .operand = "PATH...",
    .summary = "chart result files or sweep folders in one HTML file",
    .example = "mxsim report maxwell.json g1.json -o report.html",
    .options = OPTION_OUTPUT | OPTION_MANY_OPERANDS,
    .main = report_main,
};
