#include "sim/cli/options.h"

#include <ctype.h>
#include <inttypes.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>

#include "models/support/allocation.h"
#include "models/support/message.h"
#include "sim/config/keys/lookup.h"

static const struct option table[] = {
    {OPTION_CONFIG, "--config", "FILE", offsetof(struct options, config_path), "read settings from a YAML file"},
    {OPTION_SET, "--set", "KEY=VALUE", 0, "set a key, over any file; may be repeated"},
    {OPTION_JSON, "--json", "FILE", offsetof(struct options, json_path),
     "write the whole result; - is standard output"},
    {OPTION_TIMELINE, "--timeline", "FILE", offsetof(struct options, timeline_path),
     "write a Chrome trace of the run, for Perfetto"},
    {OPTION_DEBUG, "--gdb", "PORT", offsetof(struct options, gdb_port),
     "wait for gdb-multiarch on 127.0.0.1; 0 is any free port"},
    {OPTION_DEBUG, "--log", "FILE", offsetof(struct options, log_path), "write each instruction and trap"},
    {OPTION_DEBUG, "--trap-log", "FILE", offsetof(struct options, trap_log_path), "write the traps alone"},
    {OPTION_DEBUG, "--vcd", "FILE", offsetof(struct options, vcd_path),
     "write waveforms of strands and GC unit queues"},
    {OPTION_DEBUG, "--cycles", "FROM:TO", offsetof(struct options, cycles),
     "limit the logs and waveforms to these cycles"},
    {OPTION_DEBUG, "--profile", "FILE", offsetof(struct options, profile_path),
     "write the cycles spent in each guest function"},
    {OPTION_DEBUG, "--save-image", "FILE", offsetof(struct options, image_path),
     "write the guest program, as an ELF file with symbols"},
    {OPTION_FORMAT, "--format", "NAME", offsetof(struct options, format), "the trace's format, in place of detection"},
    {OPTION_STRICT, "--strict", NULL, offsetof(struct options, strict),
     "refuse a flawed trace instead of repairing it"},
    {OPTION_OUTPUT, "-o", "FILE", offsetof(struct options, output_path), "the file to write"},
    {OPTION_FROM, "--from", "METHOD", offsetof(struct options, first_method),
     "begin when CLASS.METHOD is first entered, to skip start-up"},
    {OPTION_TO, "--to", "NAME", offsetof(struct options, output_format), "the format to write: mxt or garcosim"},
    {OPTION_OUT, "--out", "DIR", offsetof(struct options, out_folder), "the folder for the results"},
    {OPTION_JOBS, "-j", "N", offsetof(struct options, jobs),
     "runs at a time; by default one for each processor, or all that Slurm allows"},
    {OPTION_DRY_RUN, "--dry-run", NULL, offsetof(struct options, dry_run), "check and list the points, and run none"},
    {OPTION_SLURM, "--slurm", NULL, offsetof(struct options, slurm),
     "submit the runs to Slurm as job arrays, and wait"},
    {OPTION_SBATCH, "--sbatch", "OPTION", 0, "pass an option on, as in --sbatch=--time=1:00:00; may be repeated"},
    {OPTION_NO_WAIT, "--no-wait", NULL, offsetof(struct options, no_wait),
     "with --slurm, return once all is submitted"},
    {OPTION_COLLECT, "--collect", NULL, offsetof(struct options, collect),
     "only write the tables of the folder's sweep; needs no SWEEP.yaml"},
    {OPTION_STRESS, "--runs", "N", offsetof(struct options, runs),
     "how many runs, each with the next seed; by default 100"},
    {OPTION_STRESS, "--seed", "N", offsetof(struct options, first_seed), "the first seed; by default 1"},
    {OPTION_STRESS, "--programs", "LIST", offsetof(struct options, programs),
     "workloads and `traces`, with commas between; by default all"},
    {OPTION_STRESS, "-j", "N", offsetof(struct options, jobs), "runs at a time; by default one for each processor"},
    {OPTION_STRESS, "--dry-run", NULL, offsetof(struct options, dry_run), "list the runs' commands, and run none"},
    {OPTION_REFERENCE, "--reference", NULL, offsetof(struct options, reference),
     "describe every key instead, as Markdown tables"},
};

#define TABLE_END (table + sizeof table / sizeof table[0])

bool is_help_option(const char *word)
{
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

const struct option *options_next(const struct subcommand *subcommand, const struct option *previous)
{
    for (const struct option *option = previous ? previous + 1 : table; option < TABLE_END; option++)
        if (subcommand->options & option->flag)
            return option;
    return NULL;
}

void options_print_help(FILE *stream, const struct subcommand *subcommand)
{
    fprintf(stream, "Usage: mxsim %s %s%s\n  %s\n\nOptions:\n", subcommand->name, subcommand->operand,
            subcommand->options ? " [OPTION]..." : "", subcommand->summary);
    for (const struct option *option = table; option < TABLE_END; option++) {
        if (subcommand->options & option->flag)
            fprintf(stream, "  %s %-*s%s\n", option->name, 18 - (int)strlen(option->name),
                    option->argument ? option->argument : "", option->help);
    }
    fprintf(stream, "  %-19s%s\n\nExample:\n  %s\n", "-h, --help", "show this help", subcommand->example);
}

/* A short option may run into a number, as in -j4. */
static int name_length(const char *word)
{
    return word[1] != '-' && isdigit((unsigned char)word[2]) ? 2 : (int)strcspn(word, "=");
}

/* Abbreviations are not taken: a later option could change what one means. */
static const struct option *find_option(const struct subcommand *subcommand, const char *word)
{
    struct name name;
    snprintf(name.text, sizeof name.text, "%.*s", name_length(word), word);
    const char *nearest = NULL;
    for (const struct option *option = table; option < TABLE_END; option++) {
        if (!(subcommand->options & option->flag))
            continue;
        if (strcmp(option->name, name.text) == 0)
            return option;
        if (edit_distance(option->name, name.text) <= 2)
            nearest = option->name;
    }
    if (nearest)
        complain("%s has no option %s; did you mean %s?", subcommand->name, name.text, nearest);
    else
        complain("%s has no option %s; see 'mxsim %s --help'", subcommand->name, name.text, subcommand->name);
    return NULL;
}

static void append(const char ***list, size_t *count, const char *word)
{
    *list = reallocarray(*list, *count + 1, sizeof **list);
    if (!*list)
        host_out_of_memory();
    (*list)[(*count)++] = word;
}

static bool store(struct options *options, const struct option *option, const char *value)
{
    if (option->flag == OPTION_SET) {
        append(&options->settings, &options->setting_count, value);
        return true;
    }
    if (option->flag == OPTION_SBATCH) {
        append(&options->sbatch, &options->sbatch_count, value);
        return true;
    }
    const char **field = (const char **)((char *)options + option->offset);
    if (*field)
        return complain("%s is given twice; keep one", option->name);
    *field = value;
    return true;
}

/* Advances `word` past a value that is a word of its own. */
static bool take_option(const struct subcommand *subcommand, char ***word, struct options *options)
{
    const struct option *option = find_option(subcommand, **word);
    if (!option)
        return false;
    const char *value = **word + name_length(**word);
    if (!*value)
        value = NULL;
    if (!option->argument)
        return value ? complain("%s takes no value", option->name) : store(options, option, option->name);
    if (value)
        value += *value == '=';
    else if ((*word)[1] && (option->flag == OPTION_SBATCH || strncmp((*word)[1], "--", 2) != 0))
        value = *++*word;
    if (!value || !*value)
        return complain("%s needs a value: %s %s", option->name, option->name, option->argument);
    return store(options, option, value);
}

static bool take_operand(const struct subcommand *subcommand, const char *word, struct options *options)
{
    if (subcommand->options & OPTION_MANY_OPERANDS) {
        append(&options->operands, &options->operand_count, word);
        options->operand = options->operands[0];
        return true;
    }
    if (!options->operand) {
        options->operand = word;
        return true;
    }
    if (subcommand->options & OPTION_OUTPUT_OPERAND && !options->output_path) {
        options->output_path = word;
        return true;
    }
    if (strchr(word, '=') && (subcommand->options & OPTION_SET))
        return complain("unexpected '%s'; did you mean --set %s?", word, word);
    return complain("unexpected '%s' after '%s'; see 'mxsim %s --help'", word, options->operand, subcommand->name);
}

bool options_parse(const struct subcommand *subcommand, char **words, struct options *options)
{
    *options = (struct options){0};
    bool options_ended = false;
    for (char **word = words; *word; word++) {
        if (options_ended || (*word)[0] != '-' || (*word)[1] == '\0') {
            if (!take_operand(subcommand, *word, options))
                return false;
            if (subcommand->options & OPTION_COMMAND) {
                options->command = word;
                return true;
            }
        } else if (strcmp(*word, "--") == 0) {
            options_ended = true;
        } else if (is_help_option(*word)) {
            options->wants_help = true;
            return true;
        } else if (!take_option(subcommand, &word, options)) {
            return false;
        }
    }
    return options->operand || options->collect || subcommand->operand[0] == '[' ||
           complain("%s needs %s, as in: %s", subcommand->name, subcommand->operand, subcommand->example);
}

bool option_number(const char *name, const char *text, uint64_t least, uint64_t most, uint64_t *number)
{
    if (!text)
        return true;
    *number = strtoull(text, NULL, 10);
    return (!text[strspn(text, "0123456789")] && *number >= least && *number <= most) ||
           complain("%s takes a number from %" PRIu64 " to %" PRIu64 ", not '%s'", name, least, most, text);
}

bool option_jobs(const struct options *options, size_t most, size_t *jobs)
{
    cpu_set_t processors;
    uint64_t number = sched_getaffinity(0, sizeof processors, &processors) == 0 ? (uint64_t)CPU_COUNT(&processors) : 1;
    bool is_read = option_number("-j", options->jobs, 1, most, &number);
    *jobs = number;
    return is_read;
}

void options_release(struct options *options)
{
    free(options->settings);
    free(options->operands);
    free(options->sbatch);
}
