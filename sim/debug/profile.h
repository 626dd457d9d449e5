/*
 * Every strand cycle of the measured region, by the guest function that it was spent in. A cycle belongs to the
 * instruction that its strand last began to fetch, or to no function while the strand's activity is idle.
 */
#ifndef SIM_DEBUG_PROFILE_H
#define SIM_DEBUG_PROFILE_H

#include <stdio.h>

#include "models/core/strand.h"
#include "sim/debug/code/symbols.h"

struct profile *profile_create(struct symbols *symbols, unsigned strand_count);
void profile_destroy(struct profile *profile);

/* Each takes effect at the strand's own cycle. The first is called before each instruction. */
void profile_run(struct profile *profile, const struct strand *strand);
void profile_end_turn(struct profile *profile, const struct strand *strand);
void profile_set_idle(struct profile *profile, const struct strand *strand, bool is_idle);

/* With the ledger's cycles. */
void profile_begin_region(struct profile *profile, uint64_t cycle);
void profile_end_region(struct profile *profile, uint64_t cycle);

/* Once, after the region has ended. */
void profile_write(struct profile *profile, FILE *out);

#endif
