#include "sim/sweep/slurm_task.h"

#include <dirent.h>
#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "models/support/allocation.h"
#include "models/support/message.h"
#include "models/support/output.h"
#include "sim/support/installed.h"
#include "sim/support/json.h"

#define PROGRAM_PREFIX "program-"

struct path slurm_path(const char *folder, const char *array, const char *name)
{
    struct path path;
    snprintf(path.text, sizeof path.text, "%s/slurm/%s/%s", folder, array, name);
    return path;
}

json_t *slurm_read_file(const char *path)
{
    json_error_t error;
    json_t *json = json_load_file(path, 0, &error);
    json_int_t format = json_integer_value(json_object_get(json, "format"));
    if (format >= 1 && format <= SLURM_FORMAT)
        return json;
    if (format > SLURM_FORMAT)
        complain("%s has format %" JSON_INTEGER_FORMAT ", and this mxsim reads up to %d; use a later mxsim", path,
                 format, SLURM_FORMAT);
    else
        complain("cannot read %s: %s; cancel the sweep's jobs and delete its slurm folder", path,
                 json ? "it has no format" : error.text);
    json_decref(json);
    return NULL;
}

static bool is_build(const char *path, const char *build)
{
    struct digest digest;
    return digest_file(path, &digest) && strcmp(digest.text, build) == 0;
}

bool slurm_copy_program(const struct sweep *sweep, const char *folder)
{
    struct path path;
    snprintf(path.text, sizeof path.text, "%s/slurm/" PROGRAM_PREFIX "%s", folder, sweep->build.text);
    if (!is_build(path.text, sweep->build.text) && !output_copy(path.text, OWN_PROGRAM))
        return false;
    struct stat status;
    if (stat(path.text, &status) == 0) /* whoever may read it may run it */
        chmod(path.text, status.st_mode | (status.st_mode & (S_IRUSR | S_IRGRP | S_IROTH)) >> 2);
    return (is_build(path.text, sweep->build.text) && access(path.text, X_OK) == 0) ||
           complain("the jobs could not run %s; choose an --out on a file system that allows programs", path.text);
}

void slurm_remove_programs(const char *folder)
{
    DIR *files = opendir(folder_path(folder, "slurm").text);
    if (!files)
        return;
    bool were_any = false;
    for (const struct dirent *file; (file = readdir(files));)
        if (strncmp(file->d_name, PROGRAM_PREFIX, strlen(PROGRAM_PREFIX)) == 0 &&
            strlen(file->d_name) == strlen(PROGRAM_PREFIX) + DIGEST_DIGITS)
            were_any |= unlinkat(dirfd(files), file->d_name, 0) == 0;
    closedir(files);
    if (were_any)
        rmdir(folder_path(folder, "slurm").text);
}

static bool append_task(json_t *tasks, const struct task *task)
{
    json_t *json = json_pack("{ss ss ss ss* ss ss* sb}", "id", task->id.text, "live_id", task->live_id.text, "config",
                             task->config, "trace", task->trace_path, "trace_stamp", task->trace_stamp.text,
                             "trace_format", task->trace_format, "strict", task->is_strict);
    bool is_whole = json && (!task->trace_path || json_object_get(json, "trace"));
    if (json && task->image_id.text[0])
        json_object_update_new(
            json, json_pack("{sI sI ss ss ss}", "collector_digest", (json_int_t)task->collector_digest, "source_digest",
                            (json_int_t)task->source_digest, "source_sha256", task->source_sha256.text, "image",
                            task->image_id.text, "reference_image", task->reference_image_id.text));
    json_array_append_new(tasks, json);
    return is_whole || complain("the path %s is not UTF-8, as --slurm needs; rename it", task->trace_path);
}

bool slurm_write_tasks(const struct sweep *sweep, struct runs runs, const char *folder, const char *array)
{
    json_t *file = required(json_pack("{si ss s[]}", "format", SLURM_FORMAT, "build", sweep->build.text, "tasks"));
    bool is_sound = true;
    for (size_t i = 0; is_sound && i < runs.count; i++) {
        struct task task = sweep_task(sweep, runs.numbers[i]);
        is_sound = append_task(json_object_get(file, "tasks"), &task);
        task_release(&task);
    }
    is_sound = is_sound && output_write_json(slurm_path(folder, array, SLURM_TASKS_FILE).text, file);
    json_decref(file);
    return is_sound;
}

struct path slurm_task_command(const struct sweep *sweep)
{
    struct path command;
    snprintf(command.text, sizeof command.text, "exec ../" PROGRAM_PREFIX "%s %s \"$SLURM_ARRAY_TASK_ID\"",
             sweep->build.text, SLURM_TASK_SUBCOMMAND);
    return command;
}

/* The task refers to `json`, and is not to be released. */
static bool unpack_task(json_t *json, struct task *task)
{
    const char *id;
    const char *live_id;
    const char *stamp;
    int is_strict;
    *task = (struct task){0};
    if (json_unpack(json, "{ss ss ss s?s ss s?s sb}", "id", &id, "live_id", &live_id, "config", &task->config, "trace",
                    &task->trace_path, "trace_stamp", &stamp, "trace_format", &task->trace_format, "strict",
                    &is_strict) != 0)
        return false;
    json_int_t source_digest = 0;
    json_int_t collector_digest = 0;
    const char *source_sha256 = "";
    const char *image = "";
    const char *reference_image = "";
    if (json_unpack(json, "{s?I s?I s?s s?s s?s}", "collector_digest", &collector_digest, "source_digest",
                    &source_digest, "source_sha256", &source_sha256, "image", &image, "reference_image",
                    &reference_image) != 0)
        return false;
    task->source_digest = (uint64_t)source_digest;
    task->collector_digest = (uint64_t)collector_digest;
    snprintf(task->source_sha256.text, sizeof task->source_sha256.text, "%s", source_sha256);
    snprintf(task->image_id.text, sizeof task->image_id.text, "%s", image);
    snprintf(task->reference_image_id.text, sizeof task->reference_image_id.text, "%s", reference_image);
    snprintf(task->id.text, sizeof task->id.text, "%s", id);
    snprintf(task->live_id.text, sizeof task->live_id.text, "%s", live_id);
    snprintf(task->trace_stamp.text, sizeof task->trace_stamp.text, "%s", stamp);
    task->is_strict = is_strict;
    return true;
}

static bool supervise(const struct task *task, task_runner *runner)
{
    char folder[PATH_MAX];
    if (!realpath("../..", folder))
        return complain("cannot find the sweep's folder: %s", strerror(errno));
    signal(SIGCHLD, SIG_DFL);
    pid_t child = task_start(task, folder, runner);
    int status = 0;
    return child > 0 && waitpid(child, &status, 0) == child && task_finish(task, folder, status);
}

bool slurm_run_task(const char *index, task_runner *runner)
{
    if (access(SLURM_TASKS_FILE, F_OK) != 0)
        return complain("there is no " SLURM_TASKS_FILE " here; only the jobs of 'mxsim sweep --slurm' run this");
    json_t *file = slurm_read_file(SLURM_TASKS_FILE);
    if (!file)
        return false;
    const char *build = json_string_value(json_object_get(file, "build"));
    char *end;
    json_t *json = json_array_get(json_object_get(file, "tasks"), strtoul(index, &end, 10));
    struct task task;
    bool is_done = false;
    if (end == index || *end || !unpack_task(json, &task))
        complain(SLURM_TASKS_FILE " has no task '%s'", index);
    else if (!build || !is_build(OWN_PROGRAM, build))
        complain("this is not the build of mxsim that submitted the task");
    else
        is_done = supervise(&task, runner);
    json_decref(file);
    return is_done;
}
