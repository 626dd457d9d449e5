/* The routines that the host strings together to replay a trace. models/isa/replay.h describes each. */
#ifndef WORKLOADS_PROGRAMS_REPLAY_ROUTINES_H
#define WORKLOADS_PROGRAMS_REPLAY_ROUTINES_H

#include "models/isa/replay.h"
#include "workloads/runtime/mutator.h"

/* Safepoint. Lets the host run a part of the replay on this thread. `holds` are the top of its root stack. */
void replay_part(enum replay_part part, uint64_t lane, ref *holds);

#endif
