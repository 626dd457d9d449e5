/* Builds a machine from a config and runs one program on it. SystemC cannot be reset: call once in a process. */
#ifndef SIM_MACHINE_SIMULATE_H
#define SIM_MACHINE_SIMULATE_H

#include <signal.h>
#include <stdio.h>

#include "sim/config/keys/config.h"
#include "sim/machine/watcher.h"
#include "sim/results/outcome.h"
#include "traces/plan/file.h"

/* A trace to replay. The guest runs one mutator thread for each lane, of which there are at most the plan's streams. */
struct event_source {
    const struct trace_plan *plan;
    unsigned lanes;
};

struct draft;

struct simulation {
    const struct config *config;
    const char *program_path;          /* a bare ELF program; if null, the guest image of the config's collector */
    const char *image_path;            /* if not null, that image with a workload of the user's own */
    const struct event_source *events; /* if not null, that image runs the replayer in place of the config's workload */
    bool measures_live_size;           /* under `none` only */
    bool defers_live_size;             /* until the measured region begins */
    FILE *timeline;                    /* if not null, gets a Chrome trace, unless the program cannot be loaded */

    const struct watcher *watcher; /* may be null */
    void *watcher_context;

    /* If not null, a signal handler may set it, and the run soon ends as RUN_INTERRUPTED. */
    const volatile sig_atomic_t *stop_signal;

    /* If not null, warnings of its keys that the program has no use for go to standard error before the run. */
    const struct draft *program_draft;

    /* If not null, called every million cycles or so. */
    void (*on_progress)(void *context, uint64_t cycle, uint64_t instructions);
    /* If not null, called before the guest prints; `ends_line` says whether the last byte will be a newline. */
    void (*on_output)(void *context, bool ends_line);
    void *progress_context; /* for both */
};

static inline bool simulation_is_interrupted(const struct simulation *simulation)
{
    return simulation->stop_signal && *simulation->stop_signal;
}

/* Returns false, after a message on standard error, if the program cannot be loaded. Otherwise fills `outcome`. */
bool simulate(const struct simulation *simulation, struct outcome *outcome);

#endif
