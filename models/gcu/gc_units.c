/* Each unit's own loop. */
#include "models/gcu/gc_units.h"

#include <stdio.h>
#include <stdlib.h>

#include "models/gcu/marker.h"
#include "models/gcu/passes.h"

uint64_t *gc_unit_first_free_request(const struct gc_unit *unit)
{
    return earliest_of(unit->request_free_cycles, unit->all->context->parameters.gcu.requests_in_flight);
}

void gc_unit_note_busy(struct gc_unit *unit, enum device_work work, uint64_t start_cycle, uint64_t end_cycle)
{
    if (end_cycle > unit->busy_until_cycle) {
        start_cycle = later(start_cycle, unit->busy_until_cycle);
        unit->all->context->counters.gcu_busy_cycles += end_cycle - start_cycle;
        unit->usage.busy_cycles += end_cycle - start_cycle;
        unit->busy_until_cycle = end_cycle;
        struct observer *observer = unit->all->context->observer;
        if (observer->device_busy)
            observer->device_busy(observer, unit->index, work, start_cycle, end_cycle);
    }
}

struct gc_unit_usage gc_unit_take_usage(struct gc_unit *unit)
{
    struct gc_unit_usage usage = unit->usage;
    unit->usage = (struct gc_unit_usage){.deepest_queue = unit->mark_queue.count};
    return usage;
}

static const enum device_work work_of_pass[] = {
    [PASS_CLEAR] = WORK_CLEAR, [PASS_RESCAN] = WORK_RESCAN, [PASS_SWEEP] = WORK_SWEEP, [PASS_LIST] = WORK_LIST};

/* The queue comes before a pass, so that a rescan does not itself overflow it more than it must. */
static uint64_t run_unit(struct agent *agent, uint64_t now)
{
    struct gc_unit *unit = (struct gc_unit *)agent;
    struct context *context = unit->all->context;
    struct reference_queue *queue = &unit->mark_queue;
    while (!context->scheduler->stopped) {
        if (!queue->count && queue->overflowed && unit->pass == PASS_NONE)
            pass_start(unit, PASS_RESCAN);
        if (!queue->count && !pass_can_step(unit))
            break;
        uint64_t *request = gc_unit_first_free_request(unit);
        uint64_t start = later(later(now, *request), queue->count ? queue->ring[queue->head].arrival_cycle : 0);
        /* Marking does not run ahead: how full the queue gets depends on the order of arrivals and departures. */
        if (start >= now + (unit->all->translators.marking ? 1 : context->quantum_cycles))
            return start;
        enum device_work work = queue->count ? WORK_MARK : work_of_pass[unit->pass];
        *request = queue->count ? marker_take_next(unit, start) : pass_step(unit, start);
        gc_unit_note_busy(unit, work, start, *request);
    }
    return NEVER;
}

static void queue_init(struct reference_queue *queue, uint64_t capacity)
{
    *queue = (struct reference_queue){.ring = must_allocate(capacity, sizeof *queue->ring), .capacity = capacity};
}

void gc_units_init(struct gc_units *all, struct context *context, struct caches *caches)
{
    const struct gcu_parameters *p = &context->parameters.gcu;
    *all = (struct gc_units){
        .context = context,
        .memory = caches->memory,
        .dram = caches->dram,
        .caches = caches,
        .units = must_allocate(p->count, sizeof *all->units),
        .count = (unsigned)p->count,
    };
    for (unsigned i = 0; i < all->count; i++) {
        struct gc_unit *unit = &all->units[i];
        unit->agent.run = run_unit;
        unit->all = all;
        unit->index = i;
        queue_init(&unit->mark_queue, p->queue_entries);
        queue_init(&unit->large_queue, p->queue_entries);
        unit->request_free_cycles = must_allocate(p->requests_in_flight, sizeof *unit->request_free_cycles);
        unit->filter = must_allocate(p->filter_entries, sizeof *unit->filter);
        char name[32];
        snprintf(name, sizeof name, "gcu%u", i);
        context->scheduler->add(context->scheduler, &unit->agent, name);
    }
    translators_init(&all->translators, context, all->memory, all->dram, marker_shade_words, all);
    network_init(&all->network, context, marker_receive, all);
}

void gc_units_release(struct gc_units *all)
{
    for (unsigned i = 0; i < all->count; i++) {
        free(all->units[i].mark_queue.ring);
        free(all->units[i].large_queue.ring);
        free(all->units[i].request_free_cycles);
        free(all->units[i].filter);
    }
    free(all->units);
    translators_release(&all->translators);
    network_release(&all->network);
}
