/*
 * The cycles in which a shared resource is taken, one bit each.
 *
 * Agents run ahead of one another, so requests come out of time order. A single "busy until" would make an agent that
 * is behind wait for work in its future; here it gets whichever cycles are still free.
 */
#ifndef MODELS_OCCUPANCY_H
#define MODELS_OCCUPANCY_H

#include "models/context.h"

enum {
    WINDOW_CYCLES = 64
};

struct occupancy_window {
    uint64_t number; /* cycle / WINDOW_CYCLES */
    uint64_t taken;
};

/* A ring of windows, which grows so as never to forget one that is not wholly past. */
struct occupancy {
    struct occupancy_window *windows;
    uint64_t mask;
    const struct scheduler *scheduler;
};

void occupancy_init(struct occupancy *occupancy, const struct scheduler *scheduler);
void occupancy_release(struct occupancy *occupancy);
uint64_t occupancy_search(struct occupancy *occupancy, uint64_t cycle, uint64_t cycles);

/* The first free cycle from `cycle` on. It takes nothing. */
uint64_t occupancy_first_free(const struct occupancy *occupancy, uint64_t cycle);

/* Takes whichever cycles from `cycle` up to `end_cycle` are still free. */
void occupancy_block(struct occupancy *occupancy, uint64_t cycle, uint64_t end_cycle);

/* Takes the first `cycles` free cycles from `cycle` on. Returns the cycle after the last: cycle + cycles if idle. */
static inline uint64_t occupancy_reserve(struct occupancy *occupancy, uint64_t cycle, uint64_t cycles)
{
    uint64_t number = cycle / WINDOW_CYCLES;
    uint64_t first = cycle % WINDOW_CYCLES;
    struct occupancy_window *window = &occupancy->windows[number & occupancy->mask];
    if (first + cycles < WINDOW_CYCLES) {
        uint64_t wanted = ((UINT64_C(1) << cycles) - 1) << first;
        if (window->number < occupancy->scheduler->now / WINDOW_CYCLES)
            *window = (struct occupancy_window){number, 0};
        if (window->number == number && !(window->taken & wanted)) {
            window->taken |= wanted;
            return cycle + cycles;
        }
    }
    return occupancy_search(occupancy, cycle, cycles);
}

#endif
