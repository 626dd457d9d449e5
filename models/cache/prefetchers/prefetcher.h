/*
 * A prefetcher guesses which lines a core will ask the L2 for next. Each core has its own.
 *
 * It is shown the core's data requests that miss the L2, and those that would have missed but for it. It knows a line
 * only by a position, and neighbouring lines have neighbouring positions. An object's line is shown twice: among the
 * lines of its object, and among the lines at the same offset of consecutive OIDs.
 *
 * It may guess anything. The L2 drops a guess that is in another page, is there already, or must not be fetched. A
 * prefetcher takes no cycles, and must depend on nothing but the config and the calls that it has had.
 */
#ifndef MODELS_CACHE_PREFETCHERS_PREFETCHER_H
#define MODELS_CACHE_PREFETCHERS_PREFETCHER_H

#include "models/context.h"

struct prefetcher {
    /* One core's state, which will be given to free. */
    void *(*create)(struct context *context);
    /* Writes at most MAX_PREFETCH_DEGREE guesses, each as a distance from `position`, and returns how many. */
    unsigned (*observe)(void *state, int64_t position, bool missed, int64_t *guesses);
};

#endif
