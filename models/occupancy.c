#include "models/occupancy.h"

#include <stdlib.h>

enum {
    INITIAL_WINDOWS = 16
};

void occupancy_init(struct occupancy *occupancy, const struct scheduler *scheduler)
{
    occupancy->windows = must_allocate(INITIAL_WINDOWS, sizeof *occupancy->windows);
    occupancy->mask = INITIAL_WINDOWS - 1;
    occupancy->scheduler = scheduler;
}

void occupancy_release(struct occupancy *occupancy)
{
    free(occupancy->windows);
}

static void grow(struct occupancy *occupancy)
{
    uint64_t mask = 2 * occupancy->mask + 1;
    struct occupancy_window *windows = must_allocate(mask + 1, sizeof *windows);
    for (uint64_t i = 0; i <= occupancy->mask; i++)
        if (occupancy->windows[i].taken)
            windows[occupancy->windows[i].number & mask] = occupancy->windows[i];
    free(occupancy->windows);
    occupancy->windows = windows;
    occupancy->mask = mask;
}

static struct occupancy_window *find_window(struct occupancy *occupancy, uint64_t number)
{
    for (;; grow(occupancy)) {
        struct occupancy_window *window = &occupancy->windows[number & occupancy->mask];
        if (window->number == number)
            return window;
        if (!window->taken || window->number < occupancy->scheduler->now / WINDOW_CYCLES) {
            *window = (struct occupancy_window){number, 0};
            return window;
        }
    }
}

uint64_t occupancy_search(struct occupancy *occupancy, uint64_t cycle, uint64_t cycles)
{
    while (cycles) {
        struct occupancy_window *window = find_window(occupancy, cycle / WINDOW_CYCLES);
        uint64_t start = cycle - cycle % WINDOW_CYCLES;
        uint64_t free_cycles = ~window->taken & UINT64_MAX << (cycle - start);
        if (!free_cycles) {
            cycle = start + WINDOW_CYCLES;
            continue;
        }
        uint64_t first = (uint64_t)__builtin_ctzll(free_cycles);
        uint64_t beyond_run = ~(free_cycles >> first);
        uint64_t run = earlier(cycles, beyond_run ? (uint64_t)__builtin_ctzll(beyond_run) : WINDOW_CYCLES);
        window->taken |= UINT64_MAX >> (WINDOW_CYCLES - run) << first;
        cycles -= run;
        cycle = start + first + run;
    }
    return cycle;
}

uint64_t occupancy_first_free(const struct occupancy *occupancy, uint64_t cycle)
{
    for (;; cycle += WINDOW_CYCLES - cycle % WINDOW_CYCLES) {
        const struct occupancy_window *window = &occupancy->windows[cycle / WINDOW_CYCLES & occupancy->mask];
        uint64_t taken = window->number == cycle / WINDOW_CYCLES ? window->taken : 0;
        uint64_t free_cycles = ~taken >> cycle % WINDOW_CYCLES;
        if (free_cycles)
            return cycle + (uint64_t)__builtin_ctzll(free_cycles);
    }
}

void occupancy_block(struct occupancy *occupancy, uint64_t cycle, uint64_t end_cycle)
{
    for (uint64_t run; cycle < end_cycle; cycle += run) {
        uint64_t first = cycle % WINDOW_CYCLES;
        run = earlier(end_cycle - cycle, WINDOW_CYCLES - first);
        find_window(occupancy, cycle / WINDOW_CYCLES)->taken |= UINT64_MAX >> (WINDOW_CYCLES - run) << first;
    }
}
