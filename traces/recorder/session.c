#include "traces/recorder/session.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "models/support/allocation.h"
#include "traces/formats/mxt/writer.h"
#include "traces/recorder/classes.h"
#include "traces/recorder/handshake.h"

enum {
    ORIGIN_BYTES = 1024,
    EVENTS_BETWEEN_CHECKS = 1 << 16,
    EVENTS_BETWEEN_PROGRESS = 1 << 20,
};

struct accuracy accuracy;

static int state_file = -1;
static FILE *stream;
static struct mxt_writer *writer;
static char *first_method;
static bool shows_progress;
static uint64_t events, objects_allocated, bytes_allocated;

static bool set_state(enum recording_state state)
{
    return pwrite(state_file, &(char){(char)state}, 1, 0) == 1;
}

void agent_fail(const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    fputs("mxsim: ", stderr);
    vfprintf(stderr, pattern, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    set_state(RECORDING_FAILED);
    _exit(2);
}

void require_success(jvmtiError error, const char *function)
{
    if (error != JVMTI_ERROR_NONE)
        agent_fail("cannot record: the JVM's %s failed with JVMTI error %d", function, error);
}

static _Noreturn void fail_to_write(void)
{
    agent_fail("cannot write the trace: %s", strerror(errno));
}

/* Empty if it is not set. The few that are read are never freed. */
static const char *property(const char *name)
{
    char *value;
    return (*jvmti)->GetSystemProperty(jvmti, name, &value) == JVMTI_ERROR_NONE ? value : "";
}

static void restore_environment(void)
{
    const char *options = getenv(OPTIONS_VARIABLE);
    const char *ours = options ? strstr(options, RECORDER_FLAGS) : NULL;
    if (ours == options) {
        unsetenv(OPTIONS_VARIABLE);
    } else if (ours) {
        char *theirs = strndup(options, (size_t)(ours - options) - 1);
        if (theirs)
            setenv(OPTIONS_VARIABLE, theirs, true);
        free(theirs);
    }
    unsetenv(TRACE_VARIABLE);
    unsetenv(STATE_VARIABLE);
    unsetenv(FROM_VARIABLE);
}

static bool claim_state(const char *path)
{
    state_file = open(path, O_RDWR | O_CLOEXEC);
    if (state_file < 0 || flock(state_file, LOCK_EX) != 0)
        agent_fail("cannot reach 'mxsim record' through %s: %s; the JVM must run as the same user, and while the "
                   "command does",
                   path, strerror(errno));
    bool is_first = lseek(state_file, 0, SEEK_END) == 0 && set_state(RECORDING_STARTED);
    flock(state_file, LOCK_UN);
    if (!is_first)
        fputs("mxsim: warning: only the command's first JVM is recorded, and this is a later one\n", stderr);
    return is_first;
}

static void copy_printable(char *name, size_t size, const char *text, size_t length)
{
    snprintf(name, size, "%.*s", (int)length, text);
    for (char *letter = name; *letter; letter++)
        if (*letter < ' ' || *letter > '~')
            *letter = '?';
}

/* The main class or the jar, without its folder or the arguments. A jar is the class path, and may have blanks. */
static void name_program(char *name, size_t size, const char *command)
{
    const char *jar = property("java.class.path");
    size_t length = strlen(jar);
    if (!length || strncmp(command, jar, length) != 0 || (command[length] && command[length] != ' '))
        length = strcspn(command, " ");
    const char *slash = memrchr(command, '/', length);
    const char *start = slash ? slash + 1 : command;
    copy_printable(name, size, start, (size_t)(command + length - start));
}

static void open_trace(const char *path, const char *command)
{
    const char *version = property("java.vm.specification.version");
    long release = strtol(version, NULL, 10);
    if (release < OLDEST_JDK || release > NEWEST_JDK)
        agent_fail("the recorder needs " SUPPORTED_JDKS
                   ", and this is Java %s; name the java of one of those in the command",
                   version);
    stream = fopen(path, "we");
    if (!stream)
        fail_to_write();
    char program[ORIGIN_BYTES / 4];
    name_program(program, sizeof program, command);
    char origin[ORIGIN_BYTES];
    snprintf(origin, sizeof origin, "source: mxsim record\nprogram: %s\njvm: %.99s %.99s\njvm_flags: %s\n", program,
             property("java.vm.name"), property("java.vm.version"), RECORDER_FLAGS);
    if (*first_method) {
        copy_printable(program, sizeof program, first_method, strlen(first_method));
        snprintf(origin + strlen(origin), sizeof origin - strlen(origin), "from: %s\n", program);
    }
    writer = mxt_writer_create(stream, origin);
}

bool session_claim(void)
{
    const char *trace_path = getenv(TRACE_VARIABLE);
    const char *state_path = getenv(STATE_VARIABLE);
    const char *from = getenv(FROM_VARIABLE);
    if (!trace_path || !state_path || !from)
        agent_fail("the recorder's agent is started by 'mxsim record'");
    first_method = required(strdup(from));
    const char *terminal = getenv("TERM");
    shows_progress = isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
    /* Wrapper scripts often begin with `java -version`, which runs no program. */
    const char *command = property("sun.java.command");
    bool is_ours = *command && claim_state(state_path);
    if (is_ours)
        open_trace(trace_path, command);
    restore_environment();
    return is_ours;
}

char *session_first_method(void)
{
    return first_method;
}

/* The cursor goes back to the start of the line, so that what the program prints replaces it. */
static void show_progress(void)
{
    fprintf(stderr, "mxsim: recording: %" PRIu64 " M events, %" PRIu64 " MiB allocated\033[K\r", events / 1000000,
            bytes_allocated >> 20);
}

static void clear_progress(void)
{
    if (shows_progress)
        fputs("\033[K", stderr);
}

void session_write(const struct trace_event *event)
{
    mxt_writer_accept(writer, event);
    if (event->kind == EVENT_ALLOCATE) {
        objects_allocated++;
        bytes_allocated += event->size_bytes;
    }
    if (++events % EVENTS_BETWEEN_CHECKS != 0)
        return;
    if (ferror_unlocked(stream)) {
        mxt_writer_finish(writer, ""); /* for the errno of the write that failed */
        fail_to_write();
    }
    if (shows_progress && events % EVENTS_BETWEEN_PROGRESS == 0)
        show_progress();
}

void session_abandon(void)
{
    fprintf(stderr,
            "mxsim: the program never entered %s, so nothing is written; give --from a class with its package and one "
            "of its methods that is not native, as in com.example.Main.run\n",
            first_method);
    set_state(RECORDING_FAILED);
}

static void report(void)
{
    fprintf(stderr,
            "mxsim: recorded %" PRIu64 " objects of %" PRIu64 " bytes; the JVM's walk finds %" PRIu64
            " objects of %" PRIu64 " bytes live\n",
            objects_allocated, bytes_allocated, accuracy.live_objects, accuracy.live_bytes);
    fprintf(stderr,
            "mxsim: %" PRIu64 " of %" PRIu64 " reference slots (%.4f%%) differed from the walk, and %" PRIu64
            " objects were missing\n",
            accuracy.slots_differing, accuracy.slots_compared,
            100.0 * (double)accuracy.slots_differing / (double)accuracy.slots_compared, accuracy.objects_missing);
    fprintf(stderr, "mxsim: %" PRIu64 " stores and %" PRIu64 " objects were seen late\n", accuracy.late_stores,
            accuracy.late_objects);
    if (accuracy.methods_skipped)
        fprintf(stderr, "mxsim: warning: %" PRIu64 " methods are too long to take every hook, and are named above\n",
                accuracy.methods_skipped);
}

void session_finish(void)
{
    const struct {
        const char *name;
        uint64_t value;
    } figures[] = {
        {"objects_allocated", objects_allocated},      {"bytes_allocated", bytes_allocated},
        {"walk_live_objects", accuracy.live_objects},  {"walk_live_bytes", accuracy.live_bytes},
        {"slots_compared", accuracy.slots_compared},   {"slots_differing", accuracy.slots_differing},
        {"objects_missing", accuracy.objects_missing}, {"late_stores", accuracy.late_stores},
        {"late_objects", accuracy.late_objects},       {"methods_skipped", accuracy.methods_skipped},
    };
    char origin[ORIGIN_BYTES];
    size_t length = 0;
    for (size_t i = 0; i < COUNT_OF(figures); i++)
        length += (size_t)snprintf(origin + length, sizeof origin - length, "%s: %" PRIu64 "\n", figures[i].name,
                                   figures[i].value);
    snprintf(origin + length, sizeof origin - length, "reference_bytes: %" PRIu32 "\n", known.reference_bytes);
    clear_progress();
    if (!mxt_writer_finish(writer, origin) || fclose(stream) != 0 || !set_state(RECORDING_FINISHED))
        fail_to_write();
    report();
}
