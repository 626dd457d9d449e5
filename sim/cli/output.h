/*
 * An output file that is either written whole or left as it was. "-" is standard output. A device, a pipe or the file
 * behind a standard stream cannot be replaced, and is written in place. Failures are reported on standard error.
 */
#ifndef SIM_CLI_OUTPUT_H
#define SIM_CLI_OUTPUT_H

#include <stdbool.h>

/* Finds now what would make output_write fail later, as far as it can. Leaves nothing behind. */
bool output_check(const char *path);

bool output_write(const char *path, const char *text);

/* True for "-" and for other names of the same stream, such as /dev/stdout. */
bool output_is_standard(const char *path);

/* Whether writing `path` would replace the file `input`, which may be null. */
bool output_would_replace(const char *path, const char *input);

#endif
