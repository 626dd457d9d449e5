#include "sim/sweep/task.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "models/support/allocation.h"
#include "models/support/message.h"
#include "models/support/output.h"
#include "sim/results/outcome.h"
#include "sim/support/json.h"
#include "sim/sweep/folder.h"

struct stamp stamp_of_file(const char *path)
{
    struct stamp stamp = {""};
    struct stat status;
    if (stat(path, &status) == 0 && S_ISREG(status.st_mode))
        snprintf(stamp.text, sizeof stamp.text, "%lld %lld.%09ld %lld.%09ld", (long long)status.st_size,
                 (long long)status.st_mtim.tv_sec, status.st_mtim.tv_nsec, (long long)status.st_ctim.tv_sec,
                 status.st_ctim.tv_nsec);
    return stamp;
}

void task_release(struct task *task)
{
    free(task->config);
}

static struct path path_of(const struct task *task, const char *folder, const char *ending)
{
    return folder_run_path(folder, task->id.text, ending);
}

/* 0 if no run has measured it yet. */
static uint64_t known_live_bytes(const struct task *task, const char *folder)
{
    if (!task->live_id.text[0])
        return 0;
    json_t *note = json_load_file(folder_run_path(folder, task->live_id.text, "live").text, 0, NULL);
    json_int_t bytes = json_integer_value(json_object_get(note, "live_bytes"));
    json_decref(note);
    return bytes > 0 ? (uint64_t)bytes : 0;
}

static struct source_image stored_image(const char *folder, struct digest id)
{
    struct source_image image = {.id = id};
    if (id.text[0])
        memcpy(image.path, folder_run_path(folder, id.text, "elf").text, sizeof image.path);
    return image;
}

static enum exit_status run_in_child(const struct task *task, const char *folder, task_runner *runner)
{
    struct path config = path_of(task, folder, "yaml");
    struct path draft = path_of(task, folder, "part");
    struct source_images images = {
        .run = stored_image(folder, task->image_id),
        .reference = stored_image(folder, task->reference_image_id),
        .workload_digest = task->source_digest,
        .collector_digest = task->collector_digest,
        .workload_sha256 = task->source_sha256,
    };
    return runner(&(struct task_run){
        .config_path = config.text,
        .json_path = draft.text,
        .trace_path = task->trace_path,
        .trace_format = task->trace_format,
        .is_strict = task->is_strict,
        .known_live_bytes = known_live_bytes(task, folder),
        .images = &images,
    });
}

static _Noreturn void become_child(const struct task *task, const char *folder, task_runner *runner, pid_t parent,
                                   int log)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    int nothing = open("/dev/null", O_RDWR);
    if (getppid() != parent || nothing < 0 || dup2(nothing, STDIN_FILENO) < 0 || dup2(nothing, STDOUT_FILENO) < 0 ||
        dup2(log, STDERR_FILENO) < 0)
        _exit(STATUS_BAD_INPUT);
    _exit((int)run_in_child(task, folder, runner));
}

pid_t task_start(const struct task *task, const char *folder, task_runner *runner)
{
    unlink(path_of(task, folder, "failure").text);
    unlink(path_of(task, folder, "part").text);
    if (!output_write(path_of(task, folder, "yaml").text, task->config))
        return -1;
    int log = open(path_of(task, folder, "log").text, O_WRONLY | O_CREAT | O_TRUNC, DEFFILEMODE);
    fflush(NULL);
    pid_t parent = getpid();
    pid_t child = log < 0 ? -1 : fork();
    if (child == 0)
        become_child(task, folder, runner, parent, log);
    if (child < 0)
        complain("cannot start a run in %s: %s", folder, strerror(errno));
    if (log >= 0)
        close(log);
    return child;
}

/* The first message that is no warning, without "mxsim: " or the name of the config that the sweep wrote. */
static bool note_logged_failure(const struct task *task, const char *folder, const char *status)
{
    FILE *log = fopen(path_of(task, folder, "log").text, "r");
    char *line = NULL;
    size_t capacity = 0;
    bool is_found = false;
    while (log && !is_found && getline(&line, &capacity, log) > 0)
        is_found = !strstr(line, "warning: ");
    if (is_found)
        line[strcspn(line, "\n")] = '\0';
    const char *reason = is_found ? line : "it ended without a result or a message";
    const char *own_place = strstr(reason, task->id.text);
    const char *words = strstr(own_place ? own_place : reason, ": ");
    if (words && (own_place || strncmp(reason, "mxsim: ", strlen("mxsim: ")) == 0))
        reason = words + strlen(": ");
    bool is_noted = folder_note_failure(folder, task->id.text, status, reason);
    free(line);
    if (log)
        fclose(log);
    return is_noted;
}

static bool keep_result(const struct task *task, const char *folder)
{
    struct path path = path_of(task, folder, "json");
    if (rename(path_of(task, folder, "part").text, path.text) != 0)
        return complain("cannot write %s: %s", path.text, strerror(errno));
    if (!task->live_id.text[0] || known_live_bytes(task, folder))
        return true;
    json_t *result = folder_read_run(folder, task->id.text);
    json_t *note = json_pack("{sO}", "live_bytes", json_field(result, "heap.live_bytes"));
    bool is_kept = !note || output_write_json(folder_run_path(folder, task->live_id.text, "live").text, note);
    json_decref(note);
    json_decref(result);
    return is_kept;
}

/* A run that a signal stopped, as Slurm does at its time limit, leaves a result too, but must be made again. */
static bool is_whole_result(const char *path)
{
    json_t *result = json_load_file(path, 0, NULL);
    const char *status = json_string_value(json_object_get(result, "status"));
    bool is_whole = status && strcmp(status, run_status_name(RUN_INTERRUPTED)) != 0;
    json_decref(result);
    return is_whole;
}

bool task_finish(const struct task *task, const char *folder, int wait_status)
{
    struct stat log;
    if (stat(path_of(task, folder, "log").text, &log) == 0 && log.st_size == 0)
        unlink(path_of(task, folder, "log").text);
    bool has_changed = task->trace_path && strcmp(stamp_of_file(task->trace_path).text, task->trace_stamp.text) != 0;
    bool has_result = is_whole_result(path_of(task, folder, "part").text);
    if (has_result && !has_changed)
        return keep_result(task, folder);

    unlink(path_of(task, folder, "part").text);
    if (has_changed)
        return folder_note_failure(folder, task->id.text, "input_changed", "the trace changed after the sweep began");
    if (!WIFSIGNALED(wait_status))
        return note_logged_failure(task, folder, WEXITSTATUS(wait_status) == STATUS_BAD_INPUT ? "refused" : "crashed");
    char reason[128];
    snprintf(reason, sizeof reason, "its process ended by signal %d (%s)", WTERMSIG(wait_status),
             strsignal(WTERMSIG(wait_status)));
    return folder_note_failure(folder, task->id.text, "crashed", reason);
}
