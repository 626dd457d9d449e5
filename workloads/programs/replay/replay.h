/* The trace replayer. It is started like a workload, with one thread for each lane of models/isa/replay.h. */
#ifndef WORKLOADS_PROGRAMS_REPLAY_REPLAY_H
#define WORKLOADS_PROGRAMS_REPLAY_REPLAY_H

#include "workloads/runtime/mutator.h"

uint64_t run_replay(const struct workload *workload);

#endif
