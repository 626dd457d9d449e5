/*
 * A channel of the simple model: banks that keep a row open, and a bus. Rows open in the order of the calls, a write
 * costs what a read does, and there are no other rules.
 */
#ifndef MODELS_MEMORY_DRAM_SIMPLE_H
#define MODELS_MEMORY_DRAM_SIMPLE_H

#include "models/memory/dram/address_map.h"
#include "models/occupancy.h"

struct simple_bank {
    uint64_t open_row; /* NEVER before the first access */
    struct occupancy occupancy;
};

struct simple_channel {
    struct context *context;
    struct address_map map;
    struct occupancy bus;
    struct simple_bank *banks;
    uint64_t controller_cycles, precharge_cycles, activate_cycles, column_cycles;
    uint64_t burst_ticks;
    uint64_t owed_ticks; /* a burst takes whole cycles, and leaves its fraction to the next */
};

void simple_channel_init(struct simple_channel *channel, struct context *context);
void simple_channel_release(struct simple_channel *channel);

/* Returns when the line, which is numbered within the channel, has moved. */
uint64_t simple_channel_move(struct simple_channel *channel, uint64_t line, uint64_t cycle);

#endif
