/*
 * Exact percentiles of any number of lengths, from a count of each distinct one. Lengths that sum to S have at most
 * sqrt(2 S) distinct values, which bounds the memory. A zeroed struct is an empty histogram.
 */
#ifndef SIM_RESULTS_MEASURES_HISTOGRAM_H
#define SIM_RESULTS_MEASURES_HISTOGRAM_H

#include <stdint.h>

enum {
    HISTOGRAM_SHORT_LENGTHS = 4096
};

struct histogram {
    uint64_t count, total, max;
    uint64_t short_counts[HISTOGRAM_SHORT_LENGTHS];
    void *long_counts; /* a tsearch tree */
};

void histogram_add(struct histogram *histogram, uint64_t length);

/* The least length that at least this share of all do not exceed (the nearest rank). The histogram is not empty. */
uint64_t histogram_percentile(const struct histogram *histogram, unsigned thousandths);

/* Frees its memory and leaves it empty. */
void histogram_clear(struct histogram *histogram);

#endif
