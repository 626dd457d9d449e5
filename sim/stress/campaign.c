#include "sim/stress/campaign.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "models/support/allocation.h"
#include "sim/stress/verdict.h"

enum {
    MAX_PROGRAMS = 64,
    REFERENCE_FILENO = 3,
    PROGRESS_RUNS = 100,
    /* sim.max_cycles cannot catch a loop in the simulator itself. */
    MAX_CPU_SECONDS = 300,
};

struct job {
    pid_t child; /* 0 if free */
    FILE *output, *errors, *reference;
    struct trial trial;
};

struct tally {
    uint64_t runs, failures, young_collections, old_collections;
    double cpu_seconds;
};

struct tallies {
    struct tally all, by_program[MAX_PROGRAMS];
    struct tally *by_recipe;
};

static void start(struct job *job)
{
    char command[MAX_COMMAND_BYTES] = "";
    /* The reference's failure shows in what it prints, so the status is the run's own. */
    command_append(command, "%s --json - && { { %s; } >&%d 2>&1; true; }", job->trial.command,
                   job->trial.reference_command, REFERENCE_FILENO);
    job->output = tmpfile();
    job->errors = tmpfile();
    job->reference = tmpfile();
    if (!job->output || !job->errors || !job->reference || (job->child = fork()) < 0)
        give_up("cannot start a run: %s", strerror(errno));
    if (job->child)
        return;
    setrlimit(RLIMIT_CPU, &(struct rlimit){MAX_CPU_SECONDS, MAX_CPU_SECONDS});
    dup2(fileno(job->output), STDOUT_FILENO);
    dup2(fileno(job->errors), STDERR_FILENO);
    dup2(fileno(job->reference), REFERENCE_FILENO);
    execl("/bin/sh", "sh", "-c", command, (char *)NULL);
    _exit(127);
}

static char *read_and_close(FILE *file)
{
    size_t bytes = (size_t)lseek(fileno(file), 0, SEEK_END);
    char *text = must_allocate(bytes + 1, 1);
    if (pread(fileno(file), text, bytes, 0) < 0)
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
static struct job *finish_one(struct job *jobs, size_t job_count, struct tallies *tallies)
{
    int status;
    struct rusage used;
    struct job *job = NULL;
    while (!job) { /* a shell that ends in `exec mxsim` leaves its own children to it */
        pid_t child = wait4(-1, &status, 0, &used);
        if (child < 0)
            give_up("cannot wait for a run: %s", strerror(errno));
        for (size_t i = 0; i < job_count; i++)
            job = jobs[i].child == child ? &jobs[i] : job;
    }
    job->child = 0;

    const struct trial *trial = &job->trial;
    char *output = read_and_close(job->output);
    char *errors = read_and_close(job->errors);
    char *reference = read_and_close(job->reference);
    struct verdict verdict = judge(trial, status, output, errors, reference);
    if (verdict.complaint)
        printf("FAILED seed %" PRIu64 ": %s\n%s\n", trial->seed, verdict.complaint, trial->command);
    fflush(stdout);
    count(&tallies->all, &verdict, &used);
    count(&tallies->by_recipe[trial->recipe], &verdict, &used);
    count(&tallies->by_program[trial->program], &verdict, &used);
    if (tallies->all.runs % PROGRESS_RUNS == 0)
        fprintf(stderr, "stress: %" PRIu64 " runs, %" PRIu64 " failed\n", tallies->all.runs, tallies->all.failures);
    free(verdict.complaint);
    free(output);
    free(errors);
    free(reference);
    return job;
}

static void print_row(const char *name, const struct tally *tally)
{
    if (tally->runs)
        printf("%-16s %8" PRIu64 " %8" PRIu64 " %10" PRIu64 " %10" PRIu64 " %8.1f\n", name, tally->runs,
               tally->failures, tally->young_collections, tally->old_collections, tally->cpu_seconds);
}

static void print_heading(const char *heading)
{
    printf("\n%-16s %8s %8s %10s %10s %8s\n", heading, "runs", "failures", "young", "old", "CPU s");
}

static void print_tallies(const struct choices *choices, const struct tallies *tallies)
{
    print_heading("program");
    for (size_t i = 0; program_name(i); i++)
        print_row(program_name(i), &tallies->by_program[i]);
    print_heading("collector");
    for (size_t i = 0; i < choices->recipe_count; i++)
        print_row(choices->recipes[i].collector->name, &tallies->by_recipe[i]);
    print_row("all", &tallies->all);
}

bool campaign_run(const struct campaign *campaign)
{
    struct job *jobs = must_allocate(campaign->jobs, sizeof *jobs);
    struct tallies tallies = {.by_recipe = must_allocate(campaign->choices.recipe_count, sizeof(struct tally))};
    for (uint64_t i = 0; i < campaign->runs; i++) {
        struct job *job = i < campaign->jobs ? &jobs[i] : finish_one(jobs, campaign->jobs, &tallies);
        trial_draw(&job->trial, &campaign->choices, campaign->first_seed + i);
        start(job);
    }
    while (tallies.all.runs < campaign->runs)
        finish_one(jobs, campaign->jobs, &tallies);
    print_tallies(&campaign->choices, &tallies);
    free(tallies.by_recipe);
    free(jobs);
    return tallies.all.failures == 0;
}

void campaign_list(const struct campaign *campaign)
{
    for (uint64_t i = 0; i < campaign->runs && !ferror(stdout); i++) {
        struct trial trial;
        trial_draw(&trial, &campaign->choices, campaign->first_seed + i);
        puts(trial.command);
    }
}
