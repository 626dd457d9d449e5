/* Messages to the user. Each is one line that starts with "mxsim: ". */
#ifndef MODELS_SUPPORT_MESSAGE_H
#define MODELS_SUPPORT_MESSAGE_H

#include <stdbool.h>
#include <stdio.h>

/* Writes "mxsim: ", the message and a newline to standard error. Returns false. */
bool complain(const char *pattern, ...) __attribute__((format(printf, 1, 2)));

/* Where the user wrote something. */
struct place {
    const char *path;    /* of a file; null for --set */
    size_t line;         /* from 1; 0 for the file as a whole */
    const char *setting; /* the argument of --set; null for a file */
};

/* "FILE:LINE" or "--set KEY=VALUE". */
void place_print(FILE *stream, struct place place);

/* Writes "mxsim: PLACE: ", the message and a newline. Returns false. */
bool report_at(FILE *stream, struct place place, const char *pattern, ...) __attribute__((format(printf, 3, 4)));

#endif
