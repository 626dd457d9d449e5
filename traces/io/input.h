/* The bytes of a trace, decompressed if need be. The file is read once, from start to end, so it may be a pipe. */
#ifndef TRACES_IO_INPUT_H
#define TRACES_IO_INPUT_H

#include <stddef.h>

#include "traces/io/log.h"

/* A window on the bytes. A copy with `source` null is an input that ends with the window, for looking ahead. */
struct input {
    const uint8_t *next, *end;
    struct input_source *source;
    struct trace_log *log;
    bool is_format_named; /* if not, a reader may find another dialect than its own, and set the log's format */
};

/* Opens the log's file. The first window is 64 KiB long, or holds all that there is. */
bool input_open(struct input *input, struct trace_log *log);
/* Unless the log has failed, reads what is left of the file, and gives the log its digest. */
void input_close(struct input *input);

/* Moves to the next window. Returns false at the end, and if the log fails. */
bool input_refill(struct input *input);

/* EOF where input_refill would return false. */
static inline int input_byte(struct input *input)
{
    return input->next < input->end || input_refill(input) ? *input->next++ : EOF;
}

/* Returns how many bytes there were, which is `count` unless the input ends or its log fails. */
size_t input_read(struct input *input, void *bytes, size_t count);

bool input_starts_with(const struct input *input, const char *bytes, size_t count);

#endif
