/* One simulation in progress: the hardware, its program, and the host's side of probes and host calls. */
#ifndef SIM_MACHINE_MACHINE_H
#define SIM_MACHINE_MACHINE_H

#include "sim/check/invariants.h"
#include "sim/check/live_size.h"
#include "sim/machine/copied_originals.h"
#include "sim/machine/hardware.h"
#include "sim/machine/heap_use.h"
#include "sim/machine/program.h"
#include "sim/machine/sampler.h"
#include "sim/machine/simulate.h"
#include "sim/replay/replay.h"
#include "sim/results/timeline/timeline.h"

enum {
    MAX_ACTIVITY_DEPTH = 15
};

struct activity_stack {
    uint8_t depth;
    uint8_t activities[MAX_ACTIVITY_DEPTH + 1]; /* ACTIVITY_IDLE at the bottom */

    /* The outermost trap or barrier slow path that a mutator is in, if slow_depth is not 0. */
    uint8_t slow_depth;
    bool is_storm_trap;
    struct trap_start slow_start;
};

struct machine {
    struct observer observer;
    const struct simulation *simulation;
    struct hardware hardware;
    struct program program;
    struct checker *checker; /* from when the guest first names roots, if checking or measuring the live size */
    struct live_size live_size;
    struct invariants invariants;
    struct activity_stack *activity_stacks;
    struct heap_use heap_use;
    struct sampler sampler;
    struct timeline *timeline;     /* null unless one was asked for */
    struct replay *replay;         /* null unless a trace is replayed */
    const struct watcher *watcher; /* null unless the simulation has one, and it has begun */
    void *watcher_state;
    uint64_t next_progress_cycle;

    struct outcome *outcome;
    struct tallies totals, at_region_begin; /* `hardware` is filled in only when a copy is taken */
    bool region_ended;
    uint64_t collection_begin_cycles[COLLECTION_KINDS];
    uint64_t phase, phase_begin_cycle; /* a guest counter, or NO_PHASE */
    uint64_t world_stop_cycle;         /* NEVER while it runs */
    uint64_t metadata_bytes[METADATA_KINDS];
    struct originals originals;
};

/* The running strand's time, or else the kernel's. */
uint64_t machine_cycle(const struct machine *machine);

static inline enum activity machine_activity(const struct machine *machine, const struct strand *strand)
{
    const struct activity_stack *stack = &machine->activity_stacks[strand->number];
    return (enum activity)stack->activities[stack->depth];
}

const char *machine_activity_name(const struct machine *machine, const struct strand *strand);

static inline bool machine_is_drawn(const struct machine *machine)
{
    return machine->timeline && !machine->sampler.has_ended;
}

/* probes.c */
void machine_probe(struct observer *observer, struct strand *strand, enum probe probe, uint64_t a, uint64_t b);
void machine_relocation_began(struct observer *observer, uint64_t cycle);
void machine_fault_healed(struct observer *observer, struct strand *strand, uint64_t start_cycle);

/* measured_region.c */
void machine_change_phase(struct machine *machine, uint64_t phase, uint64_t cycle);
void machine_change_world(struct machine *machine, bool stops, uint64_t cycle);
void machine_change_metadata(struct machine *machine, enum metadata kind, uint64_t bytes);
void machine_begin_region(struct machine *machine, const struct strand *strand);
void machine_end_region(struct machine *machine, uint64_t cycle);

/* host_calls.c */
void machine_host_call(struct observer *observer, struct strand *strand);
/* Copies guest memory as the cores see it. Returns false at an address that is not mapped. */
bool machine_read(const struct machine *machine, uint64_t address, void *to, size_t bytes);

/* failure.c: stops the run, and says what happened and what each strand was doing. */
void machine_fail(struct machine *machine, enum run_status status, const char *message);

#endif
