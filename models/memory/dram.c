#include "models/memory/dram.h"

#include <stdlib.h>

#include "models/isa/object.h"
#include "models/memory/dram/controller.h"
#include "models/memory/dram/simple.h"

static uint64_t posted_cycles(const struct machine_parameters *machine)
{
    const struct dram_parameters *p = &machine->dram;
    uint64_t hz = machine->clock_hz;
    uint64_t unloaded_cycles = duration_cycles(p->controller_latency, hz) + duration_cycles(p->precharge, hz) +
                               duration_cycles(p->activate, hz) + duration_cycles(p->column, hz) +
                               duration_cycles(p->burst, hz);
    /* The simple model has no queue, and stands in for one with the time that a full one would take to empty. */
    uint64_t queue_ticks = p->model == DRAM_SIMPLE ? p->write_queue_entries * duration_ticks(p->burst, hz) : 0;
    /* An object line's write follows the read of its table entry. Neither is time spent in the queue. */
    return 2 * unloaded_cycles + machine->gcu.translator_latency_cycles + queue_ticks / CYCLE_TICKS;
}

void dram_init(struct dram *dram, struct context *context)
{
    const struct dram_parameters *p = &context->parameters.dram;
    *dram = (struct dram){.context = context, .posted_cycles = posted_cycles(&context->parameters)};
    if (p->model == DRAM_SIMPLE)
        dram->simple_channels = must_allocate(p->channels, sizeof *dram->simple_channels);
    else
        dram->controllers = must_allocate(p->channels, sizeof *dram->controllers);
    for (uint64_t i = 0; i < p->channels; i++) {
        if (dram->controllers)
            controller_init(&dram->controllers[i], context);
        else
            simple_channel_init(&dram->simple_channels[i], context);
    }
}

void dram_release(struct dram *dram)
{
    for (uint64_t i = 0; i < dram->context->parameters.dram.channels; i++) {
        if (dram->controllers)
            controller_release(&dram->controllers[i]);
        else
            simple_channel_release(&dram->simple_channels[i]);
    }
    free(dram->controllers);
    free(dram->simple_channels);
}

static inline uint64_t move_lines(struct dram *dram, uint64_t address, uint64_t bytes, uint64_t cycle, bool is_write)
{
    struct counters *counters = &dram->context->counters;
    uint64_t channels = dram->context->parameters.dram.channels;
    uint64_t done = cycle;
    for (uint64_t line = address / LINE_BYTES; line * LINE_BYTES < address + bytes; line++) {
        uint64_t channel = line % channels;
        if (!dram->controllers)
            done = later(done, simple_channel_move(&dram->simple_channels[channel], line / channels, cycle));
        else if (is_write)
            done = later(done, controller_write(&dram->controllers[channel], line / channels, cycle));
        else
            done = later(done, controller_read(&dram->controllers[channel], line / channels, cycle));
        ++*(is_write ? &counters->dram_writes : &counters->dram_reads);
    }
    return done;
}

uint64_t dram_read(struct dram *dram, uint64_t address, uint64_t bytes, uint64_t cycle)
{
    return move_lines(dram, address, bytes, cycle, false);
}

uint64_t dram_write(struct dram *dram, uint64_t address, uint64_t bytes, uint64_t cycle)
{
    return move_lines(dram, address, bytes, cycle, true);
}
