/* Where mxsim keeps what it can make again: $XDG_CACHE_HOME/mxsim, or ~/.cache/mxsim. */
#ifndef SIM_DISK_CACHE_FOLDER_H
#define SIM_DISK_CACHE_FOLDER_H

#include <limits.h>
#include <stdbool.h>

/*
 * Gives the path of `name` in that folder, and makes the folders that lead to it. On false, errno is set, and `path`
 * names what could not be made.
 */
bool cache_folder_place(char path[PATH_MAX], const char *name);

#endif
