/*
 * Trap storms: the read-barrier traps that mutators take between one flip and the next. A trap belongs to the last flip
 * that the host had seen when it began. That is the order of cause and effect, though a strand that is behind may then
 * have an earlier cycle than the flip.
 *
 * Zeroes are a record of no flips, whose measured region is open from cycle 0.
 */
#ifndef SIM_RESULTS_MEASURES_TRAP_STORMS_H
#define SIM_RESULTS_MEASURES_TRAP_STORMS_H

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

#include "models/isa/probe.h"
#include "sim/results/measures/mmu.h"

enum {
    /* By cycles since the flip: one band from 0, and one from each size of window. */
    STORM_BANDS = 1 + MMU_WINDOW_SIZES,
    LISTED_STORMS = 100,
};

struct trap_tally {
    uint64_t traps, cycles;
};

struct storm {
    enum flip kind;
    uint64_t flip_cycle;
    struct trap_tally tally;
};

struct storms {
    struct storm *all;
    size_t count, capacity;
    size_t flips_before_region; /* the last of those has the rest of its storm in the region */
    uint64_t begin_cycle, end_cycle;
    bool is_closed;
    struct trap_tally bands[FLIP_KINDS][STORM_BANDS];
};

struct trap_start {
    size_t flips_seen;
    uint64_t cycle;
};

void storms_flip(struct storms *storms, enum flip kind, uint64_t cycle);

static inline struct trap_start storms_start_trap(const struct storms *storms, uint64_t cycle)
{
    return (struct trap_start){storms->count, cycle};
}

/* It counts only if a flip came before it, and it began and ended in the measured region. */
void storms_end_trap(struct storms *storms, struct trap_start start, uint64_t cycle);

/* Forgets the traps so far. */
void storms_begin_region(struct storms *storms, uint64_t cycle);
/* Later flips and traps are ignored. */
void storms_end_region(struct storms *storms, uint64_t length_cycles);

/* The result's `trap_storms`, for the caller to own; null if no storm reached into the region, which has ended. */
json_t *storms_to_json(const struct storms *storms);

void storms_release(struct storms *storms);

#endif
