/*
 * A sweep's folder, which docs/sweeps.md describes: sweep.json lists the points of the latest sweep in it, and points/
 * has the files of every run that it has seen. Each file is written whole, so the folder can be read at any time.
 */
#ifndef SIM_SWEEP_FOLDER_H
#define SIM_SWEEP_FOLDER_H

#include <jansson.h>
#include <limits.h>
#include <stdbool.h>

enum {
    SWEEP_FORMAT = 1
};

struct path {
    char text[PATH_MAX];
};

/* FOLDER/NAME, and FOLDER/points/ID.ENDING. The folder is one that folder_claim or folder_read_list has accepted. */
struct path folder_path(const char *folder, const char *name);
struct path folder_run_path(const char *folder, const char *id, const char *ending);

/* Makes the folder at `path` and those above it. Complains if it cannot. */
bool folder_make_path(struct path path);

/* Makes the folder if need be, and locks it against other sweeps until the process ends. False after a message. */
bool folder_claim(const char *folder);

/* A new object, checked to be {format, name, columns: [NAME], points: [{values, runs: [ID]}]}. Null after a message. */
json_t *folder_read_list(const char *folder);

/* Whether the run has a result, be it of a simulation that failed. If not, it is to be run. */
bool folder_has_result(const char *folder, const char *id);

/* A new object: the run's result or, if it has none, only a `status` and a `failure` that say why. */
json_t *folder_read_run(const char *folder, const char *id);
/* A new array of those, for an element of the list's `points`. */
json_t *folder_read_point(const char *folder, const json_t *point);

/* Notes why a run has no result, for folder_read_run. False after a message. */
bool folder_note_failure(const char *folder, const char *id, const char *status, const char *reason);

/* "NAME=VALUE ..." for an element of the list's `points`, safe for a terminal. The caller frees it. */
char *point_describe(const json_t *point);

#endif
