/* Writes the native format, which docs/mxt.md describes. The stream need not be able to seek. */
#ifndef TRACES_FORMATS_MXT_WRITER_H
#define TRACES_FORMATS_MXT_WRITER_H

#include <stdbool.h>
#include <stdio.h>

#include "traces/event.h"

struct mxt_writer;

/* `origin` is lines of `name: value`, below MAX_ORIGIN_BYTES in all. The caller keeps the stream. */
struct mxt_writer *mxt_writer_create(FILE *stream, const char *origin);

/* An event_sink's `accept`. The event's `line` is not stored. */
void mxt_writer_accept(void *context, const struct trace_event *event);

/*
 * Ends the file and releases the writer. `more_origin` has lines that were not known at the start, and may be empty.
 * Returns false, with errno set, if any write failed.
 */
bool mxt_writer_finish(struct mxt_writer *writer, const char *more_origin);

/* Releases the writer without ending the file, which every reader will then refuse as cut short. */
void mxt_writer_abandon(struct mxt_writer *writer);

#endif
