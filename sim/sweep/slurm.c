#include "sim/sweep/slurm.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "models/support/allocation.h"
#include "models/support/message.h"
#include "sim/sweep/folder.h"
#include "sim/sweep/progress.h"
#include "sim/sweep/stop_signals.h"

enum {
    MAX_ARRAY_TASKS = 1000, /* each task reads the list of all those in its array */
    FIRST_POLL_MILLISECONDS = 1000,
    LONGEST_POLL_MILLISECONDS = 30000,
    PATIENCE_MILLISECONDS = 15 * 60 * 1000, /* with a controller that does not answer: long enough for its restart */
    CATCH_UP_TRIES = 3,
};

struct campaign {
    const struct sweep *sweep;
    struct slurm_jobs *jobs;
    struct runs awaited;     /* live */
    struct runs unsubmitted; /* a view of the end of another list */
    struct slurm_request request;
    size_t array_tasks;
    size_t resume_at_live_count; /* after a full queue, nothing is submitted while more tasks than this are live */
    struct sweep_progress progress;
    sigset_t stop_signals;
    int stop_signal;
};

bool slurm_catch_up(struct slurm_jobs *jobs, bool may_be_stale)
{
    struct slurm_error error;
    enum slurm_update update = slurm_jobs_update(jobs, &error);
    for (unsigned tries = 1; update == SLURM_UNANSWERED && tries < CATCH_UP_TRIES; tries++) {
        sleep(1);
        update = slurm_jobs_update(jobs, &error);
    }
    if (jobs->killed_count)
        fprintf(stderr, "Killed since the last command: %zu (%s)\n", jobs->killed_count, jobs->killed_reason);
    if (update != SLURM_UNANSWERED)
        return update == SLURM_UPDATED;
    complain("%scannot tell whether the Slurm jobs of %s have ended: %s", may_be_stale ? "warning: " : "", jobs->folder,
             error.text);
    return may_be_stale || complain("try again; or, if you know that they have, delete %s/slurm", jobs->folder);
}

/* False if a signal has come. */
static bool pause_for(struct campaign *campaign, long milliseconds)
{
    struct timespec time = {milliseconds / 1000, milliseconds % 1000 * 1000000};
    int signal_number = campaign->stop_signal ? 0 : sigtimedwait(&campaign->stop_signals, NULL, &time);
    if (signal_number > 0)
        campaign->stop_signal = signal_number;
    return !campaign->stop_signal;
}

static void await(struct campaign *campaign, size_t run)
{
    campaign->awaited.numbers[campaign->awaited.count++] = run;
}

/* An array's limit holds only within it, so under -j each array waits for the one before. */
static unsigned long job_to_follow(const struct campaign *campaign)
{
    unsigned long newest = 0;
    for (size_t i = 0; campaign->request.max_running && i < campaign->awaited.count; i++) {
        unsigned long job =
            slurm_jobs_find(campaign->jobs, sweep_run_id(campaign->sweep, campaign->awaited.numbers[i]));
        newest = job > newest ? job : newest;
    }
    return newest;
}

/* Tries smaller arrays, until one fits twice in what is live; then waits for room. False if nothing is left to try. */
static bool give_way(struct campaign *campaign, size_t refused_count)
{
    size_t live_count = slurm_jobs_live_count(campaign->jobs);
    if (refused_count > 1 && refused_count > live_count / 2) {
        campaign->array_tasks = (refused_count + 1) / 2;
        return true;
    }
    if (!live_count || campaign->sweep->request.leaves_slurm_running)
        return false;
    if (campaign->resume_at_live_count == SIZE_MAX)
        fputs("Slurm takes no more jobs for now; the rest will be submitted as tasks end\n", stderr);
    campaign->resume_at_live_count = live_count - refused_count;
    return true;
}

static bool submit_array(struct campaign *campaign)
{
    struct runs *rest = &campaign->unsubmitted;
    struct runs runs = {rest->numbers, rest->count < campaign->array_tasks ? rest->count : campaign->array_tasks};
    campaign->request.after_job = job_to_follow(campaign);
    struct slurm_error error;
    enum slurm_answer answer = slurm_jobs_submit(campaign->jobs, campaign->sweep, runs, campaign->request, &error);
    if (answer == SLURM_ACCEPTED) {
        fprintf(stderr, "Submitted %zu as job %lu\n", runs.count,
                slurm_jobs_find(campaign->jobs, sweep_run_id(campaign->sweep, runs.numbers[0])));
        for (size_t i = 0; i < runs.count; i++)
            await(campaign, runs.numbers[i]);
        *rest = (struct runs){rest->numbers + runs.count, rest->count - runs.count};
        return true;
    }
    if (answer == SLURM_QUEUE_FULL && give_way(campaign, runs.count))
        return true;
    if (error.text[0])
        complain("%s", error.text);
    slurm_jobs_update(campaign->jobs, &error); /* to forget the array, unless Slurm has it after all */
    return complain("%zu not submitted, and %zu with Slurm; the same command submits the rest", rest->count,
                    campaign->awaited.count);
}

static bool submit_what_fits(struct campaign *campaign)
{
    while (campaign->unsubmitted.count && slurm_jobs_live_count(campaign->jobs) <= campaign->resume_at_live_count &&
           pause_for(campaign, 0))
        if (!submit_array(campaign))
            return false;
    return true;
}

static void report_ended(struct campaign *campaign)
{
    struct runs earlier = campaign->awaited;
    campaign->awaited.count = 0;
    for (size_t i = 0; i < earlier.count; i++) {
        if (slurm_jobs_find(campaign->jobs, sweep_run_id(campaign->sweep, earlier.numbers[i])))
            await(campaign, earlier.numbers[i]);
        else
            sweep_progress_report(&campaign->progress, earlier.numbers[i]);
    }
}

static bool wait_for_all(struct campaign *campaign)
{
    long interval = FIRST_POLL_MILLISECONDS;
    long unanswered = 0;
    fputs("Waiting; the jobs go on if this is interrupted\n", stderr);
    while ((campaign->awaited.count || campaign->unsubmitted.count) && pause_for(campaign, interval)) {
        struct slurm_error error;
        enum slurm_update update = slurm_jobs_update(campaign->jobs, &error);
        if (update == SLURM_UNWRITABLE)
            return false;
        if (update == SLURM_UNANSWERED && unanswered > PATIENCE_MILLISECONDS)
            return complain("%s\nThe jobs go on, and the same command waits for them again.", error.text);
        if (update == SLURM_UNANSWERED && !unanswered)
            complain("warning: still waiting, though %s", error.text);
        unanswered = update == SLURM_UNANSWERED ? unanswered + interval : 0;
        report_ended(campaign);
        if (!submit_what_fits(campaign))
            return false;
        interval += interval / 8;
        interval = interval < LONGEST_POLL_MILLISECONDS ? interval : LONGEST_POLL_MILLISECONDS;
    }
    return true;
}

/* In the name of a log, a backslash switches off the pattern that numbers it. */
static bool check_folder(const char *folder)
{
    char absolute[PATH_MAX];
    if (!realpath(folder, absolute))
        return complain("cannot find %s: %s", folder, strerror(errno));
    return !strchr(absolute, '\\') ||
           complain("Slurm cannot write logs under %s, which has a backslash; choose another --out", absolute);
}

static bool size_arrays(struct campaign *campaign)
{
    struct slurm_cluster *cluster = &campaign->jobs->cluster;
    struct slurm_error error;
    if (!cluster->name[0] && !slurm_describe_cluster(cluster, &error))
        return complain("%s", error.text);
    campaign->array_tasks = cluster->max_array_tasks < MAX_ARRAY_TASKS ? cluster->max_array_tasks : MAX_ARRAY_TASKS;
    return campaign->array_tasks || complain("the cluster %s allows no job arrays: its MaxArraySize is 0; run the "
                                             "sweep without --slurm, inside one job",
                                             cluster->name);
}

static void sort_runs(struct campaign *campaign, struct runs runs)
{
    for (size_t i = 0; i < runs.count; i++) {
        if (slurm_jobs_find(campaign->jobs, sweep_run_id(campaign->sweep, runs.numbers[i])))
            await(campaign, runs.numbers[i]);
        else
            campaign->unsubmitted.numbers[campaign->unsubmitted.count++] = runs.numbers[i];
    }
    if (campaign->awaited.count)
        fprintf(stderr, "Already with Slurm: %zu\n", campaign->awaited.count);
    size_t other_count = slurm_jobs_live_count(campaign->jobs) - campaign->awaited.count;
    if (other_count)
        fprintf(stderr, "With Slurm for another build, trace or sweep, and not waited for: %zu\n", other_count);
}

bool run_on_slurm(const struct sweep *sweep, struct slurm_jobs *jobs, struct runs runs, size_t max_running,
                  int *stop_signal)
{
    const struct sweep_request *asked = &sweep->request;
    size_t *numbers = required(calloc(2 * runs.count, sizeof *numbers));
    struct campaign campaign = {
        .sweep = sweep,
        .jobs = jobs,
        .awaited = {numbers, 0},
        .unsubmitted = {numbers + runs.count, 0},
        .request = {.max_running = max_running,
                    .options = asked->sbatch_options,
                    .option_count = asked->sbatch_option_count},
        .resume_at_live_count = SIZE_MAX,
        .progress = sweep_progress_begin(sweep, jobs->folder, runs.count),
        .stop_signals = heeded_stop_signals(),
    };
    sort_runs(&campaign, runs);
    sigset_t earlier;
    sigprocmask(SIG_BLOCK, &campaign.stop_signals, &earlier);
    bool is_sound = check_folder(jobs->folder) && size_arrays(&campaign) && submit_what_fits(&campaign) &&
                    (asked->leaves_slurm_running || wait_for_all(&campaign));
    pause_for(&campaign, 0);
    sigprocmask(SIG_SETMASK, &earlier, NULL);
    *stop_signal = campaign.stop_signal;
    free(numbers);
    return is_sound;
}
