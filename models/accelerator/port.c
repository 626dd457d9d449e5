/* The accelerator's way to memory: its TLB, then a port to the L2 that takes one request a cycle. */
#include <inttypes.h>

#include "models/accelerator/parts.h"
#include "models/cache/walk.h"

static bool is_usable(struct accelerator *unit, uint64_t address)
{
    if (address >= METADATA_BASE && address < ADDRESS_LIMIT && address % WORD_BYTES == 0)
        return true;
    /* Roots are in stacks and in the program's data. */
    if (address % WORD_BYTES == 0 && memory_is_writable(unit->caches->memory, address))
        return true;
    context_fail(unit->context, FAILURE_FAULT, "the accelerator was sent to the bad address 0x%" PRIx64, address);
    return false;
}

static struct arrival *arrival_of(const struct accelerator *unit, uint64_t key)
{
    return &unit->arrivals[key * HASH_MULTIPLIER >> (64 - ARRIVAL_BITS)];
}

void note_arrival(struct accelerator *unit, enum awaited what, uint64_t address, uint64_t cycle)
{
    *arrival_of(unit, address | what) = (struct arrival){address | what, cycle};
}

void await_arrival(const struct accelerator *unit, enum awaited what, uint64_t address, uint64_t *cycle)
{
    const struct arrival *arrival = arrival_of(unit, address | what);
    if (arrival->key == (address | what))
        *cycle = later(*cycle, arrival->cycle);
}

static void translate(struct accelerator *unit, uint64_t address, uint64_t *cycle)
{
    uint64_t page = address >> unit->tlb.page_shift << unit->tlb.page_shift;
    if (tlb_look_up(&unit->tlb, address).missed) {
        unit->context->counters.accelerator_tlb_misses++;
        *cycle = walk_page_table(unit->caches, &unit->walkers, address, *cycle).ready_cycle;
        note_arrival(unit, AWAITED_TRANSLATION, page, *cycle);
    }
    await_arrival(unit, AWAITED_TRANSLATION, page, cycle);
}

void port_request(struct accelerator *unit, uint64_t address, bool writes, uint64_t *cycle)
{
    if (!is_usable(unit, address))
        return;
    unit->context->counters.accelerator_requests++;
    translate(unit, address, cycle);
    *cycle = occupancy_reserve(&unit->port, *cycle, 1);
    bool hit = caches_device_request(unit->caches, address, writes, cycle);
    if (unit->context->parameters.lines_arrive)
        return; /* the L2 has made it wait */
    if (!hit)
        note_arrival(unit, AWAITED_LINE, line_of(address), *cycle);
    await_arrival(unit, AWAITED_LINE, line_of(address), cycle);
}

uint64_t port_get(struct accelerator *unit, uint64_t address)
{
    uint64_t value = 0;
    if (is_usable(unit, address))
        value = caches_device_get(unit->caches, address);
    return value;
}

void port_put(struct accelerator *unit, uint64_t address, uint64_t value)
{
    if (is_usable(unit, address))
        caches_device_put(unit->caches, address, value);
}

uint64_t port_read(struct accelerator *unit, uint64_t address, uint64_t *cycle)
{
    port_request(unit, address, false, cycle);
    return port_get(unit, address);
}

void port_write(struct accelerator *unit, uint64_t address, uint64_t value, uint64_t *cycle)
{
    port_request(unit, address, true, cycle);
    port_put(unit, address, value);
}

uint64_t *first_free_slot(const struct request_slots *slots)
{
    return earliest_of(slots->free_cycles, slots->count);
}

void note_busy(struct accelerator *unit, uint64_t start_cycle, uint64_t end_cycle)
{
    if (end_cycle > unit->busy_until_cycle) {
        start_cycle = later(start_cycle, unit->busy_until_cycle);
        unit->context->counters.accelerator_busy_cycles += end_cycle - start_cycle;
        unit->busy_until_cycle = end_cycle;
        struct observer *observer = unit->context->observer;
        if (observer->device_busy)
            observer->device_busy(observer, 0, WORK_ACCELERATOR, start_cycle, end_cycle);
    }
}
