/* A subcommand is one file that defines a struct subcommand, and one line in SUBCOMMANDS. */
#ifndef SIM_CLI_SUBCOMMAND_H
#define SIM_CLI_SUBCOMMAND_H

#include "models/support/exit_status.h"
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum option_flag {
    OPTION_CONFIG = 1 << 0,
    OPTION_SET = 1 << 1,
    OPTION_JSON = 1 << 2,
    OPTION_FORMAT = 1 << 3,
    OPTION_REFERENCE = 1 << 4,
    OPTION_STRICT = 1 << 5,
    OPTION_OUTPUT = 1 << 6,
    OPTION_TO = 1 << 7,
    OPTION_COMMAND = 1 << 8,        /* the operand and all words after it are another program's command line */
    OPTION_OUTPUT_OPERAND = 1 << 9, /* a second operand stands for -o */
    OPTION_FROM = 1 << 10,
    OPTION_MANY_OPERANDS = 1 << 12,
    OPTION_DEBUG = 1 << 14, /* all those of docs/debugging.md */
    OPTION_OUT = 1 << 16,
    OPTION_JOBS = 1 << 17,
    OPTION_DRY_RUN = 1 << 18,
    OPTION_TIMELINE = 1 << 19,
    OPTION_SLURM = 1 << 20,
    OPTION_SBATCH = 1 << 21,
    OPTION_NO_WAIT = 1 << 22,
    OPTION_COLLECT = 1 << 23, /* with it the operand may be left out */
    OPTION_STRESS = 1 << 24,  /* all those of docs/stress.md but --set */
};

/* A parsed command line. What was not given is null. */
struct options {
    const char *operand;
    const char **operands; /* with OPTION_MANY_OPERANDS: all, the first included */
    size_t operand_count;
    const char *config_path;
    const char **settings;
    size_t setting_count;
    const char *json_path;
    const char *timeline_path;
    const char *gdb_port, *cycles, *log_path, *trap_log_path, *vcd_path, *profile_path, *image_path;
    const char *format;
    const char *reference;
    const char *strict;
    const char *output_path;
    const char *output_format;
    const char *first_method;
    char **command; /* ends with a null */
    const char *out_folder;
    const char *jobs;
    const char *dry_run;
    const char *slurm;
    const char **sbatch;
    size_t sbatch_count;
    const char *no_wait;
    const char *collect;
    const char *runs, *first_seed, *programs;
    bool wants_help;

    /* No option sets these. A sweep does, for each of its runs. */
    bool allows_unused_keys;
    uint64_t known_live_bytes;
    const struct source_images *known_images;
};

struct subcommand {
    const char *name;    /* one word, or a group's and its own */
    const char *operand; /* as the usage line shows it; in brackets if it may be left out */
    const char *summary; /* starts in lower case, and has no full stop */
    const char *example; /* a whole command */
    unsigned options;    /* the option_flags that it takes */
    bool is_internal;    /* mxsim runs it itself, so the list of commands leaves it out */
    enum exit_status (*main)(const struct options *options);
};

/* In the order of `mxsim --help`. */
#define SUBCOMMANDS(X) \
    X(run)             \
    X(replay)          \
    X(sweep)           \
    X(report)          \
    X(sweep_task)      \
    X(stress)          \
    X(stress_trace)    \
    X(record)          \
    X(exec)            \
    X(trace_stats)     \
    X(trace_convert)   \
    X(config)          \
    X(list)

#define X(name) extern const struct subcommand name##_subcommand;
SUBCOMMANDS(X)
#undef X

#endif
