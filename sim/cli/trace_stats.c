#include "sim/results/trace_stats.h"

#include "models/support/message.h"
#include "models/support/output.h"
#include "sim/cli/subcommand.h"
#include "sim/support/json.h"

static bool show_stats(const struct options *options)
{
    const char *json_path = options->json_path;
    if (json_path && output_would_replace(json_path, options->operand))
        return complain("--json %s would overwrite the trace; choose another name", json_path);
    struct trace_log log = {.path = options->operand, .messages = stderr, .is_strict = options->strict};
    struct trace_stats stats;
    if ((json_path && !output_check(json_path)) || !trace_stats_take(&stats, &log, options->format))
        return false;
    json_t *json = trace_stats_to_json(&stats, &log);
    bool is_written = !json_path || output_write_json(json_path, json);
    json_decref(json);
    trace_stats_print(json_path && output_is_standard(json_path) ? stderr : stdout, &stats, &log);
    return is_written;
}

static enum exit_status trace_stats_main(const struct options *options)
{
    return show_stats(options) ? STATUS_DONE : STATUS_BAD_INPUT;
}

const struct subcommand trace_stats_subcommand = {
    .name = "trace stats",
    .operand = "TRACE",
    .summary = "print a trace's counts, object sizes and lifetimes, and its live size over time",
    .example = "mxsim trace stats app.mxt",
    .options = OPTION_JSON | OPTION_FORMAT | OPTION_STRICT,
    .main = trace_stats_main,
};
