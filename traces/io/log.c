#include "traces/io/log.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#define CAVEAT_NAME "warning: "

static void print(struct trace_log *log, const char *label, uint64_t line, const char *pattern, va_list arguments)
{
    if (log->has_failed)
        return;
    fprintf(log->messages, "mxsim: %s", log->path);
    if (line && log->place_unit)
        fprintf(log->messages, ": %s %" PRIu64, log->place_unit, line);
    else if (line)
        fprintf(log->messages, ":%" PRIu64, line);
    fprintf(log->messages, ": %s", label);
    vfprintf(log->messages, pattern, arguments);
    fputc('\n', log->messages);
}

bool trace_fail(struct trace_log *log, uint64_t line, const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    print(log, "", line, pattern, arguments);
    va_end(arguments);
    log->has_failed = true;
    return false;
}

void trace_warn(struct trace_log *log, uint64_t line, const char *pattern, ...)
{
    va_list arguments;
    va_start(arguments, pattern);
    print(log, "warning: ", line, pattern, arguments);
    va_end(arguments);
    if (!log->on_warning)
        return;
    char text[MAX_WARNING_BYTES];
    va_start(arguments, pattern);
    vsnprintf(text, sizeof text, pattern, arguments);
    va_end(arguments);
    log->on_warning(log->warning_context, line, text);
}

void trace_add_origin(struct trace_log *log, const char *lines, size_t length)
{
    char *end = log->origin + strlen(log->origin);
    const char *limit = log->origin + sizeof log->origin - 2;
    for (size_t i = 0; i < length && end < limit; i++)
        *end++ = (char)(lines[i] == '\n' || (lines[i] >= ' ' && lines[i] <= '~') ? lines[i] : '?');
    if (end > log->origin && end[-1] != '\n')
        *end++ = '\n';
    *end = '\0';
}

void trace_add_caveat(struct trace_log *log, const char *caveat)
{
    char line[MAX_ORIGIN_BYTES];
    snprintf(line, sizeof line, CAVEAT_NAME "%s", caveat);
    trace_add_origin(log, line, strlen(line));
    trace_warn(log, 0, "%s", caveat);
}

void trace_repeat_caveats(struct trace_log *log)
{
    for (const char *line = log->origin; *line; line = strchr(line, '\n') + 1) {
        if (strncmp(line, CAVEAT_NAME, strlen(CAVEAT_NAME)) != 0)
            continue;
        const char *caveat = line + strlen(CAVEAT_NAME);
        trace_warn(log, 0, "%.*s", (int)strcspn(caveat, "\n"), caveat);
    }
}

void trace_repair(struct trace_log *log, uint64_t line, const struct repair *repair)
{
    if (log->is_strict) {
        trace_fail(log, line, "%s; without --strict, %s", repair->flaw, repair->remedy);
        return;
    }
    struct repair_count *kind = log->repairs;
    while (kind->repair && kind->repair != repair)
        if (++kind == log->repairs + MAX_KINDS_OF_REPAIR)
            abort();
    if (!kind->count++ || line < kind->first_line)
        kind->first_line = line;
    kind->repair = repair;
    log->repair_total++;
}

void trace_warn_of_repairs(struct trace_log *log)
{
    for (const struct repair_count *kind = log->repairs; kind < log->repairs + MAX_KINDS_OF_REPAIR; kind++)
        if (kind->repair)
            trace_warn(log, kind->first_line, "%s; %s (%" PRIu64 " in the trace)", kind->repair->flaw,
                       kind->repair->remedy, kind->count);
    memset(log->repairs, 0, sizeof log->repairs);
}
