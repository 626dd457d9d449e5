#include "sim/source/tools.h"

#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <signal.h>
#include <spawn.h>
#include <stdarg.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "models/support/allocation.h"

static char *format_text(const char *pattern, va_list arguments)
{
    char *text = NULL;
    return required(vasprintf(&text, pattern, arguments) < 0 ? NULL : text);
}

bool errand_refuse(const struct errand *errand, const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    char *text = format_text(pattern, arguments);
    va_end(arguments);
    report_at(stderr, errand->place, "%s: %s", errand->key, text);
    free(text);
    return false;
}

/* A path need not be UTF-8. */
void command_add(json_t *command, const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    char *word = format_text(pattern, arguments);
    va_end(arguments);
    json_array_append_new(command, required(json_string_nocheck(word)));
    free(word);
}

/* Gives 0 after a message. */
static pid_t start(const struct errand *errand, const json_t *command, int output)
{
    const char **words = must_allocate(json_array_size(command) + 1, sizeof *words);
    for (size_t i = 0; i < json_array_size(command); i++)
        words[i] = json_string_value(json_array_get(command, i));
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    signal(SIGCHLD, SIG_DFL);
    pid_t child = 0;
    const char *program = json_string_value(json_array_get(command, 0));
    int error = posix_spawnp(&child, program, &actions, NULL, (char *const *)words, environ);
    posix_spawn_file_actions_destroy(&actions);
    free(words);
    if (error == ENOENT)
        errand_refuse(errand, "compiling it needs %s, which is not on PATH; install the package gcc-sparc64-linux-gnu",
                      program);
    else if (error)
        errand_refuse(errand, "cannot run %s: %s", program, strerror(error));
    return error ? 0 : child;
}

static bool succeeds(pid_t child)
{
    int status = 0;
    while (waitpid(child, &status, 0) < 0)
        if (errno != EINTR)
            return false;
    return status == 0;
}

static bool refuse_source(const struct errand *errand)
{
    return errand_refuse(errand, "%s does not compile%s%s; see the compiler's messages above", errand->source,
                         errand->collector ? " for the collector " : "", errand->collector ? errand->collector : "");
}

char *tool_output(const struct errand *errand, json_t *command)
{
    int output = memfd_create("compiler", MFD_CLOEXEC);
    if (output < 0)
        errand_refuse(errand, "cannot run the compiler: %s", strerror(errno));
    pid_t child = output < 0 ? 0 : start(errand, command, output);
    char *text = NULL;
    if (child && (succeeds(child) || refuse_source(errand))) {
        off_t bytes = lseek(output, 0, SEEK_END);
        text = must_allocate((size_t)bytes + 2, 1);
        required(pread(output, text, (size_t)bytes, 0) == bytes ? text : NULL);
    }
    if (output >= 0)
        close(output);
    json_decref(command);
    return text;
}

bool tool_run(const struct errand *errand, json_t *command)
{
    return tools_run_all(errand, required(json_pack("[o]", command)));
}

bool tools_run_all(const struct errand *errand, json_t *commands)
{
    cpu_set_t cores;
    size_t most_at_once = sched_getaffinity(0, sizeof cores, &cores) == 0 ? (size_t)CPU_COUNT(&cores) : 1;
    size_t count = json_array_size(commands);
    pid_t *children = must_allocate(count, sizeof *children);
    bool have_started = true;
    bool have_succeeded = true;
    for (size_t started = 0, ended = 0;;) {
        bool has_room = started - ended < (ended ? most_at_once : 1);
        if (have_started && have_succeeded && started < count && has_room) {
            children[started] = start(errand, json_array_get(commands, started), STDERR_FILENO);
            have_started = children[started] != 0;
            started += have_started;
        } else if (ended < started) {
            have_succeeded &= succeeds(children[ended++]);
        } else {
            break;
        }
    }
    free(children);
    json_decref(commands);
    return have_started && (have_succeeded || refuse_source(errand));
}
