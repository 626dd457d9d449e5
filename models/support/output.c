#include "models/support/output.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "models/support/allocation.h"
#include "models/support/message.h"
#include "models/support/path.h"

enum {
    MAX_LINKS = 40
};

/* `--json /dev/null >/dev/null` names one device twice, but asks for nothing to be kept apart. */
static bool names_stream(const char *path, FILE *stream)
{
    struct stat named;
    struct stat opened;
    return stat(path, &named) == 0 && fstat(fileno(stream), &opened) == 0 && is_same_file(&named, &opened) &&
           (!S_ISCHR(named.st_mode) || isatty(fileno(stream)));
}

bool output_is_standard(const char *path)
{
    return strcmp(path, "-") == 0 || names_stream(path, stdout);
}

static FILE *standard_stream(const char *path)
{
    if (output_is_standard(path))
        return stdout;
    return names_stream(path, stderr) ? stderr : NULL;
}

bool output_would_replace(const char *path, const char *input)
{
    struct stat written;
    struct stat read;
    return input && strcmp(path, "-") != 0 && stat(path, &written) == 0 && S_ISREG(written.st_mode) &&
           stat(input, &read) == 0 && is_same_file(&written, &read);
}

static bool refuse(const char *path)
{
    return complain("cannot write %s: %s", path, strerror(errno));
}

static bool fail_with(int error)
{
    errno = error;
    return false;
}

/* A symbolic link stays, and the file that it names is replaced or created. */
static bool follow_links(const char *path, char target[PATH_MAX])
{
    if (!path_beside(target, "", path))
        return false;
    for (unsigned links = 0; links < MAX_LINKS; links++) {
        char name[PATH_MAX] = "";
        char next[PATH_MAX];
        if (readlink(target, name, sizeof name - 1) < 0)
            return errno == EINVAL || errno == ENOENT;
        if (!path_beside(next, target, name))
            return false;
        memcpy(target, next, sizeof next);
    }
    return fail_with(ELOOP);
}

/* The folder in which the output will stand, and its name there. */
static bool locate(const char *path, struct stat *folder, char name[PATH_MAX])
{
    char target[PATH_MAX];
    if (!follow_links(path, target) || !path_beside(name, target, ".") || stat(name, folder) != 0)
        return false;
    const char *slash = strrchr(target, '/');
    snprintf(name, PATH_MAX, "%s", slash ? slash + 1 : target);
    return true;
}

bool output_is_same(const char *path, const char *other)
{
    struct stat files[2];
    if (stat(path, &files[0]) == 0 && stat(other, &files[1]) == 0)
        return is_same_file(&files[0], &files[1]) && !S_ISCHR(files[0].st_mode);
    char names[2][PATH_MAX];
    return locate(path, &files[0], names[0]) && locate(other, &files[1], names[1]) &&
           is_same_file(&files[0], &files[1]) && strcmp(names[0], names[1]) == 0;
}

static mode_t mode_for(const char *target)
{
    struct stat status;
    if (stat(target, &status) == 0)
        return status.st_mode & ACCESSPERMS;
    mode_t mask = umask(0);
    umask(mask);
    return DEFFILEMODE & ~mask;
}

static const int fatal_signals[] = {SIGHUP, SIGINT, SIGPIPE, SIGTERM};
static const char *volatile open_drafts[MAX_OPEN_OUTPUTS];

/* Null stands for a free place. */
static void replace_open_draft(const char *old, const char *new)
{
    for (size_t i = 0; i < MAX_OPEN_OUTPUTS; i++) {
        if (open_drafts[i] == old) {
            open_drafts[i] = new;
            return;
        }
    }
}

static void remove_open_drafts(void)
{
    for (size_t i = 0; i < MAX_OPEN_OUTPUTS; i++)
        if (open_drafts[i])
            unlink(open_drafts[i]);
}

static void remove_draft_and_die(int signal_number)
{
    remove_open_drafts();
    raise(signal_number);
}

/* A signal that is ignored, or that the program handles, is left as it is. */
static void guard_draft(const char *draft)
{
    static bool is_exit_guarded; /* against the host's running out of memory */
    is_exit_guarded = is_exit_guarded || at_quick_exit(remove_open_drafts) == 0;
    replace_open_draft(NULL, draft);
    for (size_t i = 0; i < sizeof fatal_signals / sizeof *fatal_signals; i++) {
        struct sigaction action;
        if (sigaction(fatal_signals[i], NULL, &action) == 0 && action.sa_handler == SIG_DFL)
            sigaction(fatal_signals[i],
                      &(struct sigaction){.sa_handler = remove_draft_and_die, .sa_flags = SA_RESETHAND}, NULL);
    }
}

/* With a standard stream closed, the file would get its number, and with it all that is printed there. */
static FILE *stream_of(int descriptor)
{
    if (descriptor <= STDERR_FILENO) {
        int standard = descriptor;
        descriptor = fcntl(standard, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
        close(standard);
    }
    FILE *stream = fdopen(descriptor, "w");
    if (!stream)
        host_out_of_memory();
    return stream;
}

static bool open_draft_for(struct output *output, const char *path)
{
    *output = (struct output){.path = path};
    if (!follow_links(path, output->target) || !path_beside(output->draft, output->target, ".mxsim-XXXXXX"))
        return false;
    int descriptor = mkostemp(output->draft, O_CLOEXEC);
    if (descriptor < 0)
        return false;
    guard_draft(output->draft);
    output->stream = stream_of(descriptor);
    /* Some file systems have no modes, which is no reason to lose a result. */
    (void)fchmod(fileno(output->stream), mode_for(output->target));
    return true;
}

static bool is_standard_stream(const FILE *stream)
{
    return stream == stdout || stream == stderr;
}

static bool flush_and_close(FILE *stream, bool must_sync)
{
    /* Flushing first renews errno, which much may have changed since an earlier write failed. */
    bool is_written = fflush(stream) == 0 && !ferror(stream) && (!must_sync || fsync(fileno(stream)) == 0);
    int error = errno;
    clearerr(stream); /* the caller reports it, with its cause */
    return (is_standard_stream(stream) || fclose(stream) == 0) && (is_written || fail_with(error));
}

static void remove_draft(const struct output *output)
{
    int error = errno;
    if (output->draft[0])
        unlink(output->draft);
    replace_open_draft(output->draft, NULL);
    errno = error;
}

static bool try_draft(const char *path)
{
    struct output output;
    if (!open_draft_for(&output, path))
        return false;
    fputc('\n', output.stream);
    bool is_written = flush_and_close(output.stream, false);
    remove_draft(&output);
    return is_written;
}

/* A pipe is not opened here: closing it again would end its reader's input. */
static bool can_write(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return errno == ENOENT && try_draft(path);
    if (S_ISDIR(status.st_mode))
        return fail_with(EISDIR);
    return access(path, W_OK) == 0 && (!S_ISREG(status.st_mode) || try_draft(path));
}

bool output_check(const char *path)
{
    FILE *stream = standard_stream(path);
    if (!stream)
        return can_write(path) || refuse(path);
    /* Even an empty write fails on a stream that is closed or open only for reading, and on a full device. */
    return write(fileno(stream), "", 0) == 0 || refuse(stream == stdout ? "to standard output" : path);
}

bool output_open(struct output *output, const char *path)
{
    *output = (struct output){.stream = standard_stream(path), .path = path};
    if (output->stream)
        return true;
    struct stat status;
    if (stat(path, &status) != 0 || S_ISREG(status.st_mode))
        return open_draft_for(output, path) || refuse(path);
    int descriptor = open(path, O_WRONLY | O_CLOEXEC);
    if (descriptor < 0)
        return refuse(path);
    output->stream = stream_of(descriptor);
    return true;
}

bool output_commit(struct output *output)
{
    const char *name = output->stream == stdout ? "to standard output" : output->path;
    bool is_draft = output->draft[0];
    if (flush_and_close(output->stream, is_draft) && (!is_draft || rename(output->draft, output->target) == 0)) {
        replace_open_draft(output->draft, NULL);
        return true;
    }
    remove_draft(output);
    return refuse(name);
}

void output_discard(struct output *output)
{
    flush_and_close(output->stream, false);
    remove_draft(output);
}

bool output_write(const char *path, const char *text)
{
    struct output output;
    if (!output_open(&output, path))
        return false;
    fputs(text, output.stream);
    return output_commit(&output);
}

bool output_copy(const char *path, const char *original)
{
    FILE *file = fopen(original, "rb");
    if (!file)
        return complain("cannot read %s: %s", original, strerror(errno));
    struct output output;
    bool is_copied = output_open(&output, path);
    char bytes[1 << 16];
    for (size_t count; is_copied && (count = fread(bytes, 1, sizeof bytes, file));)
        fwrite(bytes, 1, count, output.stream);
    if (is_copied && ferror(file)) {
        is_copied = complain("cannot read %s: %s", original, strerror(errno));
        output_discard(&output);
    }
    is_copied = is_copied && output_commit(&output);
    fclose(file);
    return is_copied;
}
