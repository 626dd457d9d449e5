#include "sim/sweep/slurm_jobs.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/file.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

#include "models/support/allocation.h"
#include "models/support/message.h"
#include "sim/support/json.h"
#include "sim/sweep/slurm_task.h"

#define RECORD_FILE "array.json"

enum {
    LOG_END_BYTES = 4096
};

static json_int_t number_in(const json_t *object, const char *name)
{
    return json_integer_value(json_object_get(object, name));
}

static struct path log_path(const struct slurm_jobs *jobs, const char *array, size_t index)
{
    char name[32];
    snprintf(name, sizeof name, "%zu.log", index);
    return slurm_path(jobs->folder, array, name);
}

static void adopt(struct slurm_jobs *jobs, const char *array, json_t *record)
{
    json_object_set_new(jobs->arrays, array, record);
    size_t index;
    json_t *id;
    json_array_foreach (json_object_get(record, "runs"), index, id)
        if (json_is_string(id))
            json_object_set_new(jobs->live, json_string_value(id), json_string(array));
}

static void strike(struct slurm_jobs *jobs, const char *array, json_t *runs, size_t index)
{
    struct stat log;
    if (stat(log_path(jobs, array, index).text, &log) == 0 && log.st_size == 0)
        unlink(log_path(jobs, array, index).text);
    json_object_del(jobs->live, json_string_value(json_array_get(runs, index)));
    json_array_set_new(runs, index, json_null());
}

/* An array without live tasks is forgotten, but for the logs that say something. */
static bool save(struct slurm_jobs *jobs, const char *array)
{
    const json_t *record = json_object_get(jobs->arrays, array);
    const json_t *runs = json_object_get(record, "runs");
    for (size_t i = 0; i < json_array_size(runs); i++)
        if (json_is_string(json_array_get(runs, i)))
            return output_write_json(slurm_path(jobs->folder, array, RECORD_FILE).text, record);
    unlink(slurm_path(jobs->folder, array, SLURM_TASKS_FILE).text);
    unlink(slurm_path(jobs->folder, array, RECORD_FILE).text);
    rmdir(slurm_path(jobs->folder, array, "").text);
    json_object_del(jobs->arrays, array);
    return true;
}

/* sbatch inherits this lock, so one that outlives a killed mxsim is waited for. Close the result to unlock. */
static int lock_submission(const struct slurm_jobs *jobs, const char *array)
{
    int file = open(slurm_path(jobs->folder, array, SLURM_TASKS_FILE).text, O_RDWR);
    if (file >= 0 && flock(file, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        fputs("Waiting for the sbatch of an earlier command\n", stderr);
        flock(file, LOCK_EX);
    }
    return file;
}

static bool read_record(struct slurm_jobs *jobs, const char *array)
{
    struct path path = slurm_path(jobs->folder, array, RECORD_FILE);
    if (access(path.text, F_OK) != 0 && (errno == ENOENT || errno == ENOTDIR))
        return true;
    json_t *record = slurm_read_file(path.text);
    if (!record)
        return false;
    if (json_unpack_ex(record, NULL, JSON_VALIDATE_ONLY, "{ss sI sI s[]}", "cluster", "user", "job", "runs") != 0) {
        json_decref(record);
        return complain("%s is damaged; run 'scancel --name=%s' and delete the file", path.text, array);
    }
    if (!number_in(record, "job"))
        close(lock_submission(jobs, array));
    adopt(jobs, array, record);
    /* So a folder whose runs have all ended well can be read where there is no Slurm. */
    json_t *runs = json_object_get(record, "runs");
    size_t index;
    json_t *id;
    json_array_foreach (runs, index, id)
        if (json_is_string(id) && folder_has_result(jobs->folder, json_string_value(id)))
            strike(jobs, array, runs, index);
    return save(jobs, array);
}

bool slurm_jobs_read(struct slurm_jobs *jobs, const char *folder)
{
    *jobs = (struct slurm_jobs){.folder = folder, .arrays = required(json_object()), .live = required(json_object())};
    struct path path = folder_path(folder, "slurm");
    DIR *files = opendir(path.text);
    bool is_sound =
        files || errno == ENOENT || errno == ENOTDIR || complain("cannot read %s: %s", path.text, strerror(errno));
    for (const struct dirent *file; files && is_sound && (file = readdir(files));)
        is_sound = file->d_name[0] == '.' || read_record(jobs, file->d_name);
    if (files)
        closedir(files);
    if (!is_sound)
        jobs->folder = NULL; /* there may be arrays that were not read, and they need their programs */
    return is_sound;
}

void slurm_jobs_release(struct slurm_jobs *jobs)
{
    if (jobs->folder && !json_object_size(jobs->arrays))
        slurm_remove_programs(jobs->folder);
    json_decref(jobs->arrays);
    json_decref(jobs->live);
}

size_t slurm_jobs_live_count(const struct slurm_jobs *jobs)
{
    return json_object_size(jobs->live);
}

unsigned long slurm_jobs_find(const struct slurm_jobs *jobs, const char *id)
{
    const char *array = json_string_value(json_object_get(jobs->live, id));
    return array ? (unsigned long)number_in(json_object_get(jobs->arrays, array), "job") : 0;
}

/* Each distinct value of a field, in text that the caller frees. */
static char *list_field(const struct slurm_jobs *jobs, const char *start, const char *field, const char *separator)
{
    char *text = NULL;
    size_t length = 0;
    FILE *stream = required(open_memstream(&text, &length));
    fputs(start, stream);
    json_t *seen = required(json_object());
    const char *array;
    json_t *record;
    json_object_foreach (jobs->arrays, array, record) {
        char number[32];
        snprintf(number, sizeof number, "%" JSON_INTEGER_FORMAT, number_in(record, field));
        if (!json_object_get(seen, number))
            fprintf(stream, "%s%s", json_object_size(seen) ? separator : "", number);
        json_object_set_new(seen, number, json_true());
    }
    json_decref(seen);
    fclose(stream);
    return required(text);
}

char *slurm_jobs_cancel_command(const struct slurm_jobs *jobs)
{
    return list_field(jobs, "scancel ", "job", " ");
}

/* False if there is no log, as when the task never started. */
static bool read_log_end(struct path path, char text[LOG_END_BYTES])
{
    text[0] = '\0';
    FILE *log = fopen(path.text, "r");
    if (!log)
        return false;
    fseek(log, 1 - LOG_END_BYTES, SEEK_END); /* a shorter one is read from its start */
    size_t length = fread(text, 1, LOG_END_BYTES - 1, log);
    text[length > 0 && text[length - 1] == '\n' ? length - 1 : length] = '\0';
    fclose(log);
    return true;
}

static bool has_status(const json_t *run, const char *status)
{
    return strcmp(json_string_value(json_object_get(run, "status")), status) == 0;
}

/* `state` is null if Slurm has forgotten the task. */
static bool note_ending(struct slurm_jobs *jobs, const char *id, struct path log_file, const char *state)
{
    json_t *run = folder_read_run(jobs->folder, id);
    bool is_missing = has_status(run, "missing");
    bool has_crashed = has_status(run, "crashed"); /* which is all that the task saw if Slurm killed its child first */
    json_decref(run);
    if (!is_missing && !has_crashed)
        return true;

    char log[LOG_END_BYTES];
    bool has_log = read_log_end(log_file, log);
    const char *reason = slurm_kill_reason(state, log);
    if (!reason && !state && !has_log && is_missing)
        reason = "the Slurm task was cancelled before it started, or could not start";
    if (reason) {
        jobs->killed_count++;
        jobs->killed_reason = reason;
        return folder_note_failure(jobs->folder, id, "killed", reason);
    }
    if (has_crashed)
        return true;
    const char *last_line = strrchr(log, '\n') ? strrchr(log, '\n') + 1 : log;
    char text[2 * LOG_END_BYTES];
    snprintf(text, sizeof text, "the Slurm task left no result%s%s", *last_line ? ": " : "", last_line);
    return folder_note_failure(jobs->folder, id, "crashed",
                               has_log ? text
                                       : "the Slurm task left no log; its node must be able to write the folder");
}

/* `states` is null if Slurm knows of no such job. */
static bool update_array(struct slurm_jobs *jobs, const char *array, json_t *record, const json_t *states)
{
    bool has_changed = states && !number_in(record, "job");
    if (has_changed)
        json_object_set(record, "job", json_object_get(states, "job"));
    json_t *runs = json_object_get(record, "runs");
    size_t index;
    json_t *id;
    json_array_foreach (runs, index, id) {
        char key[32];
        snprintf(key, sizeof key, "%zu", index);
        const char *state = json_string_value(json_object_get(states, key));
        if (!json_is_string(id) || (state && !slurm_has_ended(state)))
            continue;
        struct path log = log_path(jobs, array, index);
        bool was_submitted = number_in(record, "job") || access(log.text, F_OK) == 0;
        if (was_submitted && !note_ending(jobs, json_string_value(id), log, state))
            return false;
        strike(jobs, array, runs, index);
        has_changed = true;
    }
    return !has_changed || save(jobs, array);
}

/* Another cluster would know nothing of the jobs, and they would pass for ended. */
static bool check_cluster(struct slurm_jobs *jobs, struct slurm_error *error)
{
    if (!jobs->cluster.name[0] && !slurm_describe_cluster(&jobs->cluster, error))
        return false;
    const char *array;
    json_t *record;
    json_object_foreach (jobs->arrays, array, record) {
        const char *cluster = json_string_value(json_object_get(record, "cluster"));
        if (strcmp(cluster, jobs->cluster.name) != 0) {
            snprintf(error->text, sizeof error->text, "they went to the cluster %s, and this is %s", cluster,
                     jobs->cluster.name);
            return false;
        }
    }
    return true;
}

enum slurm_update slurm_jobs_update(struct slurm_jobs *jobs, struct slurm_error *error)
{
    if (!json_object_size(jobs->arrays))
        return SLURM_UPDATED;
    char *users = list_field(jobs, "", "user", ",");
    json_t *queue = check_cluster(jobs, error) ? slurm_list_tasks(users, error) : NULL;
    free(users);
    if (!queue)
        return SLURM_UNANSWERED;
    /* Opening a folder makes NFS check what it has cached of it, so that the results of ended tasks are seen. */
    close(open(folder_path(jobs->folder, "points").text, O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    bool is_sound = true;
    const char *array;
    json_t *record;
    void *next;
    json_object_foreach_safe (jobs->arrays, next, array, record)
        is_sound = is_sound && update_array(jobs, array, record, json_object_get(queue, array));
    json_decref(queue);
    return is_sound ? SLURM_UPDATED : SLURM_UNWRITABLE;
}

static bool make_folder(struct path path)
{
    return mkdir(path.text, ACCESSPERMS) == 0 || errno == EEXIST ||
           complain("cannot make the folder %s: %s", path.text, strerror(errno));
}

static bool prepare_array(struct slurm_jobs *jobs, const struct sweep *sweep, struct runs runs, const char *array)
{
    if (!make_folder(folder_path(jobs->folder, "slurm")) || !slurm_copy_program(sweep, jobs->folder) ||
        !make_folder(slurm_path(jobs->folder, array, "")) || !slurm_write_tasks(sweep, runs, jobs->folder, array))
        return false;
    json_t *record = required(json_pack("{si ss sI si s[]}", "format", SLURM_FORMAT, "cluster", jobs->cluster.name,
                                        "user", (json_int_t)getuid(), "job", 0, "runs"));
    for (size_t i = 0; i < runs.count; i++) {
        const char *id = sweep_run_id(sweep, runs.numbers[i]);
        json_array_append_new(json_object_get(record, "runs"), json_string(id));
        unlink(folder_run_path(jobs->folder, id, "failure").text); /* it would pass for this task's */
    }
    adopt(jobs, array, record);
    return save(jobs, array);
}

enum slurm_answer slurm_jobs_submit(struct slurm_jobs *jobs, const struct sweep *sweep, struct runs runs,
                                    struct slurm_request request, struct slurm_error *error)
{
    error->text[0] = '\0';
    uint64_t random = 0;
    if (getrandom(&random, sizeof random, 0) != sizeof random)
        abort();
    char array[32];
    snprintf(array, sizeof array, "mxsim-%016" PRIx64, random);
    if (!prepare_array(jobs, sweep, runs, array))
        return SLURM_FAILED;
    char *folder = required(realpath(slurm_path(jobs->folder, array, "").text, NULL));
    struct path command = slurm_task_command(sweep);
    request.name = array;
    request.folder = folder;
    request.script = command.text;
    request.task_count = runs.count;

    unsigned long job = 0;
    int lock = lock_submission(jobs, array);
    enum slurm_answer answer = slurm_submit(&request, &job, error);
    close(lock);
    free(folder);

    json_t *record = json_object_get(jobs->arrays, array);
    if (answer == SLURM_ACCEPTED)
        json_object_set_new(record, "job", json_integer((json_int_t)job));
    for (size_t i = 0; answer == SLURM_QUEUE_FULL && i < runs.count; i++)
        strike(jobs, array, json_object_get(record, "runs"), i);
    return save(jobs, array) ? answer : SLURM_FAILED;
}
