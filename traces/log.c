#include "traces/log.h"

#include <inttypes.h>
#include <stdarg.h>

static void print(struct trace_log *log, const char *label, uint64_t line, const char *pattern, va_list arguments)
{
    if (log->has_failed)
        return;
    fprintf(log->messages, "mxsim: %s", log->path);
    if (line)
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
}
