#include <errno.h>
#include <string.h>

#include "sim/cli/options.h"
#include "sim/config/names.h"

#define VERSION "0.1.0"

#define X(name) &name##_subcommand,
static const struct subcommand *const subcommands[] = {SUBCOMMANDS(X)};
#undef X

#define X(name) #name,
static const char *const subcommand_names[] = {SUBCOMMANDS(X) NULL};
#undef X

static void print_help(FILE *stream)
{
    fputs("mxsim is a cycle-approximate simulator of hardware-assisted garbage collection.\n\n"
          "Usage: mxsim COMMAND [ARGUMENT] [OPTION]...\n",
          stream);
    for (size_t i = 0; subcommand_names[i]; i++)
        fprintf(stream, "\n  %s %s\n      %s\n      $ %s\n", subcommands[i]->name, subcommands[i]->operand,
                subcommands[i]->summary, subcommands[i]->example);
    fputs("\n'mxsim COMMAND --help' lists a command's options, and 'mxsim --version' gives the version.\n"
          "Exit status: 0 done; 1 the simulation failed; 2 bad usage, input or output.\n",
          stream);
}

/* Null after a message. */
static const struct subcommand *find_subcommand(const char *name)
{
    uint64_t index = 0;
    if (find_choice(subcommand_names, name, &index))
        return subcommands[index];
    const char *nearest = nearest_choice(subcommand_names, name);
    if (edit_distance(name, nearest) <= 2)
        complain("unknown command '%s'; did you mean '%s'?", name, nearest);
    else
        complain("unknown command '%s'; see 'mxsim --help'", name);
    return NULL;
}

static enum exit_status start_subcommand(const char *name, char **words)
{
    const struct subcommand *subcommand = find_subcommand(name);
    if (!subcommand)
        return STATUS_BAD_INPUT;
    struct options options;
    enum exit_status status = STATUS_DONE;
    if (!options_parse(subcommand, words, &options))
        status = STATUS_BAD_INPUT;
    else if (options.wants_help)
        options_print_help(stdout, subcommand);
    else
        status = subcommand->main(&options);
    options_release(&options);
    return status;
}

static enum exit_status dispatch(int argc, char **argv)
{
    if (argc < 2) {
        print_help(stderr);
        return STATUS_BAD_INPUT;
    }
    if (strcmp(argv[1], "--version") == 0) {
        puts("mxsim " VERSION);
        return STATUS_DONE;
    }
    if (!is_help_option(argv[1]) && strcmp(argv[1], "help") != 0)
        return start_subcommand(argv[1], argv + 2);
    if (argc > 2)
        return start_subcommand(argv[2], (char *[]){"--help", NULL});
    print_help(stdout);
    return STATUS_DONE;
}

int main(int argc, char **argv)
{
    enum exit_status status = dispatch(argc, argv);
    errno = 0;
    if (fflush(stdout) != 0 || ferror(stdout)) {
        complain("cannot write to standard output: %s", errno ? strerror(errno) : "some of it is lost");
        return STATUS_BAD_INPUT;
    }
    return (int)status;
}
