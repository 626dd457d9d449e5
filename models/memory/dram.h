/*
 * The timing of DRAM, which docs/dram.md describes. Consecutive lines go to consecutive channels. machine.dram.model
 * chooses what a channel is: dram/controller.h, or dram/simple.h.
 */
#ifndef MODELS_MEMORY_DRAM_H
#define MODELS_MEMORY_DRAM_H

#include "models/context.h"

struct dram {
    struct context *context;
    /* One of these has an element for each channel, and the other is null. */
    struct dram_controller *controllers;
    struct simple_channel *simple_channels;
    uint64_t posted_cycles;
};

void dram_init(struct dram *dram, struct context *context);
void dram_release(struct dram *dram);

/*
 * Each moves every line that the bytes touch, all asked for at `cycle`, and returns when the last has moved. A write
 * has moved once a read would find it, which in the detailed model is when it enters the write queue.
 */
uint64_t dram_read(struct dram *dram, uint64_t address, uint64_t bytes, uint64_t cycle);
uint64_t dram_write(struct dram *dram, uint64_t address, uint64_t bytes, uint64_t cycle);

/* When a writer may go on that asked at `cycle` for writes that end at `done`: at once, unless the queue is full. */
static inline uint64_t dram_posted(const struct dram *dram, uint64_t cycle, uint64_t done)
{
    return done > cycle + dram->posted_cycles ? done - dram->posted_cycles : cycle;
}

#endif
