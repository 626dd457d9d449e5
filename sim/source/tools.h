/* Runs the cross compiler's programs. What they print on standard error goes to the user. */
#ifndef SIM_SOURCE_TOOLS_H
#define SIM_SOURCE_TOOLS_H

#include <jansson.h>

#include "models/support/message.h"

#define TOOL(name) "sparc64-linux-gnu-" name

/* What the tools are run for, which the message of any failure gives. */
struct errand {
    struct place place;
    const char *key;    /* that names the source */
    const char *source; /* absolute */
    const char *collector;
};

/* Writes "PLACE: KEY: " and the message. Returns false. */
bool errand_refuse(const struct errand *errand, const char *pattern, ...) __attribute__((format(printf, 2, 3)));

/* A command is an array of its words. */
void command_add(json_t *command, const char *pattern, ...) __attribute__((format(printf, 2, 3)));

/* Each takes over its commands. On false or null, it has given a message. */

/* Standard output, with two NULs after it. The caller frees it. */
char *tool_output(const struct errand *errand, json_t *command);
bool tool_run(const struct errand *errand, json_t *command);
/* An array of commands, on as many cores as there are. The first runs alone, so that a header's error is told once. */
bool tools_run_all(const struct errand *errand, json_t *commands);

#endif
