/* Something that has been asked for and may not have arrived: a line of the L2, or a TLB's translation. */
#ifndef MODELS_CACHE_FLIGHT_H
#define MODELS_CACHE_FLIGHT_H

#include "models/context.h"

/* All zero for what has always been there. */
struct flight {
    uint64_t ready_cycle;
    uint32_t asked_cycles_before;   /* how long before ready_cycle it was first asked for */
    uint32_t started_cycles_before; /* and when it got its miss buffer or walker */
};

static inline struct flight flight_of(uint64_t asked_cycle, uint64_t start_cycle, uint64_t ready_cycle)
{
    return (struct flight){ready_cycle, (uint32_t)earlier(ready_cycle - asked_cycle, UINT32_MAX),
                           (uint32_t)earlier(ready_cycle - start_cycle, UINT32_MAX)};
}

/*
 * Moves `*cycle` on to the arrival, and says whether that was a wait. Requests come out of time order, and one that is
 * earlier than the first asker's would have made the fetch itself. So it takes the fetch over, and waits only as long
 * as that took: never for the other's lead too.
 */
static inline bool flight_await(struct flight *flight, uint64_t *cycle)
{
    if (*cycle >= flight->ready_cycle)
        return false;
    if (*cycle + flight->asked_cycles_before < flight->ready_cycle)
        *flight = flight_of(*cycle, *cycle, *cycle + flight->started_cycles_before);
    *cycle = flight->ready_cycle;
    return true;
}

static inline bool flight_is_possible(const struct flight *flight)
{
    return flight->started_cycles_before <= flight->asked_cycles_before &&
           flight->asked_cycles_before <= flight->ready_cycle;
}

#endif
