/* Reads big-endian numbers from a dump and counts its bytes. Once the log has failed, every number is 0. */
#ifndef TRACES_FORMATS_HPROF_CURSOR_H
#define TRACES_FORMATS_HPROF_CURSOR_H

#include "traces/io/input.h"

struct cursor {
    struct input *input;
    uint64_t offset;                   /* in the decompressed bytes */
    uint64_t record_start, record_end; /* reading past the end fails the log */
    unsigned id_bytes;
};

uint64_t cursor_number(struct cursor *cursor, unsigned bytes);
uint64_t cursor_id(struct cursor *cursor);
void cursor_skip(struct cursor *cursor, uint64_t bytes);

#endif
