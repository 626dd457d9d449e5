#include "sim/disk_cache/folder.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool fail_at(char path[PATH_MAX], const char *place, int error)
{
    snprintf(path, PATH_MAX, "%s", place);
    errno = error;
    return false;
}

/* The XDG Base Directory Specification has a relative path ignored, and a missing folder made private. */
bool cache_folder_place(char path[PATH_MAX], const char *name)
{
    const char *base = getenv("XDG_CACHE_HOME");
    bool is_given = base && base[0] == '/';
    base = is_given ? base : getenv("HOME");
    if (!base || base[0] != '/')
        return fail_at(path, "$HOME/.cache", ENOENT);
    if (snprintf(path, PATH_MAX, "%s%s/mxsim/%s", base, is_given ? "" : "/.cache", name) >= PATH_MAX)
        return fail_at(path, base, ENAMETOOLONG);
    for (char *slash = path; (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        if (access(path, F_OK) != 0 && mkdir(path, S_IRWXU) != 0 && errno != EEXIST)
            return false;
    }
    return true;
}
