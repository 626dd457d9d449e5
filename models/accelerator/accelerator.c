/* The accelerator's loop, and its answers to the cores. */
#include <stdlib.h>

#include "models/accelerator/parts.h"
#include "models/cache/protection.h"

static uint64_t run(struct agent *agent, uint64_t now)
{
    struct accelerator *unit = (struct accelerator *)agent;
    uint64_t next = now;
    while (next <= now && !unit->context->scheduler->stopped) {
        next = marker_step(unit, now);
        next = earlier(next, tracer_step(unit, now));
        next = earlier(next, relocation_step(unit, now));
    }
    return next;
}

static struct accelerator_queue make_queue(uint64_t capacity)
{
    return (struct accelerator_queue){.ring = must_allocate(capacity, sizeof(struct accelerator_item)),
                                      .capacity = capacity};
}

static struct request_slots make_slots(uint64_t count)
{
    return (struct request_slots){must_allocate(count, sizeof(uint64_t)), count};
}

void accelerator_init(struct accelerator *unit, struct context *context, struct caches *caches,
                      shoot_down_function shoot_down, void *cores)
{
    const struct accelerator_parameters *p = &context->parameters.accelerator;
    *unit = (struct accelerator){
        .agent.run = run,
        .context = context,
        .caches = caches,
        .shoot_down = shoot_down,
        .cores = cores,
        .arrivals = must_allocate(1 << ARRIVAL_BITS, sizeof(struct arrival)),
        .mark_queue = make_queue(p->mark_queue_entries),
        .trace_queue = make_queue(p->trace_queue_entries),
        .marker = make_slots(p->marker_requests),
        .tracer = make_slots(p->tracer_requests),
        .mover = make_slots(p->relocation_requests),
    };
    tlb_init(&unit->tlb, p->tlb_entries, context->parameters.tlb.page_bytes);
    servers_init(&unit->walkers, p->walkers, context->scheduler);
    occupancy_init(&unit->port, context->scheduler);
    context->scheduler->add(context->scheduler, &unit->agent, "accelerator");
}

void accelerator_release(struct accelerator *unit)
{
    free(unit->arrivals);
    free(unit->mark_queue.ring);
    free(unit->trace_queue.ring);
    free(unit->marker.free_cycles);
    free(unit->tracer.free_cycles);
    free(unit->mover.free_cycles);
    tlb_release(&unit->tlb);
    servers_release(&unit->walkers);
    occupancy_release(&unit->port);
}

uint64_t accelerator_heal(struct accelerator *unit, uint64_t reference, uint64_t slot, uint64_t colour, uint64_t *cycle)
{
    struct counters *counters = &unit->context->counters;
    *cycle += unit->context->parameters.accelerator.command_latency_cycles;
    uint64_t object = without_colour(reference);
    if (is_protected(unit->caches, object)) {
        bool was_moved;
        object = forwarded_address(unit, object, &was_moved, cycle);
        ++*(was_moved ? &counters->stale_faults : &counters->relocation_faults);
    } else {
        counters->nmt_faults++;
    }
    if (colour != unit->registers[ACCELERATOR_COLOUR])
        return object | colour;

    if ((reference ^ colour) & NMT_BIT && unit->registers[ACCELERATOR_MARKING] != MARKING_OFF) {
        unit->registers[ACCELERATOR_REPORTS]++;
        enqueue_for_marking(unit, object, *cycle);
        unit->context->scheduler->wake(&unit->agent, *cycle);
    }
    /* The core does not wait for the slot. */
    uint64_t posted = *cycle;
    if (slot && port_get(unit, slot) == reference)
        port_write(unit, slot, object | colour, &posted);
    return object | colour;
}
