/* One line of Elephant Tracks text. docs/elephant-tracks.md has the grammars. */
#ifndef TRACES_FORMATS_ELEPHANT_GRAMMAR_H
#define TRACES_FORMATS_ELEPHANT_GRAMMAR_H

#include "traces/formats/elephant/record.h"

enum grammar {
    GRAMMAR_HEX,     /* ET1 */
    GRAMMAR_DECIMAL, /* ET2, ET3 and QTR, with the columns of U in ET3's order */
    GRAMMAR_COUNT,
};

enum {
    MAX_RECORDS_IN_LINE = 16
};

struct parsed_line {
    unsigned count; /* 0 for a blank line or a comment, and over 1 for a torn line */
    struct elephant_record records[MAX_RECORDS_IN_LINE];
    char problem[256]; /* with the fix; empty if there is none. `records` has those before it. */
    bool is_short;     /* the problem is that the line ends too early */
};

/* Says whether the line is well formed. */
bool elephant_parse_line(const char *text, enum grammar grammar, struct parsed_line *line);

#endif
