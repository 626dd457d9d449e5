/* Reads the models' counters between activations, at the edges of the series' intervals, and feeds the series and any
 * timeline. It only looks. */
#ifndef SIM_MACHINE_SAMPLER_H
#define SIM_MACHINE_SAMPLER_H

#include "sim/results/measures/ledger.h"
#include "sim/results/measures/series.h"

struct machine;

/* Counts are as they stood at the last sample. */
struct sampler {
    uint64_t cycle, next_cycle;
    uint64_t traps, dram_bytes;
    bool has_ended;
    uint64_t *link_cycles; /* room for a sample's */
};

/* Gives the outcome its series and the machine any timeline, and listens to the ledger. */
void sampler_start(struct machine *machine);
void sampler_release(struct sampler *sampler);

/* Samples if that is due, and returns when it next will be. */
uint64_t sampler_poll(struct machine *machine, uint64_t now);

/* Each after the ledger has moved its own edge, to `cycle`. */
void sampler_begin_region(struct machine *machine, uint64_t cycle);
void sampler_end_region(struct machine *machine, uint64_t cycle);

#endif
