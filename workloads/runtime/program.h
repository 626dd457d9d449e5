/* What workloads/programs gives the runtime to start. Each function returns the result's checksum. */
#ifndef WORKLOADS_RUNTIME_PROGRAM_H
#define WORKLOADS_RUNTIME_PROGRAM_H

#include <stdint.h>

struct workload;

/* In the order of the choices of workload.name. */
extern uint64_t (*const built_in_workloads[])(const struct workload *workload);

/*
 * Safepoint. Runs the program and returns its checksum. Unless workload.ballast_bytes is 0, that much is first built
 * and collected, and checked afterwards. The measured region leaves both out; the program may narrow it further.
 */
uint64_t run_with_ballast(uint64_t (*program)(const struct workload *), const struct workload *workload);

/* The trace replayer. It is started like a workload, with one thread for each lane of models/isa/replay.h. */
uint64_t run_replay(const struct workload *workload);

#endif
