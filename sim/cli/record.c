/* Runs a Java program with the agent of traces/recorder/ in its JVM. The agent writes the trace; this file commits it.
 */
#include <errno.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "models/support/message.h"
#include "models/support/output.h"
#include "sim/cli/subcommand.h"
#include "sim/support/installed.h"
#include "traces/recorder/handshake.h"

static const char *const conflicting_flags[] = {
    "-XX:+UseSerialGC", "-XX:+UseParallelGC", "-XX:+UseZGC",         "-XX:+UseShenandoahGC",        "-XX:+UseEpsilonGC",
    "-XX:-UseG1GC",     "-XX:+UseTLAB",       "-XX:+ClassUnloading", "-XX:+UseStringDeduplication", "-Xcomp",
    "-Xmixed",          "-Xshare:on",
};

/* Launchers such as javac take a JVM's flags after -J. */
static bool check_flags(char **command)
{
    for (char **word = command + 1; *word; word++) {
        const char *flag = strncmp(*word, "-J", 2) == 0 ? *word + 2 : *word;
        for (size_t i = 0; i < sizeof conflicting_flags / sizeof *conflicting_flags; i++)
            if (strcmp(flag, conflicting_flags[i]) == 0)
                return complain("cannot record with %s, since the recorder sets " RECORDER_FLAGS "; leave it out",
                                *word);
    }
    return true;
}

static bool find_recorder_file(char path[PATH_MAX], const char *name)
{
    return installed_file(path, "recorder", name) ||
           complain("the recorder is not built: there is no %s; run 'make recorder', and then install again if this "
                    "mxsim is an installed one",
                    path);
}

static bool name_file_in(const char *variable, int descriptor)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "/proc/%d/fd/%d", getpid(), descriptor);
    return setenv(variable, path, true) == 0;
}

static bool add_jvm_options(const char *agent)
{
    const char *theirs = getenv(OPTIONS_VARIABLE);
    char quote = strchr(agent, '"') ? '\'' : '"';
    char *options;
    /* Without the -Xlog, the JVM warns on standard output when the agent binds its hooks. */
    if (asprintf(&options, "%s%s" RECORDER_FLAGS " -Xlog:jni+resolve=off %c-agentpath:%s%c", theirs ? theirs : "",
                 theirs ? " " : "", quote, agent, quote) < 0)
        return false;
    bool is_set = setenv(OPTIONS_VARIABLE, options, true) == 0;
    free(options);
    return is_set;
}

/*
 * A JVM that is asked to stop ends its recording properly, so this process waits for it. What a terminal sends has
 * reached the JVM already.
 */
static int wait_passing_signals_on(pid_t child, const sigset_t *signals)
{
    int status;
    while (waitpid(child, &status, WNOHANG) == 0) {
        siginfo_t info;
        if (sigwaitinfo(signals, &info) > 0 && info.si_signo != SIGCHLD && info.si_code != SI_KERNEL)
            kill(child, info.si_signo);
    }
    return status;
}

static bool run_command(char **command, int *status)
{
    const int awaited[] = {SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    sigset_t signals;
    sigset_t old_mask;
    sigemptyset(&signals);
    for (size_t i = 0; i < sizeof awaited / sizeof *awaited; i++)
        sigaddset(&signals, awaited[i]);
    signal(SIGCHLD, SIG_DFL);
    sigprocmask(SIG_BLOCK, &signals, &old_mask);

    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
    posix_spawnattr_setsigmask(&attributes, &old_mask);
    pid_t child;
    int error = posix_spawnp(&child, command[0], NULL, &attributes, command, environ);
    posix_spawnattr_destroy(&attributes);
    if (!error)
        *status = wait_passing_signals_on(child, &signals);
    sigprocmask(SIG_SETMASK, &old_mask, NULL);
    return !error || complain("cannot run %s: %s", command[0], strerror(error));
}

static bool check_finished(int state_file, const char *program)
{
    char state;
    if (pread(state_file, &state, 1, 0) != 1)
        state = RECORDING_UNCLAIMED;
    if (state == RECORDING_UNCLAIMED)
        return complain("%s ran no Java program, so nothing is written; the command must start a JVM of " SUPPORTED_JDKS
                        ", "
                        "choose no collector for it, and leave " OPTIONS_VARIABLE " set",
                        program);
    if (state == RECORDING_STARTED)
        return complain("the JVM did not exit in order while the command ran, so nothing is written");
    return state == RECORDING_FINISHED;
}

static void report_ending(const char *program, int status)
{
    if (WIFSIGNALED(status))
        complain("%s was ended by signal %d (%s)", program, WTERMSIG(status), strsignal(WTERMSIG(status)));
    else if (status != 0)
        complain("%s exited with status %d", program, WEXITSTATUS(status));
}

/* False if there is no whole trace. */
static bool record(const struct options *options, const char *agent, FILE *trace, int *status)
{
    char **command = options->command;
    int state_file = memfd_create("recording", MFD_CLOEXEC);
    if (state_file < 0 || !name_file_in(STATE_VARIABLE, state_file) || !name_file_in(TRACE_VARIABLE, fileno(trace)) ||
        setenv(FROM_VARIABLE, options->first_method ? options->first_method : "", true) != 0 || !add_jvm_options(agent))
        return complain("cannot prepare the recording: %s", strerror(errno));
    if (!run_command(command, status))
        return false;
    report_ending(command[0], *status);
    return check_finished(state_file, command[0]);
}

static bool check_output(const char *path)
{
    if (!path)
        return complain("record needs a file to write; add -o FILE.mxt");
    if (output_is_standard(path))
        return complain("standard output is the recorded program's; give -o a file");
    return output_check(path);
}

static bool check_first_method(const char *name)
{
    const char *dot = name ? strrchr(name, '.') : NULL;
    return !name || (dot && dot > name && dot[1] && !strpbrk(name, "/(): ")) ||
           complain("--from needs a class with its package and then a method, as in com.example.Main.run, and not '%s'",
                    name);
}

static enum exit_status record_main(const struct options *options)
{
    char agent[PATH_MAX];
    char rewriter[PATH_MAX];
    struct output output;
    if (!check_output(options->output_path) || !check_first_method(options->first_method) ||
        !check_flags(options->command) || !find_recorder_file(agent, AGENT_FILE) ||
        !find_recorder_file(rewriter, REWRITER_FILE) || !output_open(&output, options->output_path))
        return STATUS_BAD_INPUT;
    int status = 0;
    if (output.stream == stderr) {
        complain("standard error is the recorded program's; give -o a file");
        return STATUS_BAD_INPUT;
    }
    if (!record(options, agent, output.stream, &status)) {
        output_discard(&output);
        return STATUS_BAD_INPUT;
    }
    if (!output_commit(&output))
        return STATUS_BAD_INPUT;
    if (status == 0)
        return STATUS_DONE;
    complain("%s has the whole of that run", options->output_path);
    return STATUS_SIMULATION_FAILED;
}

const struct subcommand record_subcommand = {
    .name = "record",
    .operand = "COMMAND...",
    .summary = "record a Java program's allocations, accesses and threads as a trace",
    .example = "mxsim record -o app.mxt -- java -jar app.jar",
    .options = OPTION_OUTPUT | OPTION_FROM | OPTION_COMMAND,
    .main = record_main,
};
