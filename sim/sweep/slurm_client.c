#include "sim/sweep/slurm_client.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "models/support/allocation.h"
#include "models/support/message.h"

#define COUNT_OF(array) (sizeof(array) / sizeof(array)[0])

__attribute__((format(printf, 2, 3))) static bool fail(struct slurm_error *error, const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    vsnprintf(error->text, sizeof error->text, pattern, arguments);
    va_end(arguments);
    return false;
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* A user's defaults for squeue would hide jobs, and SBATCH_WAIT would hold sbatch until its array ends. */
static char **make_environment(void)
{
    size_t count = 0;
    while (environ[count])
        count++;
    char **kept = required(calloc(count + 1, sizeof *kept));
    count = 0;
    for (char **variable = environ; *variable; variable++)
        if (!starts_with(*variable, "SQUEUE_") && !starts_with(*variable, "SBATCH_WAIT="))
            kept[count++] = *variable;
    return kept;
}

/* Returns 0 or an errno. The command has a process group of its own, so that Ctrl-C never cuts a submission short. */
static int spawn_and_wait(char *const *words, int out, int err, int *status)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, out, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, err, STDERR_FILENO);
    sigset_t none;
    sigemptyset(&none);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK);
    char **environment = make_environment();
    signal(SIGCHLD, SIG_DFL);
    pid_t child;
    int error = posix_spawnp(&child, words[0], &actions, &attributes, words, environment);
    free(environment);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    while (!error && waitpid(child, status, 0) < 0)
        error = errno == EINTR ? 0 : errno;
    return error;
}

/* Closes the file, and drops the white space at its end. */
static char *take_text(int file)
{
    off_t size = lseek(file, 0, SEEK_END);
    char *text = required(calloc(size > 0 ? (size_t)size + 1 : 1, 1));
    ssize_t length = size > 0 ? pread(file, text, (size_t)size, 0) : 0;
    while (length > 0 && isspace((unsigned char)text[length - 1]))
        text[--length] = '\0';
    close(file);
    return text;
}

/* Returns the standard output, to be freed, or null. After success `error` holds the command's warnings. */
static char *ask(const char *const *words, struct slurm_error *error)
{
    int out = memfd_create("out", MFD_CLOEXEC);
    int err = memfd_create("err", MFD_CLOEXEC);
    int status = 0;
    int spawn_error = out < 0 || err < 0 ? errno : spawn_and_wait((char *const *)words, out, err, &status);
    char *answer = take_text(out);
    char *said = take_text(err);
    /* The last words hold the verdict. */
    size_t room = sizeof error->text - 100;
    const char *end = said + (strlen(said) > room ? strlen(said) - room : 0);
    if (spawn_error)
        fail(error, "cannot run %s: %s; Slurm's commands must be on PATH", words[0], strerror(spawn_error));
    else if (status != 0)
        fail(error, "%s failed%s%s", words[0], *end ? ":\n" : " and did not say why", end);
    else
        fail(error, "%s", end);
    free(said);
    if (!spawn_error && status == 0)
        return answer;
    free(answer);
    return NULL;
}

bool slurm_describe_cluster(struct slurm_cluster *cluster, struct slurm_error *error)
{
    char *config = ask((const char *[]){"scontrol", "show", "config", NULL}, error);
    if (!config)
        return false;
    *cluster = (struct slurm_cluster){0};
    const char *name = strstr(config, "\nClusterName ");
    const char *size = strstr(config, "\nMaxArraySize ");
    const char *tasks = strcasestr(config, "max_array_tasks=");
    bool is_understood = name && sscanf(name, " ClusterName = %127s", cluster->name) == 1 && size && strchr(size, '=');
    if (is_understood) {
        /* Indices start at 0 and end below MaxArraySize. */
        cluster->max_array_tasks = strtoul(strchr(size, '=') + 1, NULL, 10);
        size_t lower = tasks ? strtoul(strchr(tasks, '=') + 1, NULL, 10) : 0;
        if (lower > 0 && lower < cluster->max_array_tasks)
            cluster->max_array_tasks = lower;
    }
    free(config);
    return is_understood || fail(error, "'scontrol show config' does not give ClusterName and MaxArraySize");
}

static const char NO_JOB[] = "sbatch would submit nothing";
static const char LOGS[] = "each task's log goes in the sweep's folder";
static const char ONE_CLUSTER[] = "set SLURM_CLUSTERS to one cluster instead, so that squeue asks the same one";

static const struct reserved_option {
    const char *name;
    char letter;
    const char *reason;
} reserved_options[] = {
    {"--array", 'a', "mxsim makes the arrays, and -j limits how many tasks run at once"},
    {"--job-name", 'J', "mxsim finds its jobs by their names"},
    {"--output", 'o', LOGS},
    {"--error", 'e', LOGS},
    {"--chdir", 'D', "tasks start in the sweep's folder"},
    {"--wrap", 0, "mxsim writes the script"},
    {"--wait", 'W', "mxsim does the waiting, unless --no-wait is given"},
    {"--quiet", 'Q', "mxsim reads the job's number from sbatch"},
    {"--clusters", 'M', ONE_CLUSTER},
    {"--uid", 0, "mxsim looks for its jobs among those of the user who runs it"},
    {"--test-only", 0, NO_JOB},
    {"--help", 'h', NO_JOB},
    {"--usage", 0, NO_JOB},
    {"--version", 'V', NO_JOB},
};

/* sbatch takes any unambiguous start of a long option, and letters without a value may stand before another. */
static bool names_option(const char *word, const struct reserved_option *option)
{
    if (word[1] == '-')
        return strncmp(word, option->name, strcspn(word, "=")) == 0;
    return option->letter && word[1 + strspn(word + 1, "HOsv")] == option->letter;
}

static bool check_option(const char *word, bool has_max_running)
{
    size_t name_length = strcspn(word, "= ");
    if (word[0] != '-' || strspn(word, "-") >= name_length || word[name_length] == ' ')
        return complain("--sbatch takes one option with its value, as in --sbatch=--time=1:00:00, not '%s'", word);
    for (size_t i = 0; i < COUNT_OF(reserved_options); i++)
        if (names_option(word, &reserved_options[i]))
            return complain("cannot pass %s to sbatch: %s", word, reserved_options[i].reason);
    return !has_max_running || !names_option(word, &(struct reserved_option){"--dependency", 'd', NULL}) ||
           complain("cannot pass %s to sbatch with -j, which makes each array depend on the one before", word);
}

bool slurm_check_options(const char *const *options, size_t count, bool has_max_running)
{
    for (size_t i = 0; i < count; i++)
        if (!check_option(options[i], has_max_running))
            return false;
    const char *clusters = getenv("SLURM_CLUSTERS");
    if (clusters && (strchr(clusters, ',') || strcmp(clusters, "all") == 0))
        return complain("SLURM_CLUSTERS is %s; set it to one cluster", clusters);
    return !getenv("SBATCH_CLUSTERS") || complain("SBATCH_CLUSTERS is set; %s", ONE_CLUSTER);
}

/* Slurm expands % in the whole path, even in the part that a relative one takes from the working folder. */
static void name_logs(char *pattern, const char *folder)
{
    for (; *folder; folder++) {
        if (*folder == '%')
            *pattern++ = '%';
        *pattern++ = *folder;
    }
    memcpy(pattern, "/%a.log", sizeof "/%a.log");
}

static char *ask_sbatch(const struct slurm_request *request, struct slurm_error *error)
{
    char logs[2 * PATH_MAX + 8];
    name_logs(logs, request->folder);
    char array[64];
    int length = snprintf(array, sizeof array, "--array=0-%zu", request->task_count - 1);
    if (request->max_running)
        snprintf(array + length, sizeof array - (size_t)length, "%%%zu", request->max_running);
    char dependency[64];
    snprintf(dependency, sizeof dependency, "--dependency=afterany:%lu", request->after_job);

    /* The user's options come last, so that one which lacks its value cannot take one of ours for it. */
    const char *ours[] = {"sbatch",   array, "--job-name", request->name, "--chdir", request->folder,
                          "--output", logs,  "--error",    logs,          "--wrap",  request->script};
    const char **words = required(calloc(COUNT_OF(ours) + request->option_count + 3, sizeof *words));
    memcpy(words, ours, sizeof ours);
    size_t count = COUNT_OF(ours);
    words[count++] = "--parsable";
    if (request->after_job)
        words[count++] = dependency;
    for (size_t i = 0; i < request->option_count; i++)
        words[count++] = request->options[i];
    char *answer = ask(words, error);
    free(words);
    return answer;
}

enum slurm_answer slurm_submit(const struct slurm_request *request, unsigned long *job, struct slurm_error *error)
{
    char *answer = ask_sbatch(request, error);
    if (!answer) {
        /* The first is in the names of the limits of associations and QOSs; the second is how MaxJobCount shows. */
        bool is_full = strstr(error->text, "SubmitJob") || strstr(error->text, "Resource temporarily unavailable");
        return is_full ? SLURM_QUEUE_FULL : SLURM_FAILED;
    }
    if (error->text[0])
        fprintf(stderr, "%s\n", error->text);
    /* "JOB" or "JOB;CLUSTER", after whatever a site's wrapper prints. */
    const char *line = strrchr(answer, '\n') ? strrchr(answer, '\n') + 1 : answer;
    char *end;
    *job = strtoul(line, &end, 10);
    bool is_number = *job > 0 && (*end == '\0' || *end == ';');
    if (!is_number)
        fail(error, "sbatch answered '%.200s', not with a job's number", line);
    free(answer);
    return is_number ? SLURM_ACCEPTED : SLURM_FAILED;
}

/* Jobs are not asked for by number, since squeue fails if it is given one that has been purged. */
json_t *slurm_list_tasks(const char *users, struct slurm_error *error)
{
    char *answer = ask((const char *[]){"squeue", "--noheader", "--all", "--array", "--states=all", "--user", users,
                                        "--format=%F %K %T %j", NULL},
                       error);
    if (!answer)
        return NULL;
    json_t *arrays = json_object();
    for (char *rest = answer; rest;) {
        char *name = strsep(&rest, "\n");
        const char *job = strsep(&name, " ");
        const char *index = strsep(&name, " ");
        const char *state = strsep(&name, " ");
        if (!name || !isdigit((unsigned char)job[0]))
            continue;
        if (!json_object_get(arrays, name))
            json_object_set_new_nocheck(arrays, name, json_pack("{sI}", "job", strtoll(job, NULL, 10)));
        json_object_set_new(json_object_get(arrays, name), index, json_string(state));
    }
    free(answer);
    return arrays;
}

static const char OUT_OF_MEMORY[] = "Slurm ended the task at its memory limit; raise it with --sbatch=--mem=SIZE";

/* A plain cancellation's mark is in the log of most others too, so it comes last. */
static const struct killing {
    const char *state;
    const char *log_mark;
    const char *reason;
} killings[] = {
    {"TIMEOUT", "DUE TO TIME LIMIT", "Slurm ended the task at its time limit; raise it with --sbatch=--time=TIME"},
    {"OUT_OF_MEMORY", "oom-kill", OUT_OF_MEMORY},
    {"OUT_OF_MEMORY", "oom_kill", OUT_OF_MEMORY},
    {"OUT_OF_MEMORY", "memory limit", OUT_OF_MEMORY},
    {"PREEMPTED", "DUE TO PREEMPTION", "Slurm preempted the task"},
    {"NODE_FAIL", "DUE TO NODE FAILURE", "the Slurm task's node failed"},
    {"BOOT_FAIL", NULL, "the Slurm task's node did not boot"},
    {"DEADLINE", NULL, "the Slurm task missed its deadline"},
    {"CANCELLED", " CANCELLED AT ", "the Slurm task was cancelled"},
};

bool slurm_has_ended(const char *state)
{
    return strcmp(state, "COMPLETED") == 0 || strcmp(state, "FAILED") == 0 || slurm_kill_reason(state, "");
}

const char *slurm_kill_reason(const char *state, const char *log)
{
    for (const struct killing *each = killings; each < killings + COUNT_OF(killings); each++)
        if ((state && strcmp(state, each->state) == 0) || (each->log_mark && strstr(log, each->log_mark)))
            return each->reason;
    return NULL;
}
