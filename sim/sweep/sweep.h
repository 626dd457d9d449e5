/* A sweep with every point checked, and a name for each run. Runs are numbered by point, and within it by seed. */
#ifndef SIM_SWEEP_SWEEP_H
#define SIM_SWEEP_SWEEP_H

#include "sim/sweep/grid.h"
#include "sim/sweep/sources.h"
#include "sim/sweep/task.h"

/* What the user asked for. What was not given is null. */
struct sweep_request {
    const char *path;
    const char **settings;
    size_t setting_count;
    const char *trace_format;
    bool is_strict;
    const char **sbatch_options;
    size_t sbatch_option_count;
    bool leaves_slurm_running;
    task_runner *runner;
};

struct sweep {
    struct grid grid;
    struct sweep_request request;
    struct digest build;
    struct sweep_input {
        const char *name; /* as the sweep file has it */
        char *path;
        struct digest digest;
        struct stamp stamp;
    } * inputs;
    size_t input_count;
    struct sweep_sources sources;
    json_t *list; /* as in sweep.json */
};

/* Reads the sweep's file. Writes nothing but the cache. Null after a message. */
struct sweep *sweep_create(const struct sweep_request *request);
void sweep_destroy(struct sweep *sweep);

size_t sweep_run_count(const struct sweep *sweep);
const char *sweep_run_id(const struct sweep *sweep, size_t run);
/* Its point's values, and its seed. The caller frees it. */
char *sweep_describe_run(const struct sweep *sweep, size_t run);
/* The caller releases the task, which refers to the sweep. */
struct task sweep_task(const struct sweep *sweep, size_t run);

struct runs {
    size_t *numbers; /* the caller frees them */
    size_t count;
};

/* Those without a result in the folder, which may be null. Of runs that are the same, only the first. */
struct runs sweep_missing_runs(const struct sweep *sweep, const char *folder);

#endif
