#include <inttypes.h>

#include "models/context.h"
#include "sim/cli/job.h"
#include "sim/cli/reference_run.h"
#include "sim/config/load.h"
#include "sim/config/needs.h"

/* Otherwise a sweep over heap sizes would vary the parallelism too, unnoticed. */
static void warn_if_heap_limits_lanes(const struct config *config, const struct trace_plan *plan, struct trace_log *log)
{
    uint64_t free_strands = config_strands(config) - config_collector_threads(config);
    if (plan->lanes < plan->threads && plan->lanes < free_strands)
        trace_warn(log, 0,
                   "the heap has room for only %u mutator threads, so the trace's threads share them although strands "
                   "are free; raise heap.size or heap.new_size",
                   plan->lanes);
}

static uint64_t building_bytes(const struct trace_plan *plan)
{
    return plan->starting_bytes + plan->starting_objects * WORD_BYTES;
}

/* Three times leaves every collector room for its new space, its reserve and its own tables. */
static void advise_on_heap(const struct config *config, const struct trace_plan *plan)
{
    uint64_t advised_bytes = later(3 * building_bytes(plan), 2 * config->heap.size_bytes);
    trace_fail(plan->log, 0,
               "building the starting heap takes %" PRIu64 " KiB before the collector's own needs, and heap.size is "
               "%" PRIu64 " KiB; try --set heap.size=%" PRIu64 "MiB",
               (building_bytes(plan) + KIB - 1) / KIB, config->heap.size_bytes / KIB, (advised_bytes + MIB - 1) / MIB);
}

static void report_plan(json_t *result, const struct trace_plan *plan)
{
    report_set(result, "trace.format", json_string(plan->log->format));
    report_set(result, "trace.repairs", json_integer((json_int_t)plan->log->repair_total));
    report_set(result, "trace.starting_objects", json_integer((json_int_t)plan->starting_objects));
    report_set(result, "trace.events", json_integer((json_int_t)plan->events));
    report_set(result, "trace.threads", json_integer((json_int_t)plan->threads));
    report_set(result, "trace.lanes", json_integer(plan->lanes));
    report_set(result, "trace.waits", json_integer((json_int_t)plan->waits));
    report_set(result, "trace.fallback_objects", json_integer((json_int_t)plan->table_objects));
    report_set(result, "trace.fallback_slots", json_integer((json_int_t)plan->table_slots));
}

static enum exit_status replay_plan(struct job *job, struct trace_plan *plan, struct trace_log *log)
{
    if (building_bytes(plan) > job->config.heap.size_bytes) {
        advise_on_heap(&job->config, plan);
        return STATUS_BAD_INPUT;
    }
    if (plan->collections && job->config.collector.name == COLLECTOR_none)
        trace_warn(log, 0, "the trace asks for a collection, but the collector `none` collects nothing");
    if (!trace_plan_place(plan, (unsigned)config_most_mutators(&job->draft)))
        return STATUS_BAD_INPUT;
    warn_if_heap_limits_lanes(&job->config, plan, log);
    struct event_source events = events_of_plan(plan);
    job->run.input_sha256 = log->input_sha256;
    if (!job_simulate(job, &events))
        return STATUS_BAD_INPUT;
    if (log->has_failed) { /* the streams ended early, so the figures are not the trace's */
        job_release(job);
        return STATUS_BAD_INPUT;
    }
    report_plan(job->result, plan);
    bool lacks_memory = job->outcome.status == RUN_OUT_OF_MEMORY;
    enum exit_status status = job_report(job);
    if (lacks_memory && plan->starting_objects)
        advise_on_heap(&job->config, plan);
    return status;
}

static bool check_computation(const struct config *config, const struct trace_plan *plan)
{
    return !config->replay.compute_cycles || plan->accesses ||
           trace_fail(plan->log, 0,
                      "replay.compute_cycles would change nothing, because no allocation, load or store of this trace "
                      "is measured; leave the key out");
}

static enum exit_status replay_main(const struct options *options)
{
    struct job job;
    struct trace_plan plan;
    struct trace_log log = {.path = options->operand, .messages = stderr, .is_strict = options->strict};
    if (!job_prepare(&job, KIND_REPLAY, options) || !trace_plan_read(&plan, &log, options->format))
        return STATUS_BAD_INPUT;
    enum exit_status status = check_computation(&job.config, &plan)
                                  ? resolve_heap_multiple(&job.draft, &plan, &job.images, &job.config)
                                  : STATUS_BAD_INPUT;
    if (status == STATUS_DONE)
        status = replay_plan(&job, &plan, &log);
    trace_plan_release(&plan);
    return status;
}

const struct subcommand replay_subcommand = {
    .name = "replay",
    .operand = "TRACE",
    .summary = "replay a recorded trace under a collector",
    .example = "mxsim replay app.trace.gz --set collector.stress_bytes=8KiB",
    .options =
        OPTION_CONFIG | OPTION_SET | OPTION_JSON | OPTION_TIMELINE | OPTION_DEBUG | OPTION_FORMAT | OPTION_STRICT,
    .main = replay_main,
};
