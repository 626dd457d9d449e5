/*
 * The cores, and the scheduling of their strands.
 *
 * A core issues one instruction a cycle. Strands take turns: a turn books its instructions on the pipeline back to
 * back, and the strand's own stalls then keep only that strand waiting. A turn ends at a miss or after a few cycles;
 * with a quantum of 1 it is one instruction, which is exact fine-grained multithreading. Strand n is on core n % cores.
 *
 * A core that is ahead keeps hitting on a line that another would have taken from it. So while the caches say that it
 * is competing for a line, it runs ahead by only a small part of the quantum.
 */
#ifndef MODELS_CORE_PROCESSORS_H
#define MODELS_CORE_PROCESSORS_H

#include "models/core/strand.h"

enum {
    WAIT_BUCKETS = 256
};

struct core {
    struct agent agent;
    struct processors *processors;
    struct l1 *l1i, *l1d;
    struct code code; /* a shallow copy, one load nearer */
    unsigned number;
    struct strand **started; /* its strands that have ever run */
    unsigned started_count;
    uint64_t issue_cycle; /* when the pipeline is next free */
    uint64_t turns;
    bool must_reschedule; /* one of its strands has started or stopped during this turn */
    uint64_t random_state;
};

/* Takes the place of strand_run, and must do the same to the machine. */
struct turn_runner {
    uint64_t (*run)(struct turn_runner *runner, struct strand *strand, uint64_t limit_cycle, bool yields);
};

struct processors {
    struct context *context;
    struct caches *caches;
    struct gc_units *gc_units;
    struct accelerator *accelerator;
    struct turn_runner *turn_runner;       /* null unless the run is being debugged */
    struct pending_stores *pending_stores; /* null under sc */
    const struct code *code;
    uint64_t entry;
    struct core *cores;
    struct strand **strands; /* by number; null until first started */
    unsigned strand_count;
    struct strand *waiters[WAIT_BUCKETS];
    struct barriers barriers[STRAND_BIT_PATTERNS];
};

/* Maps the stacks. */
void processors_init(struct processors *processors, struct context *context, struct caches *caches,
                     struct gc_units *gc_units, struct accelerator *accelerator);
/* `entry` is an instruction of `code`, which must last as long as strands run. */
void processors_load(struct processors *processors, const struct code *code, uint64_t entry);
void processors_release(struct processors *processors);

/* Starts a strand at the entry, on its own stack, with `argument` in %o0. False if it has not halted. */
bool processors_start(struct processors *processors, uint64_t number, uint64_t argument, uint64_t cycle);
void processors_halt(struct strand *strand);

/* A timeout of 0 is none. */
void processors_wait(struct strand *strand, uint64_t address, uint64_t timeout_cycles);
/* Wakes up to `count` strands that wait on the address, longest waiting first. Says whether there were any. */
bool processors_wake(struct processors *processors, uint64_t address, uint64_t count, uint64_t cycle);

/* The cost of a change of protection. Moves the sender's `*cycle` on. */
void processors_shoot_down(struct processors *processors, uint64_t *cycle);

/* The context's counters, with those that are kept core by core added in. */
struct counters processors_counters(const struct processors *processors);

/* Books the time since `start_cycle`, if any, as a stall in which other strands may run. */
static inline void strand_note_stall(struct strand *strand, uint64_t start_cycle)
{
    strand->context->counters.memory_stall_cycles += strand->cycle - start_cycle;
    strand->ends_turn |= strand->cycle != start_cycle;
}

/* Before an instruction that must follow all of the strand's stores. */
static inline void strand_drain_stores(struct strand *strand)
{
    if (strand->stores.pending || strand->stores.empty_cycle > strand->cycle)
        strand->context->counters.drain_cycles += store_buffer_drain(strand);
}

#endif
