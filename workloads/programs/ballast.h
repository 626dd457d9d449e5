/* Long-lived data beside any workload, to show how a collector's costs grow with the live heap. */
#ifndef WORKLOADS_PROGRAMS_BALLAST_H
#define WORKLOADS_PROGRAMS_BALLAST_H

#include "workloads/runtime/mutator.h"

/*
 * Safepoint. Runs the program and returns its checksum. Unless workload.ballast_bytes is 0, that much is first built
 * and collected, and checked afterwards. The measured region leaves both out; the program may narrow it further.
 */
uint64_t run_with_ballast(uint64_t (*program)(const struct workload *), const struct workload *workload);

#endif
