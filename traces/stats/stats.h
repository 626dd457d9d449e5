/*
 * What a trace does, found on the host without simulating it. Time is in bytes allocated since the starting heap was
 * complete. An object is live while it can be reached from a root, a static, or an object that a later event names.
 */
#ifndef TRACES_STATS_STATS_H
#define TRACES_STATS_STATS_H

#include "traces/event.h"
#include "traces/io/log.h"

enum {
    STATS_CLASSES = 65,
    STATS_SAMPLES = 201,
};

struct amount {
    uint64_t objects, bytes;
};

struct trace_stats {
    uint64_t events, threads;
    uint64_t events_by_kind[EVENT_KINDS];
    uint64_t bytecodes, slots_copied, deepest_stack_frames; /* each 0 in a trace that does not tell of them */
    struct amount allocated;                                /* with the starting heap */
    struct amount starting, live_at_end;
    uint64_t reference_slots, largest_bytes;
    struct amount by_size[STATS_CLASSES];
    struct amount by_lifetime[STATS_CLASSES]; /* those that are born after the start and die before the end */
    struct amount survivors;                  /* those that are born after the start and do not */
    struct amount live[STATS_SAMPLES];        /* at evenly spaced times, from the start to the end */
};

/* Checks the trace as a replay would. Memory follows the live set. A null `format_name` means detect it. */
bool trace_stats_take(struct trace_stats *stats, struct trace_log *log, const char *format_name);

/* Class 0 is for 0, and class k for numbers from 2^(k-1) to 2^k - 1. */
static inline unsigned stats_class(uint64_t number)
{
    return number ? 64 - (unsigned)__builtin_clzll(number) : 0;
}

static inline uint64_t stats_class_floor(unsigned rank)
{
    return rank ? UINT64_C(1) << (rank - 1) : 0;
}

static inline uint64_t stats_sample_time(const struct trace_stats *stats, unsigned sample)
{
    unsigned __int128 whole = stats->allocated.bytes - stats->starting.bytes;
    return (uint64_t)(whole * sample / (STATS_SAMPLES - 1));
}

#endif
