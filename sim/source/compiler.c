#include "sim/source/compiler.h"

#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "models/support/allocation.h"
#include "models/support/path.h"
#include "sim/support/installed.h"
#include "sim/support/json.h"

#define COMPILER "sparc64-linux-gnu-gcc"
#define COMPILER_PACKAGE "gcc-sparc64-linux-gnu"

#define REFUSE(compilation, ...) report_at(stderr, (compilation)->place, "workload.source: " __VA_ARGS__)

static bool find_api_file(const struct compilation *compilation, char path[PATH_MAX], const char *stem,
                          const char *ending)
{
    char name[NAME_MAX];
    snprintf(name, sizeof name, "%s%s", stem, ending);
    return installed_file(path, "api", name) ||
           REFUSE(compilation, "cannot read %s, which comes with mxsim: %s; build or install it again", path,
                  strerror(errno));
}

bool compilation_begin(struct compilation *compilation, const char *source, struct place place, const char *collector)
{
    *compilation = (struct compilation){.place = place, .collector = collector};
    struct stat status;
    if (!realpath(source, compilation->source) || stat(source, &status) != 0 || access(source, R_OK) != 0)
        return REFUSE(compilation, "cannot read %s: %s%s", source, strerror(errno),
                      place.path ? "; its path is taken from the config's folder" : "");
    if (!S_ISREG(status.st_mode))
        return REFUSE(compilation, "%s is not a plain file; name one C file", source);
    return find_api_file(compilation, compilation->include_folder, "include", "/") &&
           find_api_file(compilation, compilation->flags_file, collector, ".flags") &&
           find_api_file(compilation, compilation->runtime_object, collector, ".o");
}

/* Returns 0 or an errno. */
static int spawn_and_wait(const char *const *words, int output, int *status)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    signal(SIGCHLD, SIG_DFL);
    pid_t child;
    int error = posix_spawnp(&child, words[0], &actions, NULL, (char *const *)words, environ);
    posix_spawn_file_actions_destroy(&actions);
    while (!error && waitpid(child, status, 0) < 0)
        error = errno == EINTR ? 0 : errno;
    return error;
}

/* Returns the command's standard output, with two NULs after it. The caller frees it. */
static char *run_tool(const struct compilation *compilation, const char *const *words)
{
    int output = memfd_create("compiler", MFD_CLOEXEC);
    int status = 0;
    int error = output < 0 ? errno : spawn_and_wait(words, output, &status);
    char *text = NULL;
    if (error == ENOENT) {
        REFUSE(compilation, "compiling it needs %s, which is not on PATH; install the package " COMPILER_PACKAGE,
               words[0]);
    } else if (error) {
        REFUSE(compilation, "cannot run %s: %s", words[0], strerror(error));
    } else if (status != 0) {
        REFUSE(compilation, "%s does not compile for the collector %s; see the compiler's messages above",
               compilation->source, compilation->collector);
    } else {
        off_t bytes = lseek(output, 0, SEEK_END);
        text = required(calloc((size_t)bytes + 2, 1));
        required(pread(output, text, (size_t)bytes, 0) == bytes ? text : NULL);
    }
    if (output >= 0)
        close(output);
    return text;
}

json_t *compiler_versions(const struct compilation *compilation)
{
    static const char *const tools[] = {COMPILER, "sparc64-linux-gnu-ld"};
    json_t *versions = required(json_array());
    for (size_t i = 0; i < sizeof tools / sizeof *tools; i++) {
        char *text = run_tool(compilation, (const char *[]){tools[i], "--version", NULL});
        if (!text) {
            json_decref(versions);
            return NULL;
        }
        text[strcspn(text, "\n")] = '\0'; /* the other lines depend on the locale */
        json_array_append_new(versions, json_safe_string(text));
        free(text);
    }
    return versions;
}

/* `last` has the words that follow the source, and null for any that it lacks. */
static char *run_on_source(const struct compilation *compilation, const char *const last[static 4])
{
    char flags[PATH_MAX + 1];
    snprintf(flags, sizeof flags, "@%s", compilation->flags_file);
    /* Otherwise __FILE__ would put the source's folder into the program. */
    char map[2 * PATH_MAX];
    snprintf(map, sizeof map, "-fmacro-prefix-map=%.*s=", (int)(basename(compilation->source) - compilation->source),
             compilation->source);
    return run_tool(compilation,
                    (const char *[]){COMPILER, flags, map, "-I", compilation->include_folder, "-xc",
                                     compilation->source, "-xnone", last[0], last[1], last[2], last[3], NULL});
}

/* Turns ": a\ b.c \<newline> c.h", as make would read it, into a list of paths, in place. */
static void split_rule(char *rule)
{
    char *end = rule;
    const char *next = rule + strcspn(rule, " ");
    for (bool is_in_path = false; *next; next++) {
        bool is_gap = *next == ' ' || *next == '\n' || (next[0] == '\\' && next[1] == '\n');
        if ((next[0] == '\\' && next[1] && strchr(" \t#", next[1])) || (next[0] == '$' && next[1] == '$'))
            next++;
        if (!is_gap)
            *end++ = *next;
        else if (is_in_path)
            *end++ = '\0';
        is_in_path = !is_gap;
    }
    end[0] = end[1] = '\0';
}

char *compiler_list_inputs(const struct compilation *compilation)
{
    char *rule = run_on_source(compilation, (const char *[4]){"-MM", "-MTimage", "-w"});
    if (rule)
        split_rule(rule);
    return rule;
}

bool compiler_build(const struct compilation *compilation, const char *image_path)
{
    char *output =
        run_on_source(compilation, (const char *[4]){compilation->runtime_object, "-lgcc", "-o", image_path});
    bool is_built = output != NULL;
    free(output);
    return is_built;
}
