#include "sim/results/measures/histogram.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "models/support/allocation.h"

struct bin {
    uint64_t length, count;
};

static int compare_bins(const void *left, const void *right)
{
    const struct bin *a = left;
    const struct bin *b = right;
    return (a->length > b->length) - (a->length < b->length);
}

static struct bin *long_bin(struct histogram *histogram, uint64_t length)
{
    struct bin empty = {.length = length};
    struct bin **found = tfind(&empty, &histogram->long_counts, compare_bins);
    if (found)
        return *found;
    struct bin *bin = required(malloc(sizeof *bin));
    *bin = empty;
    required(tsearch(bin, &histogram->long_counts, compare_bins));
    return bin;
}

void histogram_add(struct histogram *histogram, uint64_t length)
{
    histogram->count++;
    histogram->total += length;
    if (length > histogram->max)
        histogram->max = length;
    if (length < HISTOGRAM_SHORT_LENGTHS)
        histogram->short_counts[length]++;
    else
        long_bin(histogram, length)->count++;
}

struct rank_search {
    uint64_t rank, seen, length;
};

/* Bins come in order of length. */
static void pass_bin(struct rank_search *search, const struct bin *bin)
{
    if (search->seen < search->rank)
        search->length = bin->length;
    search->seen += bin->count;
}

static void visit_node(const void *node, VISIT visit, void *search)
{
    if (visit == postorder || visit == leaf)
        pass_bin(search, *(const struct bin *const *)node);
}

uint64_t histogram_percentile(const struct histogram *histogram, unsigned thousandths)
{
    struct rank_search search = {.rank = (histogram->count * thousandths + 999) / 1000};
    for (uint64_t length = 0; length < HISTOGRAM_SHORT_LENGTHS; length++)
        pass_bin(&search, &(struct bin){length, histogram->short_counts[length]});
    twalk_r(histogram->long_counts, visit_node, &search);
    return search.length;
}

void histogram_clear(struct histogram *histogram)
{
    tdestroy(histogram->long_counts, free);
    memset(histogram, 0, sizeof *histogram);
}
