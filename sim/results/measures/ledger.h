/*
 * Where every strand cycle went, and the mutators' pauses.
 *
 * Each strand reports in its own time order, but strands run ahead of one another by up to a quantum. All strands
 * start idle at cycle 0, where the measured region begins unless ledger_begin_region moves it.
 */
#ifndef SIM_RESULTS_MEASURES_LEDGER_H
#define SIM_RESULTS_MEASURES_LEDGER_H

#include <stdbool.h>
#include <stdint.h>

#include "models/isa/probe.h"
#include "sim/results/measures/histogram.h"
#include "sim/results/measures/mmu.h"

struct ledger;

struct ledger *ledger_create(unsigned strand_count);
void ledger_destroy(struct ledger *ledger);

/* Is told of cycles as they go into the books, also of those before the region. Either function may be null. */
typedef void ledger_entry(void *context, unsigned strand, enum activity activity, uint64_t start_cycle,
                          uint64_t end_cycle);
struct ledger_listener {
    void *context;
    ledger_entry *billed;
    ledger_entry *paused; /* a whole pause, with its kind */
};

void ledger_listen(struct ledger *ledger, struct ledger_listener listener);

/*
 * From `cycle` on the strand does `activity`. On a mutator, each unbroken run of pause activities is one pause; an
 * activity that lasts no cycles breaks nothing. A report from before the region's start takes effect at the start.
 */
void ledger_set_activity(struct ledger *ledger, unsigned strand, uint64_t cycle, enum activity activity);
void ledger_set_mutator(struct ledger *ledger, unsigned strand, uint64_t cycle, bool is_mutator);
bool ledger_is_mutator(const struct ledger *ledger, unsigned strand);
/* Adds to `totals` the strand's cycles in the region, up to `cycle`, that no earlier call has given. */
void ledger_take_strand_cycles(struct ledger *ledger, unsigned strand, uint64_t cycle, uint64_t totals[ACTIVITY_COUNT]);

/*
 * Forgets all that came before, and opens the books again if they were closed. The region starts at `cycle`, or at the
 * latest cycle that any strand has reported if that is later.
 */
void ledger_begin_region(struct ledger *ledger, uint64_t cycle);
uint64_t ledger_region_start(const struct ledger *ledger);

/*
 * Closes the books at `cycle`, or at the latest cycle that any strand has reported if that is later, and returns the
 * region's length. Each strand's activities then sum to exactly that. Later reports add nothing, and a second call
 * returns the same length.
 */
uint64_t ledger_end_region(struct ledger *ledger, uint64_t cycle);

struct ledger_totals {
    unsigned strand_count;
    uint64_t activity_cycles[ACTIVITY_COUNT]; /* summed over strands */

    struct histogram pauses;
    struct histogram pauses_by_kind[ACTIVITY_COUNT]; /* a pause's kind is the activity that took most of it */

    /* Mutator threads that lived for a cycle or more of the region, and their lives within it. The sum leaves out idle
     * time. */
    uint64_t threads, thread_cycles, longest_thread_cycles;
    /* In any window of one thread's life; meaningful for sizes up to longest_thread_cycles. */
    uint64_t most_paused_cycles[MMU_WINDOW_SIZES];
};

/* Complete once the region has ended. The ledger owns them. */
const struct ledger_totals *ledger_totals(const struct ledger *ledger);

/* As in a result. */
extern const char *const activity_names[ACTIVITY_COUNT];

bool activity_is_pause(enum activity activity);

#endif
