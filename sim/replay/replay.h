/*
 * The host's side of a replay. It reads the plan, keeps the holds, checks each load and orders the threads, all in no
 * simulated time, and sends each strand to the guest's routine for the next event (models/isa/replay.h).
 *
 *   replay.c      lanes, and the threads that are dealt to them     holds.c   the objects that threads have in hand
 *   lane.c        computation, polls, waits and turns               tags.c    which object a reference names
 *   operations.c  a routine for each operation, and its result      census.c  the last walk of the heap
 */
#ifndef SIM_REPLAY_REPLAY_H
#define SIM_REPLAY_REPLAY_H

#include "models/core/processors.h"
#include "sim/config/keys/config.h"
#include "sim/replay/tags.h"
#include "sim/results/outcome.h"
#include "traces/plan/file.h"

struct replay;

/* `lanes` is at most the plan's streams. The outcome has its ledger. */
struct replay *replay_create(const struct trace_plan *plan, unsigned lanes, const struct config *config,
                             struct processors *processors, struct outcome *outcome);
/* Adds what the replay found to the outcome. */
void replay_destroy(struct replay *replay);

/* The observer's `replay` and `event_word`. */
uint64_t replay_continue(struct replay *replay, struct strand *strand, const struct instruction *instruction,
                         uint64_t limit_cycle);
uint64_t replay_fact(const struct replay *replay, uint64_t fact);

/* The strand has made a new object. A collector may copy that before the routine returns it, so it is tagged now. */
void replay_note_allocation(struct replay *replay, const struct strand *strand, uint64_t object);

/* Must come before anything but the guest reads its roots. */
void replay_publish_roots(struct replay *replay);

/* The caller tells them of every copy and free. */
struct tags *replay_tags(struct replay *replay);

#endif
