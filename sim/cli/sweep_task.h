/* One run of a sweep, whether here or as a task of Slurm. */
#ifndef SIM_CLI_SWEEP_TASK_H
#define SIM_CLI_SWEEP_TASK_H

#include "sim/sweep/task.h"

/* Runs it through the very code of `mxsim run` or `mxsim replay`. */
task_runner run_as_subcommand;

#endif
