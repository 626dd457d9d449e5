/*
 * Hooks through which something outside the machine, such as a debugger, follows a run. A run without a watcher pays
 * only for a null test where each would be called, and none is called for an instruction or an access.
 */
#ifndef SIM_MACHINE_WATCHER_H
#define SIM_MACHINE_WATCHER_H

#include <stdint.h>

struct machine;
struct strand;

struct watcher {
    /* After the program is loaded and before any strand starts. Returns the state that the other hooks are given. */
    void *(*begin)(void *context, struct machine *machine);
    /* After the measured region has ended, while the machine still stands. */
    void (*end)(void *state);

    /* Between activations. Returns the cycle by which it must be called again, or NEVER. */
    uint64_t (*poll)(void *state, uint64_t now);
    void (*activity_changed)(void *state, const struct strand *strand);
    void (*region_began)(void *state, uint64_t cycle);
    void (*region_ended)(void *state, uint64_t cycle);
};

#endif
