/*
 * The measured region in equal intervals, and what each GC unit and link did in it. When the region outgrows
 * MAX_INTERVALS, neighbours merge and the interval doubles. Cycles are the machine's, not counted from the region.
 */
#ifndef SIM_RESULTS_MEASURES_SERIES_H
#define SIM_RESULTS_MEASURES_SERIES_H

#include <jansson.h>
#include <stdint.h>

enum {
    MAX_INTERVALS = 200,
    SHORTEST_INTERVAL_CYCLES = 1024,
};

/* What the machine did from one cycle to another, and its state at the second. */
struct sample {
    uint64_t start_cycle, end_cycle;
    uint64_t traps, dram_bytes;
    uint64_t deepest_queue;      /* of any GC unit */
    const uint64_t *link_cycles; /* for which each link carried messages */
    uint64_t heap_used_bytes;
    uint64_t queue_depth; /* the deepest now */
};

struct unit_totals {
    uint64_t objects_marked, busy_cycles, deepest_queue;
};

struct series;

/* Of the `link_count` links, `routed_link_count` are on some route. The region begins at cycle 0. */
struct series *series_create(unsigned unit_count, unsigned link_count, unsigned routed_link_count);
void series_destroy(struct series *series);

/* Forgets all that came before. */
void series_begin_region(struct series *series, uint64_t cycle);

/* The first cycle after `cycle` at which an interval, or one of its `parts` equal parts, begins. */
uint64_t series_next_boundary(const struct series *series, uint64_t cycle, unsigned parts);

/* Samples follow one another. What was done belongs to the interval of the start; the machine then stood still. */
void series_add_sample(struct series *series, const struct sample *sample);
/* In any order. It lies in the region. */
void series_add_pause(struct series *series, uint64_t start_cycle, uint64_t end_cycle);
void series_add_unit(struct series *series, unsigned unit, struct unit_totals more);

/* The last sample has ended here. */
void series_end_region(struct series *series, uint64_t cycle);

/* Adds `series`, `gcu.units`, and the figures of queues and links. */
void series_report(const struct series *series, json_t *result);

/* A message counts as it arrives, so one that began to cross earlier could otherwise take a link beyond 1. */
double busiest_link_load(const uint64_t *link_cycles, unsigned link_count, uint64_t cycles);

#endif
