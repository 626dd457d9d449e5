/*
 * Where every strand cycle went, and the mutators' pauses.
 *
 * Each strand reports in its own time order, but strands run ahead of one another by up to a quantum. All strands
 * start idle at cycle 0, where the measured region begins unless ledger_begin_region moves it.
 */
#ifndef SIM_RESULTS_LEDGER_H
#define SIM_RESULTS_LEDGER_H

#include <stdbool.h>
#include <stdint.h>

#include "models/isa/probe.h"

struct ledger;

struct ledger *ledger_create(unsigned strand_count);
void ledger_destroy(struct ledger *ledger);

/* From `cycle` on the strand does `activity`. On a mutator, each unbroken run of pause activities is one pause. */
void ledger_set_activity(struct ledger *ledger, unsigned strand, uint64_t cycle, enum activity activity);
void ledger_set_mutator(struct ledger *ledger, unsigned strand, uint64_t cycle, bool is_mutator);

/* Forgets all that came before. */
void ledger_begin_region(struct ledger *ledger, uint64_t cycle);

/*
 * Closes the books at `cycle`, or at the latest cycle that any strand has reported if that is later, and returns the
 * region's length. Each strand's activities then sum to exactly that. Later reports are ignored.
 */
uint64_t ledger_end_region(struct ledger *ledger, uint64_t cycle);

#endif
