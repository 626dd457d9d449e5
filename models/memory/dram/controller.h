/*
 * The controller of one channel in the detailed model. A read is booked on the channel at once. Nobody waits for a
 * write, so writes wait in a queue and are booked in batches, which spares the bus from turning round for each.
 */
#ifndef MODELS_MEMORY_DRAM_CONTROLLER_H
#define MODELS_MEMORY_DRAM_CONTROLLER_H

#include "models/memory/dram/channel.h"

struct waiting_write {
    uint64_t line;
    struct dram_place place;
    uint64_t arrival_tick;
    uint64_t entry_tick; /* later if the queue was full; NEVER once it is booked */
};

struct dram_controller {
    struct context *context;
    struct address_map map;
    struct dram_channel channel;
    uint64_t latency_ticks;

    struct waiting_write *writes; /* those not yet booked, oldest first */
    uint64_t write_count;
    uint64_t line_filter;     /* a bit for the hash of each one's line, which spares most searches */
    uint64_t last_entry_tick; /* the latest at which one entered */
    struct calendar holds;    /* a booked write keeps its entry until its column command */
};

void controller_init(struct dram_controller *controller, struct context *context);
void controller_release(struct dram_controller *controller);

/* Lines are numbered within the channel. A read returns when its data ends, and a write when it is in the queue. */
uint64_t controller_read(struct dram_controller *controller, uint64_t line, uint64_t cycle);
uint64_t controller_write(struct dram_controller *controller, uint64_t line, uint64_t cycle);

#endif
