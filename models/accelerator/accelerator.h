/*
 * The tracing accelerator, after Maas, Asanović and Kubiatowicz: a device beside the L2, with a port and a TLB of its
 * own. A root reader, a marker and a tracer mark the heap (tracing.c). A relocation unit empties sparse pages
 * (relocation.c). It also answers the cores' read barriers, so that they never trap.
 *
 * It is coherent with the caches. Each call acts at once and moves `*cycle` on by what it costs.
 */
#ifndef MODELS_ACCELERATOR_ACCELERATOR_H
#define MODELS_ACCELERATOR_ACCELERATOR_H

#include "models/cache/caches.h"
#include "models/isa/relocation.h"

/* Interrupts the cores after a change of protection, and moves the sender's `*cycle` on. */
typedef void (*shoot_down_function)(void *cores, uint64_t *cycle);

/* An object to mark, or a run of slots to read. */
struct accelerator_item {
    uint64_t address, slots;
    uint64_t ready_cycle;
};

struct accelerator_queue {
    struct accelerator_item *ring;
    uint64_t head, count, capacity;
};

/* When each of a part's requests in flight ends. */
struct request_slots {
    uint64_t *free_cycles;
    uint64_t count;
};

/* Something that has been asked for, and when it arrives. */
struct arrival {
    uint64_t key, cycle;
};

enum {
    LIVE_COUNTERS = 16,
    ARRIVAL_BITS = 12,
};

struct accelerator {
    struct agent agent;
    struct context *context;
    struct caches *caches;
    shoot_down_function shoot_down;
    void *cores;
    uint64_t registers[ACCELERATOR_REGISTERS];
    struct tlb tlb;
    struct servers walkers;
    struct occupancy port;
    struct arrival *arrivals; /* a hash table; see parts.h */
    uint64_t busy_until_cycle;

    struct accelerator_queue mark_queue, trace_queue;
    uint64_t spilled; /* references on the stack at ACCELERATOR_SPILL_BASE */
    uint64_t spill_written_cycle;
    bool tracer_has_begun; /* on the first object in the trace queue */
    struct request_slots marker, tracer, mover;
    struct {
        uint64_t record, bytes;
    } live_counters[LIVE_COUNTERS];

    /* The relocation unit's place: an address in the page ACCELERATOR_NEXT_PAGE, or 0 before it has looked at that. */
    uint64_t scan, scan_end;
    uint64_t destination, destination_end;
    uint64_t relocation_cycle;
};

void accelerator_init(struct accelerator *unit, struct context *context, struct caches *caches,
                      shoot_down_function shoot_down, void *cores);
void accelerator_release(struct accelerator *unit);

uint64_t accelerator_read(struct accelerator *unit, uint64_t name, uint64_t *cycle);
void accelerator_write(struct accelerator *unit, uint64_t name, uint64_t value, uint64_t *cycle);

/*
 * A core's NMT, relocation or stale-reference fault. Returns the reference with its newest address and `colour`, and
 * heals the slot too, unless that is 0 or has changed, or the strand has not yet flipped to the unit's colour.
 */
uint64_t accelerator_heal(struct accelerator *unit, uint64_t reference, uint64_t slot, uint64_t colour,
                          uint64_t *cycle);

#endif
