/*
 * An output file that is either written whole or left as it was. "-" is standard output. A device, a pipe or the file
 * behind a standard stream cannot be replaced, and is written in place. Failures are reported on standard error.
 */
#ifndef MODELS_SUPPORT_OUTPUT_H
#define MODELS_SUPPORT_OUTPUT_H

#include <limits.h>
#include <stdbool.h>
#include <stdio.h>

/* Finds now what would make output_write fail later, as far as it can. Leaves nothing behind. */
bool output_check(const char *path);

bool output_write(const char *path, const char *text);
bool output_copy(const char *path, const char *original);

/* For what is too long to hold in memory. Until it is committed, a signal that ends the program removes the draft. */
struct output {
    FILE *stream;
    const char *path;
    char target[PATH_MAX];
    char draft[PATH_MAX]; /* the file behind `stream`, beside the target; empty if the output is written in place */
};

enum {
    MAX_OPEN_OUTPUTS = 8
};

/* After success, end it with one of the next two. */
bool output_open(struct output *output, const char *path);
/* Also reports an earlier write to the stream that failed, by the errno that it left. */
bool output_commit(struct output *output);
void output_discard(struct output *output);

/* True for "-" and for other names of the same stream, such as /dev/stdout. */
bool output_is_standard(const char *path);

/* Whether writing `path` would replace the file `input`, which may be null. */
bool output_would_replace(const char *path, const char *input);

/* Whether two outputs would end up as one file, which need not exist yet. */
bool output_is_same(const char *path, const char *other);

#endif
