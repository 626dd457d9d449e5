/*
 * The timing of DRAM: channels of banks that keep a row open. Consecutive lines go to consecutive channels, and then
 * along a row. Requests are served as they come; refresh and bus turnaround are not modelled.
 */
#ifndef MODELS_MEMORY_DRAM_H
#define MODELS_MEMORY_DRAM_H

#include "models/occupancy.h"

struct dram_bank {
    uint64_t open_row; /* NEVER before the first access */
    struct occupancy occupancy;
};

struct dram {
    struct context *context;
    struct occupancy *buses; /* one for each channel */
    struct dram_bank *banks;
    unsigned row_shift, bank_shift;
    uint64_t posted_cycles;
};

void dram_init(struct dram *dram, struct context *context);
void dram_release(struct dram *dram);

/* Each moves every line that the bytes touch, all asked for at `cycle`, and returns when the last has moved. */
uint64_t dram_read(struct dram *dram, uint64_t address, uint64_t bytes, uint64_t cycle);
uint64_t dram_write(struct dram *dram, uint64_t address, uint64_t bytes, uint64_t cycle);

/* When a writer may go on that asked at `cycle` for writes that end at `done`: at once, unless the queue is full. */
static inline uint64_t dram_posted(const struct dram *dram, uint64_t cycle, uint64_t done)
{
    return done > cycle + dram->posted_cycles ? done - dram->posted_cycles : cycle;
}

#endif
