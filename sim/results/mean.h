/* The figures of a sweep's point, from the results of its runs. */
#ifndef SIM_RESULTS_MEAN_H
#define SIM_RESULTS_MEAN_H

#include <jansson.h>

struct mean {
    json_t *result;    /* shaped like a result */
    json_t *intervals; /* likewise: half the width of each mean's 95% confidence interval. Empty for one run. */
};

/*
 * `runs` is an array of one or more, from folder_read_run. If one failed, the result has only its `status` and
 * `failure`: the figures of a failed run, or the mean of those that survived, would mislead. Otherwise it has the
 * fields that all the runs have: numbers as their mean, and the rest, with all of `config`, if they agree.
 */
struct mean mean_of_runs(const json_t *runs);
void mean_release(struct mean mean);

/* The factor of a two-sided 95% interval in Student's t distribution. */
double student_t_95(size_t degrees_of_freedom);

#endif
