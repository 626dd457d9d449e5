/*
 * The lines of a text trace, however it was saved: UTF-8 or UTF-16, with or without byte-order marks, and with LF, CRLF
 * or CR. Trace grammars are ASCII, so a tab becomes a blank and whatever else is not printable ASCII becomes '?'.
 */
#ifndef TRACES_IO_TEXT_H
#define TRACES_IO_TEXT_H

#include "traces/io/input.h"

enum {
    TEXT_MAX_LINE = 4096,
    TEXT_MAX_IDLE = 16 << 20, /* characters from one record to the next, so that endless blanks or comments end */
};

struct text {
    char line[TEXT_MAX_LINE + 1];
    uint64_t line_number;
    bool is_cut;     /* the line was longer than TEXT_MAX_LINE, and this is its start */
    bool is_unended; /* the file ends in this line, with no line end */

    uint64_t idle_characters; /* the reader zeroes this at each record */

    struct input *input;
    enum {
        TEXT_BYTES,
        TEXT_UTF16_LITTLE,
        TEXT_UTF16_BIG,
    } encoding;
    bool follows_return;
};

/* The input must be at its start. */
void text_begin(struct text *text, struct input *input);
/* Returns false at the end, and once the log has failed. */
bool text_next_line(struct text *text);

#endif
