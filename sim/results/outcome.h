/* Everything that one simulation found. */
#ifndef SIM_RESULTS_OUTCOME_H
#define SIM_RESULTS_OUTCOME_H

#include "models/counters.h"
#include "sim/results/measures/ledger.h"
#include "sim/results/measures/series.h"
#include "sim/results/measures/trap_storms.h"

/* X(identifier, name in the result) */
#define RUN_STATUSES(X)               \
    X(OK, "ok")                       \
    X(OUT_OF_MEMORY, "out_of_memory") \
    X(VIOLATION, "violation")         \
    X(GUEST_FAULT, "guest_fault")     \
    X(GUEST_EXIT, "guest_exit")       \
    X(DEADLOCK, "deadlock")           \
    X(CYCLE_LIMIT, "cycle_limit")     \
    X(INTERRUPTED, "interrupted")

enum run_status {
#define X(identifier, name) RUN_##identifier,
    RUN_STATUSES(X)
#undef X
};

/* Counts that cover the measured region. */
struct tallies {
    struct counters hardware;
    uint64_t guest[GUEST_COUNTER_COUNT];
    uint64_t collections[COLLECTION_KINDS];       /* completed */
    uint64_t collection_cycles[COLLECTION_KINDS]; /* from beginning to end, summed over those */
    uint64_t objects_allocated, bytes_allocated;  /* by mutators, with headers */
};

/* One thread of a trace, in the measured region. It is busy unless it is paused, blocked or idle. */
struct thread_figures {
    uint64_t thread, lane;
    uint64_t events, bytecodes;
    uint64_t busy_cycles, paused_cycles, blocked_cycles;
};

/* What a replay found. Bytes are in the trace's own sizes. */
struct trace_figures {
    uint64_t objects_allocated, bytes_allocated;
    uint64_t live_objects, live_bytes;
    struct thread_figures *threads;
    size_t thread_count;
};

struct outcome {
    enum run_status status;
    char *failure; /* unless RUN_OK: a line that says what happened, then a line for each strand in use */
    uint64_t cycles;
    struct tallies tallies;
    uint64_t reports[REPORT_COUNT];
    struct trace_figures trace;
    struct ledger *ledger;        /* closed */
    struct histogram latencies;   /* of the requests answered in the measured region */
    struct histogram world_stops; /* the lengths of those that ended in the measured region */
    struct storms storms;
    struct series *series; /* may be null */
    uint64_t peak_heap_used_bytes, peak_metadata_bytes, peak_remembered_set_bytes;
    uint64_t live_bytes;            /* the most in the whole run, if the simulation was to measure it */
    uint64_t timeline_grain_cycles; /* the coarsest, if a timeline had to merge slices */

    /* Of the whole run, for the simulator's own speed and memory. */
    uint64_t total_instructions, memory_touched_bytes;
    double host_seconds;
};

void outcome_release(struct outcome *outcome);

const char *run_status_name(enum run_status status);

#endif
