/* A trace format is one file that defines a struct trace_format, and one line in TRACE_FORMATS. */
#ifndef TRACES_FORMATS_FORMAT_H
#define TRACES_FORMATS_FORMAT_H

#include "traces/event.h"
#include "traces/io/input.h"

struct trace_format {
    const char *name;
    /* `head` ends after the first 64 KiB. Be lenient: a reader can say what is wrong with a line, and this cannot. */
    bool (*recognises)(struct input *head);
    /* Checks the grammar only, not what the events mean. Stops when the input's log fails. */
    void (*read)(struct input *input, const struct event_sink *sink);
};

#define TRACE_FORMATS(X) X(mxt) X(hprof) X(garcosim) X(et1) X(et2) X(et3)

#define X(name) extern const struct trace_format name##_format;
TRACE_FORMATS(X)
#undef X

/* Passes each event of the log's file to the sink, which may fail the log. A null `format_name` means detect it. */
bool trace_read(struct trace_log *log, const char *format_name, const struct event_sink *sink);

#endif
