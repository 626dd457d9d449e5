#include "models/memory/dram/simple.h"

#include <stdlib.h>

void simple_channel_init(struct simple_channel *channel, struct context *context)
{
    const struct dram_parameters *p = &context->parameters.dram;
    uint64_t hz = context->parameters.clock_hz;
    *channel = (struct simple_channel){
        .context = context,
        .map = address_map_make(DRAM_HASHED, p->row_bytes, p->banks, 1),
        .banks = must_allocate(p->banks, sizeof *channel->banks),
        .controller_cycles = duration_cycles(p->controller_latency, hz),
        .precharge_cycles = duration_cycles(p->precharge, hz),
        .activate_cycles = duration_cycles(p->activate, hz),
        .column_cycles = duration_cycles(p->column, hz),
        .burst_ticks = duration_ticks(p->burst, hz),
    };
    occupancy_init(&channel->bus, context->scheduler);
    for (uint64_t i = 0; i < p->banks; i++) {
        channel->banks[i].open_row = NEVER;
        occupancy_init(&channel->banks[i].occupancy, context->scheduler);
    }
}

void simple_channel_release(struct simple_channel *channel)
{
    occupancy_release(&channel->bus);
    for (uint64_t i = 0; i <= channel->map.bank_mask; i++)
        occupancy_release(&channel->banks[i].occupancy);
    free(channel->banks);
}

uint64_t simple_channel_move(struct simple_channel *channel, uint64_t line, uint64_t cycle)
{
    struct dram_place place = place_of_line(&channel->map, line);
    struct simple_bank *bank = &channel->banks[place.bank];

    uint64_t opening_cycles = 0;
    if (bank->open_row == place.row) {
        channel->context->counters.dram_row_hits++;
    } else {
        channel->context->counters.dram_activates++;
        opening_cycles = channel->activate_cycles + (bank->open_row == NEVER ? 0 : channel->precharge_cycles);
    }
    bank->open_row = place.row;

    channel->owed_ticks += channel->burst_ticks;
    uint64_t burst_cycles = channel->owed_ticks / CYCLE_TICKS;
    channel->owed_ticks %= CYCLE_TICKS;

    cycle += channel->controller_cycles;
    cycle = occupancy_reserve(&bank->occupancy, cycle, opening_cycles + burst_cycles) - burst_cycles;
    return occupancy_reserve(&channel->bus, cycle + channel->column_cycles, burst_cycles);
}
