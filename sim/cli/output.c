#include "sim/cli/output.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "sim/cli/subcommand.h"
#include "sim/config/path.h"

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

static mode_t mode_for(const char *target)
{
    struct stat status;
    if (stat(target, &status) == 0)
        return status.st_mode & ACCESSPERMS;
    mode_t mask = umask(0);
    umask(mask);
    return DEFFILEMODE & ~mask;
}

static bool write_and_close(FILE *file, const char *text, bool must_sync)
{
    bool is_written = fputs(text, file) >= 0 && fflush(file) == 0 && (!must_sync || fsync(fileno(file)) == 0);
    int error = errno;
    return fclose(file) == 0 && (is_written || fail_with(error));
}

/* Writes a new file beside the target. It is renamed to the target, or in a trial removed. */
static bool replace(const char *path, const char *text, bool is_trial)
{
    char target[PATH_MAX];
    char temporary[PATH_MAX];
    if (!follow_links(path, target) || !path_beside(temporary, target, ".mxsim-XXXXXX"))
        return false;
    int descriptor = mkstemp(temporary);
    if (descriptor < 0)
        return false;
    FILE *file = fdopen(descriptor, "w");
    if (!file)
        abort();
    /* Some file systems have no modes, which is no reason to lose a result. */
    (void)fchmod(descriptor, mode_for(target));
    bool is_written = write_and_close(file, text, !is_trial);
    if (is_written && !is_trial && rename(temporary, target) == 0)
        return true;
    int error = errno;
    unlink(temporary);
    return (is_written && is_trial) || fail_with(error);
}

/* A pipe is not opened here: closing it again would end its reader's input. */
static bool can_write(const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return errno == ENOENT && replace(path, "\n", true);
    if (S_ISDIR(status.st_mode))
        return fail_with(EISDIR);
    return access(path, W_OK) == 0 && (!S_ISREG(status.st_mode) || replace(path, "\n", true));
}

bool output_check(const char *path)
{
    return standard_stream(path) || can_write(path) || refuse(path);
}

bool output_write(const char *path, const char *text)
{
    FILE *stream = standard_stream(path);
    if (stream) {
        bool is_written =
            (fputs(text, stream) >= 0 && fflush(stream) == 0) || refuse(stream == stdout ? "to standard output" : path);
        clearerr(stream); /* it has been reported, with its cause */
        return is_written;
    }
    struct stat status;
    if (stat(path, &status) != 0 || S_ISREG(status.st_mode))
        return replace(path, text, false) || refuse(path);
    stream = fopen(path, "w");
    return (stream && write_and_close(stream, text, false)) || refuse(path);
}
