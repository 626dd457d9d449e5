/*
 * The path that run, replay and exec share, in three steps so that each can do its own work between them:
 *
 *     struct job job;
 *     if (!job_prepare(&job, KIND_REPLAY, options))
 *         return STATUS_BAD_INPUT;
 *     ... open the input, and call job_resolve_heap ...
 *     if (!job_simulate(&job, &events))
 *         return STATUS_BAD_INPUT;
 *     ... json_set_field(job.result, ...), or give up with job_release ...
 *     return job_report(&job);
 *
 * A step that returns false has said why on standard error, and leaves nothing to release.
 */
#ifndef SIM_CLI_JOB_H
#define SIM_CLI_JOB_H

#include "models/support/output.h"
#include "sim/cli/debugging.h"
#include "sim/cli/subcommand.h"
#include "sim/config/user_settings.h"
#include "sim/disk_cache/plan.h"
#include "sim/machine/simulate.h"
#include "sim/results/result.h"
#include "sim/source/images.h"
#include "sim/support/json.h"

struct job {
    struct draft draft;
    struct config config;
    struct source_images images;
    struct run_description run;
    const char *json_path;     /* may be null */
    const char *timeline_path; /* may be null */
    struct output timeline;    /* open, if it has a stream, from the simulation until the report */
    struct debugging debugging;
    struct outcome outcome;
    json_t *result;
    double start_seconds, live_size_seconds; /* of the host */
};

/* Loads the config, compiles any source, and makes sure that the result can be written. Holds nothing that needs
 * releasing. */
bool job_prepare(struct job *job, enum run_kind kind, const struct options *options);

/* If heap.size is a multiple, finds the live size. `trace` is null for a workload. A failure follows a message. */
enum exit_status job_resolve_heap(struct job *job, struct planned_trace *trace);

/*
 * Fills `outcome` and `result`, also when the simulation fails. `events` is null except in a replay, where the heap's
 * defaults and minimums are first worked out again for its lanes.
 */
bool job_simulate(struct job *job, const struct event_source *events);

/* Prints the summary and any failure, writes the JSON and the timeline, and releases the job. If a signal
 * came during the simulation, it then ends the program by that signal. */
enum exit_status job_report(struct job *job);

void job_release(struct job *job);

/* All three steps, for a job without events. */
enum exit_status job_run(enum run_kind kind, const struct options *options);

#endif
