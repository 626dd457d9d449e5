/* Whether a trial's run was right. */
#ifndef SIM_STRESS_VERDICT_H
#define SIM_STRESS_VERDICT_H

#include "sim/stress/trial.h"

struct verdict {
    char *complaint; /* null if the run was right; the caller frees it */
    uint64_t young_collections, old_collections;
};

/* `status` is as from wait(). The texts are what the trial's command printed, and all that its reference did. */
struct verdict judge(const struct trial *trial, int status, const char *output, const char *errors,
                     const char *reference);

#endif
