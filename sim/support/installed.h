/*
 * The files that come with mxsim. They lie beside the program, in the build folder and in PREFIX/lib/mxsim alike:
 *
 *     configs/    the shipped configs
 *     api/        what workload.source and collector.source are compiled against and linked with
 *     recorder/   the Java recorder, if it was built
 */
#ifndef SIM_SUPPORT_INSTALLED_H
#define SIM_SUPPORT_INSTALLED_H

#include <limits.h>
#include <stdbool.h>

/* The running program, even if its file has since been replaced. */
#define OWN_PROGRAM "/proc/self/exe"

/* Where FOLDER/NAME belongs. Returns false, with errno set, unless it can be read there. */
bool installed_file(char path[PATH_MAX], const char *folder, const char *name);

/* A shipped config's name is its path in configs/ without .yaml. That of a machine may leave out machines/ too. */
bool shipped_config(char path[PATH_MAX], const char *name);

/* Visits the shipped configs in a fixed order, with the shortest name of each. Returns false if there are none. */
bool shipped_configs_visit(void (*visit)(void *context, const char *name, const char *path), void *context);

#endif
