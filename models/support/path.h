/* File names and identities. */
#ifndef MODELS_SUPPORT_PATH_H
#define MODELS_SUPPORT_PATH_H

#include <errno.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

/* Puts `name` in the folder of `sibling`, unless it is absolute. Returns false, with errno set, if that is too long. */
static inline bool path_beside(char path[PATH_MAX], const char *sibling, const char *name)
{
    const char *slash = strrchr(sibling, '/');
    int folder_length = slash && name[0] != '/' ? (int)(slash + 1 - sibling) : 0;
    if (snprintf(path, PATH_MAX, "%.*s%s", folder_length, sibling, name) < PATH_MAX)
        return true;
    errno = ENAMETOOLONG;
    return false;
}

static inline bool is_same_file(const struct stat *first, const struct stat *second)
{
    return first->st_dev == second->st_dev && first->st_ino == second->st_ino;
}

#endif
