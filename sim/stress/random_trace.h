/*
 * Seeded random GarCoSim traces. The last line of each is a comment with the right answers:
 *
 *     % expected OBJECTS_ALLOCATED BYTES_ALLOCATED LIVE_OBJECTS LIVE_BYTES
 */
#ifndef SIM_STRESS_RANDOM_TRACE_H
#define SIM_STRESS_RANDOM_TRACE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#define RANDOM_TRACE_SUBCOMMAND "stress-trace"

struct trace_figures {
    uint64_t objects_allocated, bytes_allocated;
    uint64_t live_objects, live_bytes; /* at the end */
};

/* With a null stream, it only gives the figures. */
struct trace_figures random_trace_write(FILE *stream, uint64_t seed, unsigned threads, uint64_t lines);

/* Writes to standard output the trace that a command's SEED THREADS LINES ask for. False after a message. */
bool random_trace_print(const char *const *words, size_t count);

#endif
