/* Long-lived data beside any workload, to show how a collector's costs grow with the live heap: run_with_ballast. */
#ifndef WORKLOADS_PROGRAMS_BALLAST_H
#define WORKLOADS_PROGRAMS_BALLAST_H

#include "workloads/runtime/mutator.h"
#include "workloads/runtime/program.h"

#endif
