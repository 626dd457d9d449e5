#include "traces/formats/format.h"

#include <string.h>

#define X(name) &name##_format,
static const struct trace_format *const formats[] = {TRACE_FORMATS(X) NULL};
#undef X

#define X(name) " " #name
static const char format_names[] = TRACE_FORMATS(X);
#undef X

static const struct trace_format *find_format(struct trace_log *log, const char *name)
{
    for (size_t i = 0; formats[i]; i++)
        if (strcmp(formats[i]->name, name) == 0)
            return formats[i];
    trace_fail(log, 0, "there is no trace format '%s'; --format takes:%s", name, format_names);
    return NULL;
}

static const struct trace_format *detect_format(const struct input *input)
{
    for (size_t i = 0; formats[i]; i++) {
        struct input head = *input;
        head.source = NULL;
        if (formats[i]->recognises(&head))
            return formats[i];
    }
    if (input->next == input->end)
        trace_fail(input->log, 0, "the trace is empty");
    else
        trace_fail(input->log, 1, "this is not the start of a trace in a known format; --format can name one of:%s",
                   format_names);
    return NULL;
}

bool trace_read(struct trace_log *log, const char *format_name, const struct event_sink *sink)
{
    struct input input;
    if (!input_open(&input, log))
        return false;
    const struct trace_format *format = format_name ? find_format(log, format_name) : detect_format(&input);
    if (format) {
        log->format = format->name;
        input.is_format_named = format_name != NULL;
        format->read(&input, sink);
        trace_warn_of_repairs(log);
    }
    input_close(&input);
    return !log->has_failed;
}
