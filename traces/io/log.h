/*
 * Errors and warnings about one trace. A failure sticks: every stage stops once `has_failed` is set, and only the first
 * failure is shown, because the rest follow from it.
 */
#ifndef TRACES_IO_LOG_H
#define TRACES_IO_LOG_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "models/support/sha256.h"

enum {
    MAX_KINDS_OF_REPAIR = 32,
    MAX_ORIGIN_BYTES = 4096,
    MAX_WARNING_BYTES = MAX_ORIGIN_BYTES,
};

/* A kind of flaw that real files have, and that can be worked round. Each is a static constant. */
struct repair {
    const char *flaw;   /* a clause, such as "an object is used after its death" */
    const char *remedy; /* likewise: "the death is moved to its last use" */
};

struct trace_log {
    const char *path;
    FILE *messages;
    bool is_strict; /* a flaw is refused instead of repaired */
    bool has_failed;

    /* Either may be null. The first is called now and then in each pass over the events; `total` is 0 if unknown. */
    void (*on_progress)(void *context, unsigned pass, uint64_t done, uint64_t total);
    void (*on_warning)(void *context, uint64_t line, const char *text);
    void *progress_context, *warning_context;

    /* Set by the reader before its first event. */
    const char *format;
    const char *place_unit;        /* what a `line` counts in a binary format: "byte" or "event" */
    char origin[MAX_ORIGIN_BYTES]; /* lines of `name: value`, if the file says where it came from */

    struct sha256 input_sha256; /* of the file as given, packed or not; set once all of it has been read */

    struct repair_count {
        const struct repair *repair;
        uint64_t count, first_line;
    } repairs[MAX_KINDS_OF_REPAIR];
    uint64_t repair_total;
};

/* Line 0 stands for the whole file. trace_fail returns false. */
bool trace_fail(struct trace_log *log, uint64_t line, const char *pattern, ...) __attribute__((format(printf, 3, 4)));
void trace_warn(struct trace_log *log, uint64_t line, const char *pattern, ...) __attribute__((format(printf, 3, 4)));

/* Appends lines to `origin`, as far as they fit. They are for showing, so all but printable ASCII becomes '?'. */
void trace_add_origin(struct trace_log *log, const char *lines, size_t length);

/* Warns of something that is true of the events in any format. It joins `origin`, so that a conversion keeps it. */
void trace_add_caveat(struct trace_log *log, const char *caveat);
/* Warns of the caveats in an `origin` that was read from a file. */
void trace_repeat_caveats(struct trace_log *log);

/* Counts one flaw, which the caller then repairs. A strict log fails instead. */
void trace_repair(struct trace_log *log, uint64_t line, const struct repair *repair);
/* Gives a warning for each kind counted since the last call. */
void trace_warn_of_repairs(struct trace_log *log);

#endif
