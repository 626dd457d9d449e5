/*
 * The cross compiler, set up for one collector, with the sources and flags that workloads/api.mk puts beside mxsim. A
 * function that returns false or null has given a message.
 */
#ifndef SIM_SOURCE_COMPILER_H
#define SIM_SOURCE_COMPILER_H

#include <limits.h>

#include "sim/config/collectors/collector.h"
#include "sim/source/tools.h"
#include "sim/support/digest.h"

struct compiler {
    struct errand errand;
    const struct collector *collector;
    char user_folder[PATH_MAX];    /* that holds the source, or is it. These are absolute, and end in a slash. */
    char include_folder[PATH_MAX]; /* mxsim's own guest sources and headers */
    char flags_file[PATH_MAX];
};

/* `user_folder` need not end in a slash. */
bool compiler_prepare(struct compiler *compiler, struct errand errand, const struct collector *collector,
                      const char *user_folder);

/* Where a file of mxsim's api folder is. */
bool compiler_find(const struct compiler *compiler, char path[PATH_MAX], const char *name);

/* A new command: the compiler and all its flags. */
json_t *compiler_command(const struct compiler *compiler);

/* What tells one compilation's result from another's: digests, in two arrays that the caller makes and releases. */
struct ingredients {
    json_t *own;    /* of the user's files */
    json_t *mxsims; /* of mxsim's files, and the versions of the tools */
};

/*
 * Adds the tools, the flags, the files that `command` compiles, and all that those include but the compiler's own
 * headers. It takes over the command.
 */
bool compiler_list_ingredients(const struct compiler *compiler, json_t *command, struct ingredients ingredients);

bool add_file_digest(json_t *digests, const char *path);

/* The digest of the user's files, as struct config holds it. */
uint64_t source_digest_of(struct ingredients ingredients);

#endif
