/* How mutators ask the coordinator for collections, and wait for them. Cycles of each kind are numbered from 1. */
#ifndef WORKLOADS_SPACES_CYCLES_H
#define WORKLOADS_SPACES_CYCLES_H

#include "workloads/runtime/mutator.h"

struct cycles {
    volatile uint64_t wanted[COLLECTION_KINDS], begun[COLLECTION_KINDS], ended[COLLECTION_KINDS];
    volatile uint64_t requests; /* advances with each, for the coordinator to sleep on */
    volatile uint64_t thorough_kinds;
} OWN_LINE;

extern struct cycles cycles;
/* Advances whenever memory may have become free, and whenever a cycle ends. */
extern volatile uint64_t collector_progress;

/* Asks for a cycle that begins after this call. Returns its number, as a ticket. */
uint64_t request_cycle(enum collection kind);
/* Safepoint. */
void await_cycle(enum collection kind, uint64_t ticket);
/* Makes the next cycle of the kind free all that it can, whatever that costs. What that means is the collector's. */
void request_thoroughness(enum collection kind);
/* Counts toward collector.stress_bytes. */
void note_allocation(uint64_t bytes);
/* A TLAB no bigger than `bytes` that is also small enough for that count to keep up. */
uint64_t tlab_bytes_under_stress(uint64_t bytes, uint64_t mutators);

static inline bool cycle_is_done(enum collection kind, uint64_t ticket)
{
    return cycles.ended[kind] >= ticket;
}

static inline bool cycle_is_wanted(enum collection kind)
{
    return cycles.wanted[kind] > cycles.begun[kind];
}

static inline bool cycle_is_running(enum collection kind)
{
    return cycles.begun[kind] > cycles.ended[kind];
}

/* The coordinator's. cycle_begins returns whether the cycle is to be thorough. */
bool cycle_begins(enum collection kind);
void cycle_ends(enum collection kind);

#endif
