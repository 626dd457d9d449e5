#include "sim/cli/job.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "models/support/host_clock.h"
#include "models/support/message.h"
#include "models/support/output.h"
#include "sim/cli/interrupt.h"
#include "sim/cli/reference_run.h"
#include "sim/config/collectors/catalogue.h"
#include "sim/config/load.h"
#include "sim/debug/debug.h"
#include "sim/machine/program.h"
#include "sim/support/json.h"
#include "sim/support/progress_line.h"

static bool check_output(const struct job *job, const char *option, const char *path)
{
    bool is_input = output_would_replace(path, job->run.input_path) || output_would_replace(path, job->run.config_path);
    for (size_t i = 0; i < MAX_CONFIG_FILES - 1; i++)
        is_input = is_input || output_would_replace(path, job->draft.base_paths[i]);
    const struct collector *collector = collector_of(&job->config);
    if (collector->folder)
        is_input = is_input || output_would_replace(path, collector->descriptions[collector->part_count]->tree.path);
    if (is_input)
        return complain("%s %s would overwrite an input of this run; choose another name", option, path);
    return output_check(path);
}

static bool check_outputs(const struct job *job)
{
    if (!job->json_path && job->run.kind != KIND_EXEC && !output_check("-")) /* the summary is all that there will be */
        return false;
    if (job->json_path && !check_output(job, "--json", job->json_path))
        return false;
    const char *options[2 + DEBUG_FILES] = {"--json", "--timeline"};
    const char *paths[2 + DEBUG_FILES] = {job->json_path, job->timeline_path};
    memcpy(options + 2, debugging_file_options, sizeof debugging_file_options);
    memcpy(paths + 2, job->debugging.paths, sizeof job->debugging.paths);
    for (size_t i = 1; i < 2 + DEBUG_FILES; i++) {
        if (!paths[i])
            continue;
        if (output_is_standard(paths[i]))
            return complain("%s %s would be mixed with the run's other output; name a file", options[i], paths[i]);
        for (size_t j = 0; j < i; j++)
            if (paths[j] && !output_is_standard(paths[j]) && output_is_same(paths[i], paths[j]))
                return complain("%s %s is also the %s file; choose another name", options[i], paths[i], options[j]);
        if (!check_output(job, options[i], paths[i]))
            return false;
    }
    return true;
}

/* A sweep has compiled them already. */
static bool prepare_sources(struct job *job, const struct source_images *known)
{
    if (!known)
        return source_images_get(&job->draft, &job->config, &job->images);
    job->images = *known;
    source_images_apply(&job->images, &job->draft, &job->config);
    return true;
}

/* The loader's own reader refuses a pipe or a file that is too large, which could take for ever to digest. */
static bool identify_input(struct job *job)
{
    if (job->run.kind != KIND_EXEC) {
        job->run.input_sha256 = job->images.workload_sha256;
        return true;
    }
    struct program program;
    bool is_read = program_read_file(&program, job->run.input_path);
    if (is_read)
        job->run.input_sha256 = sha256_of_bytes(program.file, program.file_bytes);
    program_release(&program);
    return is_read;
}

bool job_prepare(struct job *job, enum run_kind kind, const struct options *options)
{
    *job = (struct job){
        .json_path = options->json_path, .timeline_path = options->timeline_path, .start_seconds = host_seconds()};
    job->run = (struct run_description){
        .kind = kind,
        .config = &job->config,
        .heap_multiple = &job->draft.heap_multiple,
        .config_path = kind == KIND_RUN ? options->operand : options->config_path,
        .input_path = kind == KIND_RUN ? NULL : options->operand,
    };
    struct config_request request = {
        .path = job->run.config_path,
        .settings = options->settings,
        .setting_count = options->setting_count,
        .kind = kind,
        .allows_unused_keys = options->allows_unused_keys || kind == KIND_EXEC, /* which waits for the program */
    };
    if (!config_load_draft(&request, &job->draft, &job->config, stderr))
        return false;
    job->draft.heap_multiple.live_bytes = options->known_live_bytes;
    if (kind == KIND_RUN && job->draft.source_path[0])
        job->run.input_path = job->draft.source_path;
    return debugging_parse(&job->debugging, options) && check_outputs(job) &&
           prepare_sources(job, options->known_images) && identify_input(job);
}

enum exit_status job_resolve_heap(struct job *job, struct planned_trace *trace)
{
    double start_seconds = host_seconds();
    enum exit_status status = resolve_heap_multiple(&job->draft, trace, &job->images, &job->config);
    job->live_size_seconds = host_seconds() - start_seconds;
    return status;
}

static bool json_takes_standard_output(const struct job *job)
{
    return job->json_path && output_is_standard(job->json_path);
}

/* Sends what the guest prints to standard error, so that standard output holds nothing but the JSON. */
static bool simulate_aside(const struct simulation *simulation, struct outcome *outcome)
{
    int saved = dup(STDOUT_FILENO);
    if (saved < 0)
        return complain("cannot write the result: standard output is closed");
    dup2(STDERR_FILENO, STDOUT_FILENO);
    bool has_run = simulate(simulation, outcome);
    fflush(stdout);
    dup2(saved, STDOUT_FILENO);
    close(saved);
    return has_run;
}

static void discard_timeline(struct job *job)
{
    if (job->timeline.stream)
        output_discard(&job->timeline);
    job->timeline.stream = NULL;
}

static bool commit_timeline(struct job *job)
{
    if (!job->timeline.stream)
        return true;
    bool is_written = output_commit(&job->timeline);
    job->timeline.stream = NULL;
    if (is_written && job->outcome.timeline_grain_cycles)
        fprintf(stderr,
                "mxsim: %s: to bound its size, slices shorter than a grain of up to %" PRIu64
                " cycles were merged; see docs/timeline.md\n",
                job->timeline_path, job->outcome.timeline_grain_cycles);
    return is_written;
}

bool job_simulate(struct job *job, const struct event_source *events)
{
    if (events && !config_fit_replay(&job->draft, events->lanes, &job->config))
        return false;
    if (job->timeline_path && !output_open(&job->timeline, job->timeline_path))
        return false;
    if (!debugging_open(&job->debugging)) {
        discard_timeline(job);
        return false;
    }
    struct progress progress;
    struct simulation simulation = {
        .config = &job->config,
        .program_path = job->run.kind == KIND_EXEC ? job->run.input_path : NULL,
        .program_draft = job->run.kind == KIND_EXEC ? &job->draft : NULL,
        .image_path = source_image_path(&job->images.run),
        .events = events,
        .timeline = job->timeline.stream,
        .stop_signal = interrupt_catch(),
        .watcher = job->debugging.is_open ? &debug_watcher : NULL,
        .watcher_context = &job->debugging.request,
        .on_progress = progress_update,
        .on_output = progress_make_way,
        .progress_context = &progress,
    };
    progress_begin(&progress, stderr);
    bool has_run = json_takes_standard_output(job) ? simulate_aside(&simulation, &job->outcome)
                                                   : simulate(&simulation, &job->outcome);
    progress_end(&progress);
    if (has_run) {
        job->result = result_build(&job->run, &job->outcome);
    } else {
        discard_timeline(job);
        debugging_discard(&job->debugging);
    }
    return has_run;
}

static void add_host_times(const struct job *job)
{
    if (json_field(job->result, "heap.live_bytes"))
        json_set_field(job->result, "host.live_size_seconds", json_real(job->live_size_seconds));
    json_set_field(job->result, "host.total_seconds", json_real(host_seconds() - job->start_seconds));
}

enum exit_status job_report(struct job *job)
{
    add_host_times(job);
    enum exit_status status = job->outcome.status == RUN_OK ? STATUS_DONE : STATUS_SIMULATION_FAILED;
    /* The files come first: a reader of the summary that goes away, as `head` does, ends this process. */
    if (!commit_timeline(job))
        status = STATUS_BAD_INPUT;
    if (!debugging_commit(&job->debugging))
        status = STATUS_BAD_INPUT;
    if (job->json_path && !output_write_json(job->json_path, job->result))
        status = STATUS_BAD_INPUT;
    bool is_output_taken = job->run.kind == KIND_EXEC || json_takes_standard_output(job);
    result_print_summary(is_output_taken ? stderr : stdout, job->result);
    fflush(stdout);
    const char *failure = job->outcome.failure;
    if (failure)
        fprintf(stderr, "%s%s", failure, *failure && failure[strlen(failure) - 1] == '\n' ? "" : "\n");
    job_release(job);
    interrupt_pass_on();
    return status;
}

void job_release(struct job *job)
{
    discard_timeline(job);
    debugging_discard(&job->debugging);
    json_decref(job->result);
    outcome_release(&job->outcome);
}

enum exit_status job_run(enum run_kind kind, const struct options *options)
{
    struct job job;
    if (!job_prepare(&job, kind, options))
        return STATUS_BAD_INPUT;
    enum exit_status status = kind == KIND_RUN ? job_resolve_heap(&job, NULL) : STATUS_DONE;
    if (status != STATUS_DONE)
        return status;
    return job_simulate(&job, NULL) ? job_report(&job) : STATUS_BAD_INPUT;
}
