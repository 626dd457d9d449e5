/* A job's debugging options, and the files and the socket that they need. A false return follows a message. */
#ifndef SIM_CLI_DEBUGGING_H
#define SIM_CLI_DEBUGGING_H

#include "models/support/output.h"
#include "sim/cli/subcommand.h"
#include "sim/debug/request.h"

struct debugging {
    const char *paths[DEBUG_FILES]; /* null unless wanted */
    bool wants_gdb, is_open;
    uint16_t gdb_port;
    struct output outputs[DEBUG_FILES];
    struct debug_request request;
};

/* The option that names each file. */
extern const char *const debugging_file_options[DEBUG_FILES];

/* Holds nothing that needs releasing. */
bool debugging_parse(struct debugging *debugging, const struct options *options);

/* Sets `is_open` if anything is wanted. After success, end with one of the next two; the second may follow the first.
 */
bool debugging_open(struct debugging *debugging);
bool debugging_commit(struct debugging *debugging);
void debugging_discard(struct debugging *debugging);

#endif
