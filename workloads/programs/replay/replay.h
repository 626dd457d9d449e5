/* The trace replayer: run_replay. */
#ifndef WORKLOADS_PROGRAMS_REPLAY_REPLAY_H
#define WORKLOADS_PROGRAMS_REPLAY_REPLAY_H

#include "workloads/runtime/mutator.h"
#include "workloads/runtime/program.h"

#endif
