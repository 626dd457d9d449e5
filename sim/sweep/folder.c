#include "sim/sweep/folder.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "models/support/allocation.h"
#include "models/support/message.h"
#include "sim/support/digest.h"
#include "sim/support/json.h"

enum {
    MAX_FOLDER_BYTES = PATH_MAX - 256 /* leaves room for the names inside */
};

struct path folder_path(const char *folder, const char *name)
{
    struct path path;
    snprintf(path.text, sizeof path.text, "%s/%s", folder, name);
    return path;
}

struct path folder_run_path(const char *folder, const char *id, const char *ending)
{
    struct path path;
    snprintf(path.text, sizeof path.text, "%s/points/%s.%s", folder, id, ending);
    return path;
}

static bool check_length(const char *folder)
{
    return strlen(folder) <= MAX_FOLDER_BYTES || complain("%.100s...: the path is too long", folder);
}

bool folder_make_path(struct path path)
{
    for (char *end = path.text; end;) {
        end = strchr(end + 1, '/');
        if (end)
            *end = '\0';
        if (mkdir(path.text, ACCESSPERMS) != 0 && errno != EEXIST)
            return complain("cannot make the folder %s: %s", path.text, strerror(errno));
        if (end)
            *end = '/';
    }
    return true;
}

static bool exists(struct path path)
{
    return access(path.text, F_OK) == 0;
}

/* A record lock, because children do not inherit it and NFS has it. Some clusters' file systems have no locks at all.
 */
static bool lock(const char *folder)
{
    int descriptor = open(folder_path(folder, "points/.lock").text, O_RDWR | O_CREAT | O_CLOEXEC, DEFFILEMODE);
    if (descriptor < 0)
        return complain("cannot write in %s: %s", folder, strerror(errno));
    if (fcntl(descriptor, F_SETLK, &(struct flock){.l_type = F_WRLCK}) == 0)
        return true;
    if (errno == EACCES || errno == EAGAIN)
        return complain("another sweep is at work in %s; wait for it, or choose another --out", folder);
    complain("warning: cannot lock %s (%s), so see that no other sweep uses it", folder, strerror(errno));
    return true;
}

bool folder_claim(const char *folder)
{
    if (!check_length(folder))
        return false;
    if (exists(folder_path(folder, "sweep.json"))) {
        json_t *list = folder_read_list(folder);
        json_decref(list);
        if (!list)
            return false;
    } else if (exists(folder_path(folder, "results.csv")) || exists(folder_path(folder, "runs.csv"))) {
        return complain("%s has a table that no sweep wrote, and that would be overwritten; choose another --out",
                        folder);
    }
    return folder_make_path(folder_path(folder, "points")) && lock(folder);
}

static bool is_id(const json_t *json)
{
    return json_string_length(json) == DIGEST_DIGITS &&
           strspn(json_string_value(json), "0123456789abcdef") == DIGEST_DIGITS;
}

static bool is_name(const json_t *json)
{
    return json_is_string(json);
}

static bool is_array_of(const json_t *array, bool (*is_element)(const json_t *json))
{
    for (size_t i = 0; i < json_array_size(array); i++)
        if (!is_element(json_array_get(array, i)))
            return false;
    return json_is_array(array);
}

static bool is_point(const json_t *json)
{
    const json_t *runs = json_object_get(json, "runs");
    return json_is_object(json_object_get(json, "values")) && json_array_size(runs) && is_array_of(runs, is_id);
}

static bool check_list(const json_t *list, const char *path)
{
    json_int_t format = json_integer_value(json_object_get(list, "format"));
    if (format > SWEEP_FORMAT)
        return complain("%s has format %" JSON_INTEGER_FORMAT ", and this mxsim reads up to %d; use a later mxsim",
                        path, format, SWEEP_FORMAT);
    return (format >= 1 && is_name(json_object_get(list, "name")) &&
            is_array_of(json_object_get(list, "columns"), is_name) &&
            is_array_of(json_object_get(list, "points"), is_point)) ||
           complain("%s is not a sweep's list of points; move it and the tables away, and run the sweep again", path);
}

json_t *folder_read_list(const char *folder)
{
    if (!check_length(folder))
        return NULL;
    struct path path = folder_path(folder, "sweep.json");
    json_error_t error;
    json_t *list = json_load_file(path.text, 0, &error);
    if (!list && json_error_code(&error) == json_error_cannot_open_file)
        complain("%s is not a sweep's folder: cannot read %s: %s", folder, path.text, strerror(errno));
    else if (!list)
        complain("%s:%d: %s; move it and the tables away, and run the sweep again", path.text, error.line, error.text);
    if (!list || check_list(list, path.text))
        return list;
    json_decref(list);
    return NULL;
}

/* Null unless the file is there and has a status. */
static json_t *read_outcome(struct path path)
{
    json_t *json = json_load_file(path.text, 0, NULL);
    if (json_is_string(json_object_get(json, "status")))
        return json;
    json_decref(json);
    return NULL;
}

bool folder_has_result(const char *folder, const char *id)
{
    json_t *result = read_outcome(folder_run_path(folder, id, "json"));
    json_decref(result);
    return result != NULL;
}

json_t *folder_read_run(const char *folder, const char *id)
{
    struct path path = folder_run_path(folder, id, "json");
    json_t *run = read_outcome(path);
    if (!run)
        run = read_outcome(folder_run_path(folder, id, "failure"));
    return run ? run
               : required(json_pack("{ss ss}", "status", "missing", "failure",
                                    exists(path) ? "its result is damaged" : "it has not run to its end"));
}

json_t *folder_read_point(const char *folder, const json_t *point)
{
    json_t *runs = required(json_array());
    const json_t *ids = json_object_get(point, "runs");
    for (size_t i = 0; i < json_array_size(ids); i++)
        json_array_append_new(runs, folder_read_run(folder, json_string_value(json_array_get(ids, i))));
    return runs;
}

bool folder_note_failure(const char *folder, const char *id, const char *status, const char *reason)
{
    json_t *note = required(json_pack("{ss so}", "status", status, "failure", json_safe_string(reason)));
    bool is_written = output_write_json(folder_run_path(folder, id, "failure").text, note);
    json_decref(note);
    return is_written;
}

char *point_describe(const json_t *point)
{
    char *text = NULL;
    size_t length = 0;
    FILE *stream = required(open_memstream(&text, &length));
    const char *name;
    json_t *value;
    json_object_foreach (json_object_get(point, "values"), name, value) {
        fprintf(stream, "%s%s=", ftell(stream) ? " " : "", name);
        if (json_is_string(value))
            fputs(json_string_value(value), stream);
        else
            json_dumpf(value, stream, JSON_ENCODE_ANY | JSON_REAL_PRECISION(12));
    }
    if (!ftell(stream))
        fputs("the base config", stream);
    fclose(stream);
    for (char *each = required(text); *each; each++)
        if ((unsigned char)*each < ' ')
            *each = '?';
    return text;
}
