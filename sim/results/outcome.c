#include "sim/results/outcome.h"

#include <stdlib.h>

void outcome_release(struct outcome *outcome)
{
    free(outcome->failure);
    free(outcome->trace.threads);
    outcome->trace.threads = NULL;
    ledger_destroy(outcome->ledger);
    histogram_clear(&outcome->latencies);
    histogram_clear(&outcome->world_stops);
    storms_release(&outcome->storms);
    series_destroy(outcome->series);
    outcome->series = NULL;
    outcome->failure = NULL;
    outcome->ledger = NULL;
}

const char *run_status_name(enum run_status status)
{
    static const char *const statuses[] = {
#define X(identifier, name) name,
        RUN_STATUSES(X)
#undef X
    };
    return statuses[status];
}
