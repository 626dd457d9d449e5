#include <errno.h>
#include <signal.h>
#include <string.h>
#include <strings.h>

#include "models/support/message.h"
#include "sim/cli/options.h"
#include "sim/config/keys/lookup.h"
#include "sim/support/version.h"

#define X(name) &name##_subcommand,
static const struct subcommand *const subcommands[] = {SUBCOMMANDS(X) NULL};
#undef X

static bool is_in_group(const struct subcommand *subcommand, const char *group)
{
    return strncasecmp(subcommand->name, group, strlen(group)) == 0 && subcommand->name[strlen(group)] == ' ';
}

static bool is_group(const char *word)
{
    for (size_t i = 0; subcommands[i]; i++)
        if (is_in_group(subcommands[i], word))
            return true;
    return false;
}

/* A null `group` means all commands. */
static void print_help(FILE *stream, const char *group)
{
    if (!group)
        fputs("mxsim is a cycle-approximate simulator of hardware-assisted garbage collection.\n\n", stream);
    fputs("Usage: mxsim COMMAND [ARGUMENT] [OPTION]...\n", stream);
    for (const struct subcommand *const *each = subcommands; *each; each++)
        if (!(*each)->is_internal && (!group || is_in_group(*each, group)))
            fprintf(stream, "\n  %s %s\n      %s\n      $ %s\n", (*each)->name, (*each)->operand, (*each)->summary,
                    (*each)->example);
    fputs("\n'mxsim COMMAND --help' lists a command's options, and 'mxsim --version' gives the version.\n"
          "Exit status: 0 done; 1 the simulation failed; 2 bad usage, input or output.\n",
          stream);
}

/* Null after a message. */
static const struct subcommand *find_subcommand(const char *name)
{
    const char *names[sizeof subcommands / sizeof subcommands[0]] = {0};
    for (size_t i = 0; subcommands[i]; i++)
        names[i] = subcommands[i]->name;
    uint64_t index = 0;
    if (find_choice(names, name, &index))
        return subcommands[index];
    const char *nearest = nearest_choice(names, name);
    if (edit_distance(name, nearest) <= 2)
        complain("unknown command '%s'; did you mean '%s'?", name, nearest);
    else
        complain("unknown command '%s'; see 'mxsim --help'", name);
    return NULL;
}

/* `words` start with the command's name. */
static enum exit_status start_subcommand(char **words, bool wants_help)
{
    struct name name;
    if (!is_group(words[0])) {
        snprintf(name.text, sizeof name.text, "%s", words[0]);
    } else if (words[1] && !is_help_option(words[1])) {
        snprintf(name.text, sizeof name.text, "%s %s", words[0], words[1]);
        words++;
    } else {
        bool is_asked = wants_help || words[1];
        print_help(is_asked ? stdout : stderr, words[0]);
        return is_asked ? STATUS_DONE : STATUS_BAD_INPUT;
    }
    const struct subcommand *subcommand = find_subcommand(name.text);
    if (!subcommand)
        return STATUS_BAD_INPUT;
    struct options options = {0};
    enum exit_status status = STATUS_DONE;
    if (!wants_help && !options_parse(subcommand, words + 1, &options))
        status = STATUS_BAD_INPUT;
    else if (wants_help || options.wants_help)
        options_print_help(stdout, subcommand);
    else
        status = subcommand->main(&options);
    options_release(&options);
    return status;
}

static enum exit_status dispatch(int argc, char **argv)
{
    if (argc < 2) {
        print_help(stderr, NULL);
        return STATUS_BAD_INPUT;
    }
    if (strcmp(argv[1], "--version") == 0) {
        puts("mxsim " MXSIM_VERSION);
        return STATUS_DONE;
    }
    if (!is_help_option(argv[1]) && strcmp(argv[1], "help") != 0)
        return start_subcommand(argv + 1, false);
    if (argc > 2)
        return start_subcommand(argv + 2, true);
    print_help(stdout, NULL);
    return STATUS_DONE;
}

/* A write past `ulimit -f` then fails as on a full disk. Unlike SIG_IGN, this is not handed on to other programs. */
static void let_write_fail(int signal_number)
{
    (void)signal_number;
}

int main(int argc, char **argv)
{
    signal(SIGXFSZ, let_write_fail);
    enum exit_status status = dispatch(argc, argv);
    errno = 0;
    if (fflush(stdout) != 0 || ferror(stdout)) {
        complain("cannot write to standard output: %s", errno ? strerror(errno) : "some of it is lost");
        return STATUS_BAD_INPUT;
    }
    return (int)status;
}
