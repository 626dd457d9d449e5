/* The stress campaign: runs seeded random trials, prints the command of each that fails, and ends with a tally. */
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/stress/trial.h"

enum {
    MAX_JOBS = 1024,
    MAX_TALLIES = 64,
    PROGRESS_RUNS = 100,
    /* sim.max_cycles cannot catch a loop in the simulator itself. */
    MAX_CPU_SECONDS = 300,
};

static const char usage[] =
    "usage: stress [-n RUNS] [-s FIRST_SEED] [-j JOBS] [-c COLLECTOR,...] [-p PROGRAM,...] [-l] [KEY=VALUE]...\n"
    "A program is a workload, or `traces`. -l lists the commands and runs none. Each KEY=VALUE is set in every run.";

struct options {
    struct campaign campaign;
    uint64_t runs, first_seed, jobs;
    bool only_lists;
};

struct job {
    pid_t child; /* 0 if free */
    FILE *output, *errors;
    struct trial trial;
};

struct tally {
    uint64_t runs, failures, young_collections, old_collections;
    double cpu_seconds;
};

typedef const char *namer(size_t index);

struct tallies {
    struct tally all, by_collector[MAX_TALLIES], by_program[MAX_TALLIES];
};

static uint64_t parse_number(const char *text, const char *what, uint64_t least, uint64_t most)
{
    char *end;
    uint64_t number = strtoull(text, &end, 10);
    if (*text < '0' || *text > '9' || *end || number < least || number > most)
        give_up("%s must be a whole number from %" PRIu64 " to %" PRIu64 ", not '%s'", what, least, most, text);
    return number;
}

static size_t index_of(namer *name_at, const char *name, size_t length)
{
    char known[MAX_COMMAND_BYTES] = "";
    for (size_t i = 0; i < MAX_TALLIES && name_at(i); i++) {
        if (strlen(name_at(i)) == length && strncmp(name_at(i), name, length) == 0)
            return i;
        append(known, " %s", name_at(i));
    }
    give_up("'%.*s' is not one of:%s", (int)length, name, known);
}

static const char *parse_names(const char *list, namer *name_at)
{
    for (const char *name = list; *(name += strspn(name, ", ")); name += strcspn(name, ", "))
        index_of(name_at, name, strcspn(name, ", "));
    return list;
}

static struct options parse_options(int argc, char **argv)
{
    struct options options = {{TEST_BUILD_FOLDER, "", "", NULL}, .runs = 100, .first_seed = 1, .jobs = 1};
    for (int option; (option = getopt(argc, argv, "n:s:j:c:p:l")) != -1;) {
        if (option == 'n')
            options.runs = parse_number(optarg, "the number of runs", 1, UNLIMITED / 2);
        else if (option == 's')
            options.first_seed = parse_number(optarg, "the first seed", 0, UNLIMITED / 2);
        else if (option == 'j')
            options.jobs = parse_number(optarg, "the number of jobs", 1, MAX_JOBS);
        else if (option == 'c')
            options.campaign.collectors = parse_names(optarg, collector_name);
        else if (option == 'p')
            options.campaign.programs = parse_names(optarg, program_name);
        else if (option == 'l')
            options.only_lists = true;
        else
            give_up("%s", usage);
    }
    options.campaign.settings = argv + optind;
    for (int i = optind; i < argc; i++)
        if (!strchr(argv[i], '=') || strchr(argv[i], '\''))
            give_up("'%s' is not KEY=VALUE\n%s", argv[i], usage);
    return options;
}

static void start(struct job *job)
{
    char command[MAX_COMMAND_BYTES] = "";
    append(command, "%s --json -", job->trial.command);
    job->output = tmpfile();
    job->errors = tmpfile();
    if (!job->output || !job->errors || (job->child = fork()) < 0)
        give_up("cannot start a run: %s", strerror(errno));
    if (job->child)
        return;
    setrlimit(RLIMIT_CPU, &(struct rlimit){MAX_CPU_SECONDS, MAX_CPU_SECONDS});
    dup2(fileno(job->output), STDOUT_FILENO);
    dup2(fileno(job->errors), STDERR_FILENO);
    execl("/bin/sh", "sh", "-c", command, (char *)NULL);
    _exit(127);
}

static char *read_and_close(FILE *file)
{
    size_t bytes = (size_t)lseek(fileno(file), 0, SEEK_END);
    char *text = calloc(bytes + 1, 1);
    if (!text || pread(fileno(file), text, bytes, 0) < 0)
        give_up("cannot read a run's output: %s", strerror(errno));
    fclose(file);
    return text;
}

static double seconds_in(struct timeval time)
{
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

static void count(struct tally *tally, const struct verdict *verdict, const struct rusage *used)
{
    tally->runs++;
    tally->failures += verdict->complaint != NULL;
    tally->young_collections += verdict->young_collections;
    tally->old_collections += verdict->old_collections;
    tally->cpu_seconds += seconds_in(used->ru_utime) + seconds_in(used->ru_stime);
}

/* Waits for any job to end, and returns it free. */
static struct job *finish_one(struct job *jobs, struct tallies *tallies)
{
    int status;
    struct rusage used;
    pid_t child = wait4(-1, &status, 0, &used);
    if (child < 0)
        give_up("cannot wait for a run: %s", strerror(errno));
    struct job *job = jobs;
    while (job->child != child)
        job++;
    job->child = 0;

    const struct trial *trial = &job->trial;
    char *output = read_and_close(job->output);
    char *errors = read_and_close(job->errors);
    struct verdict verdict = judge(trial, status, output, errors);
    if (verdict.complaint)
        printf("FAILED seed %" PRIu64 ": %s\n%s\n", trial->seed, verdict.complaint, trial->command);
    fflush(stdout);
    count(&tallies->all, &verdict, &used);
    count(&tallies->by_collector[index_of(collector_name, trial->collector, strlen(trial->collector))], &verdict,
          &used);
    count(&tallies->by_program[index_of(program_name, trial->program, strlen(trial->program))], &verdict, &used);
    if (tallies->all.runs % PROGRESS_RUNS == 0)
        fprintf(stderr, "stress: %" PRIu64 " runs, %" PRIu64 " failed\n", tallies->all.runs, tallies->all.failures);
    free(verdict.complaint);
    free(output);
    free(errors);
    return job;
}

static void print_row(const char *name, const struct tally *tally)
{
    printf("%-16s %8" PRIu64 " %8" PRIu64 " %10" PRIu64 " %10" PRIu64 " %8.1f\n", name, tally->runs, tally->failures,
           tally->young_collections, tally->old_collections, tally->cpu_seconds);
}

static void print_table(const char *heading, namer *name_at, const struct tally *tallies)
{
    printf("\n%-16s %8s %8s %10s %10s %8s\n", heading, "runs", "failures", "young", "old", "CPU s");
    for (size_t i = 0; name_at(i); i++)
        if (tallies[i].runs)
            print_row(name_at(i), &tallies[i]);
}

static bool run_campaign(const struct options *options, struct job *jobs)
{
    struct tallies tallies = {0};
    for (uint64_t i = 0; i < options->runs; i++) {
        struct job *job = i < options->jobs ? &jobs[i] : finish_one(jobs, &tallies);
        trial_draw(&job->trial, &options->campaign, options->first_seed + i);
        start(job);
    }
    while (tallies.all.runs < options->runs)
        finish_one(jobs, &tallies);
    print_table("program", program_name, tallies.by_program);
    print_table("collector", collector_name, tallies.by_collector);
    print_row("all", &tallies.all);
    return tallies.all.failures == 0;
}

int main(int argc, char **argv)
{
    static struct job jobs[MAX_JOBS];
    struct options options = parse_options(argc, argv);
    if (!options.only_lists)
        return run_campaign(&options, jobs) ? 0 : 1;
    for (uint64_t i = 0; i < options.runs; i++) {
        trial_draw(&jobs->trial, &options.campaign, options.first_seed + i);
        puts(jobs->trial.command);
    }
    return 0;
}
