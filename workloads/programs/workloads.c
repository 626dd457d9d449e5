/* The table from which the runtime takes the workload that the config names. */
#include "workloads/programs/list.h"
#include "workloads/runtime/program.h"

#define X(identifier, name, description) uint64_t run_##identifier(const struct workload *workload);
PROGRAMS(X)
#undef X

uint64_t (*const built_in_workloads[])(const struct workload *workload) = {
#define X(identifier, name, description) run_##identifier,
    PROGRAMS(X)
#undef X
};
