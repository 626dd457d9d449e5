/* The command line of one subcommand. Options may stand before or after the operand, and `--` ends them. */
#ifndef SIM_CLI_OPTIONS_H
#define SIM_CLI_OPTIONS_H

#include <stdio.h>

#include "sim/cli/subcommand.h"

struct option {
    enum option_flag flag;
    const char *name;
    const char *argument; /* null if it takes none: its field then holds its name */
    size_t offset;        /* of its field in struct options; --set and --sbatch have lists instead */
    const char *help;
};

/* The subcommand's option after `previous`, or its first if that is null. Null after the last. */
const struct option *options_next(const struct subcommand *subcommand, const struct option *previous);

/* `words` follow the subcommand's name and end in null. Returns false after a message. Release `options` either way. */
bool options_parse(const struct subcommand *subcommand, char **words, struct options *options);
void options_release(struct options *options);

/* Each returns false after a message. `number` is left alone if `text` is null; -j is by default the processors. */
bool option_number(const char *name, const char *text, uint64_t least, uint64_t most, uint64_t *number);
bool option_jobs(const struct options *options, size_t most, size_t *jobs);

bool is_help_option(const char *word);
void options_print_help(FILE *stream, const struct subcommand *subcommand);

#endif
