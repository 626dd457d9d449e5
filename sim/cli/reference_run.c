#include "sim/cli/reference_run.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "models/context.h"
#include "models/support/message.h"
#include "sim/config/load.h"
#include "sim/disk_cache/live_size.h"
#include "sim/results/outcome.h"
#include "sim/support/progress_line.h"

#define CANNOT_MEASURE "cannot measure the live size for heap.size"

/* In memory that the child shares. */
struct measurement {
    bool has_ended;
    enum exit_status status;
    uint64_t live_bytes;
};

/* A trace gets one lane, and so the file's order: how many more there could be depends on the machine and the heap. */
static enum exit_status measure(const struct draft *draft, const struct trace_plan *plan, const char *image_path,
                                uint64_t *live_bytes)
{
    struct event_source events = {plan, 1};
    struct config config;
    config_make_reference(draft, plan ? KIND_REPLAY : KIND_RUN, &config);
    struct progress progress;
    struct simulation simulation = {
        .config = &config,
        .image_path = image_path,
        .events = plan ? &events : NULL,
        .measures_live_size = true,
        .defers_live_size = plan && plan->summary.has_start,
        .on_progress = progress_update,
        .progress_context = &progress,
    };
    struct outcome outcome;
    progress_begin(&progress, stderr);
    bool has_run = simulate(&simulation, &outcome);
    progress_end(&progress);
    if (!has_run || (plan && plan->log->has_failed))
        return STATUS_BAD_INPUT;
    if (outcome.status != RUN_OK) {
        complain(CANNOT_MEASURE ", because the run under `none` failed:\n%s", outcome.failure);
        return STATUS_SIMULATION_FAILED;
    }
    /* All of a starting heap must fit at once, garbage too. The table that holds it is no part of the trace. */
    *live_bytes = later(outcome.live_bytes, plan ? plan->summary.starting_bytes : 0);
    return STATUS_DONE;
}

static void measure_in_child(const struct draft *draft, const struct trace_plan *plan, const char *image_path,
                             struct measurement *shared)
{
    pid_t parent = getpid();
    pid_t child = fork();
    if (child < 0) {
        complain(CANNOT_MEASURE ": %s; give it in bytes", strerror(errno));
        return;
    }
    if (child == 0) {
        /* A batch system may kill the parent alone. */
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        if (getppid() == parent)
            shared->status = measure(draft, plan, image_path, &shared->live_bytes);
        shared->has_ended = true;
        _exit(0);
    }
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    if (!shared->has_ended)
        complain(CANNOT_MEASURE ": the run under `none`, which needs host memory for all that is allocated, was cut "
                                "short (%s); give it in bytes",
                 WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "out of memory");
}

static struct measurement measure_apart(const struct draft *draft, const struct trace_plan *plan,
                                        const char *image_path)
{
    struct measurement *shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED)
        host_out_of_memory();
    shared->status = STATUS_BAD_INPUT; /* stands if the child lacks host memory */
    measure_in_child(draft, plan, image_path, shared);
    struct measurement found = *shared;
    munmap(shared, sizeof *shared);
    return found;
}

static struct measurement find_or_measure(const struct draft *draft, struct planned_trace *trace)
{
    struct live_size_entry entry;
    if (live_size_find(trace, &entry))
        return (struct measurement){.status = STATUS_DONE, .live_bytes = entry.bytes};
    struct measurement found = measure_apart(draft, &trace->plan, NULL);
    live_size_end(trace, &entry, found.status == STATUS_DONE ? &found.live_bytes : NULL);
    return found;
}

enum exit_status resolve_heap_multiple(struct draft *draft, struct planned_trace *trace,
                                       const struct source_images *images, struct config *config)
{
    if (!draft->heap_multiple.thousandths)
        return STATUS_DONE;
    struct measurement found = {.status = STATUS_DONE, .live_bytes = draft->heap_multiple.live_bytes};
    if (!found.live_bytes)
        found =
            trace ? find_or_measure(draft, trace) : measure_apart(draft, NULL, source_image_path(&images->reference));
    if (found.status != STATUS_DONE)
        return found.status;
    enum run_kind kind = trace ? KIND_REPLAY : KIND_RUN;
    return config_set_live_size(draft, kind, found.live_bytes, config) ? STATUS_DONE : STATUS_BAD_INPUT;
}
