/*
 * What a Slurm array needs to run without the mxsim that submitted it: a copy of the program in FOLDER/slurm, and the
 * tasks in FOLDER/slurm/ARRAY/tasks.json. Functions that return false or null have given a message.
 */
#ifndef SIM_SWEEP_SLURM_TASK_H
#define SIM_SWEEP_SLURM_TASK_H

#include "sim/sweep/folder.h"
#include "sim/sweep/sweep.h"

enum {
    SLURM_FORMAT = 1 /* of every file under FOLDER/slurm that mxsim reads */
};

#define SLURM_TASKS_FILE "tasks.json"
#define SLURM_TASK_SUBCOMMAND "sweep-task"

/* FOLDER/slurm/ARRAY/NAME */
struct path slurm_path(const char *folder, const char *array, const char *name);
/* A new object, whose `format` has been checked. */
json_t *slurm_read_file(const char *path);

bool slurm_copy_program(const struct sweep *sweep, const char *folder);
/* Removes every build's, and FOLDER/slurm if that leaves it empty. No array may be left. */
void slurm_remove_programs(const char *folder);

bool slurm_write_tasks(const struct sweep *sweep, struct runs runs, const char *folder, const char *array);
/* For a shell in the array's folder. It holds no text of the user's, so nothing needs quoting. */
struct path slurm_task_command(const struct sweep *sweep);

/* What that command does. True if the run has left a result or a note of failure. */
bool slurm_run_task(const char *index, task_runner *runner);

#endif
