/*
 * The cross compiler, run on a user's C file with the mutator API and runtime that workloads/api.mk puts beside mxsim.
 * What it prints goes to standard error. A function that returns false or null has given a message.
 */
#ifndef SIM_SOURCE_COMPILER_H
#define SIM_SOURCE_COMPILER_H

#include <jansson.h>

#include "sim/config/user_settings.h"

struct compilation {
    struct place place; /* that names the source */
    const char *collector;
    char source[PATH_MAX]; /* absolute, as are the rest */
    char include_folder[PATH_MAX];
    char flags_file[PATH_MAX];
    char runtime_object[PATH_MAX];
};

bool compilation_begin(struct compilation *compilation, const char *source, struct place place, const char *collector);

/* A new array: the compiler's version, and that of the assembler and linker. */
json_t *compiler_versions(const struct compilation *compilation);

/* The source and all that it includes but the compiler's own headers. Each path ends in NUL, and an empty one follows.
 */
char *compiler_list_inputs(const struct compilation *compilation);

bool compiler_build(const struct compilation *compilation, const char *image_path);

#endif
