/* Writes GarCoSim's text format, with the fields that its own simulator requires. */
#ifndef TRACES_FORMATS_GARCOSIM_WRITER_H
#define TRACES_FORMATS_GARCOSIM_WRITER_H

#include "traces/event.h"
#include "traces/io/log.h"

struct garcosim_writer;

/* What the format cannot say is a repair in the log of the trace being read. The caller checks the stream for errors.
 */
struct garcosim_writer *garcosim_writer_create(FILE *stream, struct trace_log *log);
/* An event_sink's `accept`. */
void garcosim_writer_accept(void *context, const struct trace_event *event);
void garcosim_writer_destroy(struct garcosim_writer *writer);

#endif
