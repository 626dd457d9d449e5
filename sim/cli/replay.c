#include <inttypes.h>

#include "models/context.h"
#include "sim/cli/job.h"
#include "sim/config/collectors/catalogue.h"
#include "sim/config/keys/lookup.h"
#include "sim/config/load.h"
#include "sim/support/json.h"

/* Otherwise a sweep over heap sizes would vary the parallelism too, unnoticed. */
static void warn_if_heap_limits_lanes(const struct config *config, const struct event_source *events)
{
    uint64_t free_strands = config_strands(config) - config_collector_threads(config);
    if (events->lanes < events->plan->summary.threads && events->lanes < free_strands)
        trace_warn(events->plan->log, 0,
                   "the heap has room for only %u mutator threads, so the trace's threads share them although strands "
                   "are free; raise heap.size or heap.new_size",
                   events->lanes);
}

static uint64_t building_bytes(const struct trace_plan *plan)
{
    return plan->summary.starting_bytes + plan->summary.starting_objects * WORD_BYTES;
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

static void report_plan(json_t *result, const struct trace_plan *plan, unsigned lanes)
{
    json_set_field(result, "trace.format", json_string(plan->log->format));
    json_set_field(result, "trace.repairs", json_integer((json_int_t)plan->log->repair_total));
    json_set_field(result, "trace.starting_objects", json_integer((json_int_t)plan->summary.starting_objects));
    json_set_field(result, "trace.events", json_integer((json_int_t)plan->summary.events));
    json_set_field(result, "trace.threads", json_integer((json_int_t)plan->summary.threads));
    json_set_field(result, "trace.lanes", json_integer(lanes));
    json_set_field(result, "trace.waits", json_integer((json_int_t)plan->summary.waits));
    json_set_field(result, "trace.fallback_objects", json_integer((json_int_t)plan->summary.table_objects));
    json_set_field(result, "trace.fallback_slots", json_integer((json_int_t)plan->summary.table_slots));
    json_set_field(result, "trace.fallback_accesses", json_integer((json_int_t)plan->summary.table_accesses));
    json_set_field(result, "trace.bytecodes", json_integer((json_int_t)plan->summary.bytecodes));
    json_set_field(result, "trace.weighted_bytecodes", json_integer((json_int_t)plan->summary.weight));
}

static enum exit_status replay_plan(struct job *job, const struct planned_trace *trace)
{
    const struct trace_plan *plan = &trace->plan;
    struct trace_log *log = plan->log;
    if (building_bytes(plan) > job->config.heap.size_bytes) {
        advise_on_heap(&job->config, plan);
        return STATUS_BAD_INPUT;
    }
    if (plan->summary.collections && config_has_trait(&job->config, TRAIT_NEVER_COLLECTS))
        trace_warn(log, 0, "the trace asks for a collection, but the collector `%s` collects nothing",
                   collector_of(&job->config)->name);
    struct event_source events = {plan, (unsigned)earlier(plan->summary.threads, config_most_mutators(&job->draft))};
    warn_if_heap_limits_lanes(&job->config, &events);
    job->run.input_sha256 = log->input_sha256;
    if (!job_simulate(job, &events))
        return STATUS_BAD_INPUT;
    if (log->has_failed) { /* the streams ended early, so the figures are not the trace's */
        job_release(job);
        return STATUS_BAD_INPUT;
    }
    report_plan(job->result, plan, events.lanes);
    json_set_field(job->result, "host.plan_seconds", json_real(trace->seconds));
    json_set_field(job->result, "host.plan_cached", json_boolean(trace->was_cached));
    bool lacks_memory = job->outcome.status == RUN_OUT_OF_MEMORY;
    enum exit_status status = job_report(job);
    if (lacks_memory && plan->summary.starting_objects)
        advise_on_heap(&job->config, plan);
    return status;
}

/* Only a warning, so that one config, or one sweep, can serve traces of both kinds. */
static void warn_if_unbilled(const struct config *config, const struct trace_plan *plan, const char *name)
{
    const struct key *key = find_key(name);
    if (!plan->summary.weight && key_get(key, config) != key->default_value)
        trace_warn(plan->log, 0, "%s has no effect, because this trace counts no bytecodes; see replay.compute_cycles",
                   name);
}

static bool check_computation(const struct config *config, const struct trace_plan *plan)
{
    warn_if_unbilled(config, plan, "replay.bytecode_cycles");
    warn_if_unbilled(config, plan, "replay.issue_share");
    return !config->replay.compute_cycles || plan->summary.accesses ||
           trace_fail(plan->log, 0,
                      "replay.compute_cycles would change nothing, because no allocation, load or store of this trace "
                      "is measured; leave the key out");
}

static enum exit_status replay_main(const struct options *options)
{
    struct job job;
    struct planned_trace trace;
    struct trace_log log = {.path = options->operand, .messages = stderr, .is_strict = options->strict};
    if (!job_prepare(&job, KIND_REPLAY, options) || !planned_trace_get(&trace, &log, options->format))
        return STATUS_BAD_INPUT;
    enum exit_status status =
        check_computation(&job.config, &trace.plan) ? job_resolve_heap(&job, &trace) : STATUS_BAD_INPUT;
    if (status == STATUS_DONE)
        status = replay_plan(&job, &trace);
    planned_trace_release(&trace);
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
