/* The collector's threads: a coordinator, and workers that sleep until it has a job for all of them. */
#ifndef WORKLOADS_SPACES_GANG_H
#define WORKLOADS_SPACES_GANG_H

#include "workloads/runtime/mutator.h"

/* `member` counts from 0, which is the coordinator. */
typedef void gang_job(uint64_t member);

/* `size` includes the coordinator. */
void gang_start(uint64_t size, thread_function *coordinator);

/* The coordinator and every worker run the job, with no safepoint. Returns when all have. */
void gang_run(gang_job *job, enum activity activity);

#endif
