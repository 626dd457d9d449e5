#include "sim/sweep/sweep.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "models/support/message.h"
#include "sim/cli/options.h"
#include "sim/cli/sweep_task.h"
#include "sim/support/json.h"
#include "sim/sweep/folder.h"
#include "sim/sweep/local.h"
#include "sim/sweep/progress.h"
#include "sim/sweep/slurm.h"
#include "sim/sweep/tables.h"

static void print_size(const struct sweep *sweep, struct runs missing)
{
    fprintf(stderr, "%zu point%s", sweep->grid.point_count, sweep->grid.point_count == 1 ? "" : "s");
    if (sweep->grid.seed_count)
        fprintf(stderr, " of %zu seeds", sweep->grid.seed_count);
    fprintf(stderr, ": %zu to run\n", missing.count);
}

static void list_points(const struct sweep *sweep, const char *folder)
{
    size_t index;
    json_t *point;
    json_array_foreach (json_object_get(sweep->list, "points"), index, point) {
        char *description = point_describe(point);
        puts(description);
        free(description);
    }
    fflush(stdout);
    struct runs missing = sweep_missing_runs(sweep, folder);
    print_size(sweep, missing);
    free(missing.numbers);
}

static void print_missing(size_t count, const struct slurm_jobs *jobs)
{
    if (!slurm_jobs_live_count(jobs)) {
        printf(", %zu missing; the same command runs those", count);
        return;
    }
    char *cancel = slurm_jobs_cancel_command(jobs);
    printf(", %zu missing\nSlurm goes on with %zu. The same command or --collect gathers the results; '%s' stops it.",
           count, slurm_jobs_live_count(jobs), cancel);
    free(cancel);
}

static enum exit_status conclude(const json_t *list, const struct slurm_jobs *jobs, bool may_be_missing)
{
    struct tally tally;
    if (!tables_write(jobs->folder, list, &tally))
        return STATUS_BAD_INPUT;
    printf("%s: %zu ok, %zu failed", folder_path(jobs->folder, "results.csv").text, tally.ok, tally.failed);
    if (tally.missing)
        print_missing(tally.missing, jobs);
    putchar('\n');
    return tally.failed || (tally.missing && !may_be_missing) ? STATUS_SIMULATION_FAILED : STATUS_DONE;
}

/* A local run and a task with the same id would write the same files. */
static bool check_none_live(const struct slurm_jobs *jobs)
{
    if (!slurm_jobs_live_count(jobs))
        return true;
    char *cancel = slurm_jobs_cancel_command(jobs);
    complain("%s has runs with Slurm; add --slurm to wait for them, or stop them with '%s'", jobs->folder, cancel);
    free(cancel);
    return false;
}

/* The tables are written first too, so that a sweep which is killed leaves none from an earlier build or input. */
static enum exit_status run_sweep(const struct options *options, const struct sweep *sweep, struct slurm_jobs *jobs,
                                  size_t at_once, int *stop_signal)
{
    const char *folder = options->out_folder;
    if (!folder_claim(folder) || !slurm_jobs_read(jobs, folder) || !slurm_catch_up(jobs, false) ||
        (!options->slurm && !check_none_live(jobs)) ||
        !output_write_json(folder_path(folder, "sweep.json").text, sweep->list))
        return STATUS_BAD_INPUT;
    struct runs missing = sweep_missing_runs(sweep, folder);
    print_size(sweep, missing);
    bool is_sound =
        !missing.count ||
        (tables_write(folder, sweep->list, &(struct tally){0}) && sweep_sources_store(&sweep->sources, folder) &&
         (options->slurm ? run_on_slurm(sweep, jobs, missing, options->jobs ? at_once : 0, stop_signal)
                         : run_locally(sweep, folder, missing, at_once, stop_signal)));
    free(missing.numbers);
    if (!is_sound)
        return STATUS_BAD_INPUT;
    sweep_print_warnings(sweep->list, folder);
    return conclude(sweep->list, jobs, options->no_wait);
}

static bool check_same_runs(const struct sweep *sweep, const char *folder, const json_t *list)
{
    const json_t *ours = json_object_get(sweep->list, "points");
    const json_t *theirs = json_object_get(list, "points");
    bool is_same = json_array_size(ours) == json_array_size(theirs);
    for (size_t i = 0; is_same && i < json_array_size(ours); i++)
        is_same = json_equal(json_object_get(json_array_get(ours, i), "runs"),
                             json_object_get(json_array_get(theirs, i), "runs"));
    return is_same || complain("the sweep in %s is of another build, trace or config; to collect it all the same, "
                               "leave out %s",
                               folder, sweep->grid.path);
}

/* `sweep` is null if no file was named. The list is read first so that a mistyped folder is not made. */
static enum exit_status collect(const struct sweep *sweep, const char *folder, struct slurm_jobs *jobs)
{
    json_t *list = folder_read_list(folder);
    enum exit_status status = STATUS_BAD_INPUT;
    if (list && (!sweep || check_same_runs(sweep, folder, list)) && folder_claim(folder) &&
        slurm_jobs_read(jobs, folder) && slurm_catch_up(jobs, true)) {
        sweep_print_warnings(list, folder);
        status = conclude(list, jobs, false);
    }
    json_decref(list);
    return status;
}

static bool check_usage(const struct options *options)
{
    if (!options->out_folder && !options->dry_run)
        return complain("sweep needs a folder for its results, as in: %s", sweep_subcommand.example);
    if (options->collect && options->dry_run)
        return complain("--collect writes the tables, and --dry-run writes nothing; keep one");
    if (!options->operand && (options->setting_count || options->format || options->strict))
        return complain("--set, --format and --strict need the sweep file that they apply to");
    if (!options->slurm && (options->sbatch_count || options->no_wait))
        return complain("%s is for a sweep on a cluster; add --slurm", options->no_wait ? "--no-wait" : "--sbatch");
    return !options->slurm || slurm_check_options(options->sbatch, options->sbatch_count, options->jobs);
}

static struct sweep *create_from(const struct options *options)
{
    return sweep_create(&(struct sweep_request){
        .path = options->operand,
        .settings = options->settings,
        .setting_count = options->setting_count,
        .trace_format = options->format,
        .is_strict = options->strict,
        .sbatch_options = options->sbatch,
        .sbatch_option_count = options->sbatch_count,
        .leaves_slurm_running = options->no_wait,
        .runner = run_as_subcommand,
    });
}

static enum exit_status sweep_main(const struct options *options)
{
    size_t at_once = 0;
    if (!check_usage(options) || !option_jobs(options, MAX_SWEEP_RUNS, &at_once))
        return STATUS_BAD_INPUT;
    struct sweep *sweep = options->operand ? create_from(options) : NULL;
    if (options->operand && !sweep)
        return STATUS_BAD_INPUT;
    enum exit_status status = STATUS_DONE;
    struct slurm_jobs jobs = {0};
    int stop_signal = 0;
    if (!sweep || options->collect)
        status = collect(sweep, options->out_folder, &jobs);
    else if (options->dry_run)
        list_points(sweep, options->out_folder);
    else
        status = run_sweep(options, sweep, &jobs, at_once, &stop_signal);
    slurm_jobs_release(&jobs);
    if (sweep)
        sweep_destroy(sweep);
    if (stop_signal) { /* so that a script which started the sweep stops too */
        fflush(stdout);
        raise(stop_signal);
    }
    return status;
}

const struct subcommand sweep_subcommand = {
    .name = "sweep",
    .operand = "SWEEP.yaml",
    .summary = "run a config at every combination of some values, and tabulate the results",
    .example = "mxsim sweep sweeps/example --out results -j 4",
    .options = OPTION_OUT | OPTION_JOBS | OPTION_DRY_RUN | OPTION_SET | OPTION_FORMAT | OPTION_STRICT | OPTION_SLURM |
               OPTION_SBATCH | OPTION_NO_WAIT | OPTION_COLLECT,
    .main = sweep_main,
};
