#include "sim/cli/sweep_task.h"

#include "sim/cli/subcommand.h"
#include "sim/sweep/slurm_task.h"

enum exit_status run_as_subcommand(const struct task_run *run)
{
    struct options options = {
        .operand = run->trace_path ? run->trace_path : run->config_path,
        .config_path = run->trace_path ? run->config_path : NULL,
        .json_path = run->json_path,
        .format = run->trace_format,
        .strict = run->is_strict ? "--strict" : NULL,
        .allows_unused_keys = true, /* the sweep has looked at all its points together */
        .known_live_bytes = run->known_live_bytes,
        .known_images = run->images,
    };
    return (run->trace_path ? &replay_subcommand : &run_subcommand)->main(&options);
}

static enum exit_status sweep_task_main(const struct options *options)
{
    return slurm_run_task(options->operand, run_as_subcommand) ? STATUS_DONE : STATUS_BAD_INPUT;
}

const struct subcommand sweep_task_subcommand = {
    .name = SLURM_TASK_SUBCOMMAND,
    .operand = "INDEX",
    .summary = "run a task of the Slurm array whose folder this is; the jobs of 'mxsim sweep --slurm' do so",
    .example = "mxsim sweep-task 0",
    .is_internal = true,
    .main = sweep_task_main,
};
