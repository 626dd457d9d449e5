#include <errno.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "models/support/message.h"
#include "models/support/output.h"
#include "sim/cli/subcommand.h"
#include "sim/support/version.h"
#include "traces/formats/garcosim/writer.h"
#include "traces/formats/mxt/writer.h"
#include "traces/plan/planner.h"

enum target {
    TARGET_MXT,
    TARGET_GARCOSIM,
};

static bool has_ending(const char *path, const char *ending)
{
    size_t length = strlen(path);
    return length >= strlen(ending) && strcasecmp(path + length - strlen(ending), ending) == 0;
}

static bool choose_target(const struct options *options, enum target *target)
{
    const char *path = options->output_path;
    const char *name = options->output_format;
    if (has_ending(path, ".gz") || has_ending(path, ".bz2"))
        return complain("%s would not be compressed as its name says; write .mxt, or use: -o - --to garcosim | gzip",
                        path);
    if (name ? strcasecmp(name, "mxt") == 0 : has_ending(path, ".mxt"))
        *target = TARGET_MXT;
    else if (name ? strcasecmp(name, "garcosim") == 0 : has_ending(path, ".trace") || has_ending(path, ".txt"))
        *target = TARGET_GARCOSIM;
    else if (name)
        return complain("cannot write the format '%s'; --to takes mxt or garcosim", name);
    else
        return complain("the name %s does not say what to write; end it in .mxt or .trace, or add --to mxt or --to "
                        "garcosim",
                        path);
    if (*target == TARGET_MXT && output_is_standard(path) && isatty(STDOUT_FILENO))
        return complain("an .mxt trace is binary; write it to a file or a pipe");
    return true;
}

/* Only the file's own name is kept: a trace gets passed on, and its folder is nobody's business. */
static void add_conversion_to_origin(struct trace_log *log)
{
    char line[MAX_ORIGIN_BYTES];
    snprintf(line, sizeof line, "converted: by mxsim " MXSIM_VERSION " from %.200s (%s), with %llu repairs",
             basename(log->path), log->format, (unsigned long long)log->repair_total);
    for (char *end = line; (end = strchr(end, '\n'));)
        *end = '?';
    trace_add_origin(log, line, strlen(line));
}

static bool write_mxt(struct trace_log *log, const char *format_name, const struct output *output)
{
    struct mxt_writer *writer = mxt_writer_create(output->stream, "");
    if (!trace_check(log, format_name, &(struct event_sink){mxt_writer_accept, writer})) {
        mxt_writer_abandon(writer);
        return false;
    }
    add_conversion_to_origin(log);
    return mxt_writer_finish(writer, log->origin) || complain("cannot write %s: %s", output->path, strerror(errno));
}

static bool write_garcosim(struct trace_log *log, const char *format_name, const struct output *output)
{
    struct garcosim_writer *writer = garcosim_writer_create(output->stream, log);
    bool is_sound = trace_check(log, format_name, &(struct event_sink){garcosim_writer_accept, writer});
    garcosim_writer_destroy(writer);
    return is_sound;
}

static bool convert(const struct options *options)
{
    enum target target = TARGET_MXT;
    if (!options->output_path)
        return complain("trace convert needs a file to write, as in: %s", trace_convert_subcommand.example);
    if (output_would_replace(options->output_path, options->operand))
        return complain("%s is the trace to be read; choose another name", options->output_path);
    struct output output;
    if (!choose_target(options, &target) || !output_check(options->output_path) ||
        !output_open(&output, options->output_path))
        return false;
    struct trace_log log = {.path = options->operand, .messages = stderr, .is_strict = options->strict};
    if (target == TARGET_MXT ? write_mxt(&log, options->format, &output)
                             : write_garcosim(&log, options->format, &output))
        return output_commit(&output);
    output_discard(&output);
    return false;
}

static enum exit_status trace_convert_main(const struct options *options)
{
    return convert(options) ? STATUS_DONE : STATUS_BAD_INPUT;
}

const struct subcommand trace_convert_subcommand = {
    .name = "trace convert",
    .operand = "TRACE",
    .summary = "check a trace or heap dump, and write it as .mxt or as GarCoSim text",
    .example = "mxsim trace convert app.trace.gz -o app.mxt",
    .options = OPTION_OUTPUT | OPTION_OUTPUT_OPERAND | OPTION_TO | OPTION_FORMAT | OPTION_STRICT,
    .main = trace_convert_main,
};
