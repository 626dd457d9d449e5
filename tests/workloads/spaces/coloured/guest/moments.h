/* Brings a scenario to a chosen moment of the Pauseless cycle, which lasts until the scenario's next safepoint. */
#ifndef TESTS_WORKLOADS_SPACES_COLOURED_GUEST_MOMENTS_H
#define TESTS_WORKLOADS_SPACES_COLOURED_GUEST_MOMENTS_H

#include "tests/workloads/spaces/software/guest/software.h"
#include "workloads/spaces/coloured/coloured.h"

enum {
    COUNT = 8,
    WORDS = 1000,
};

/* The scenario's argument, where it has a choice. */
enum moment {
    AFTER_THE_FLIP,
    AFTER_RELOCATION,
};

/* Safepoint. The thread has the new colour, and the marker waits for its second checkpoint. Returns the ticket. */
static inline uint64_t await_flip(void)
{
    uint64_t colour = current_thread->gc.colour;
    uint64_t ticket = request_cycle(COLLECTION_OLD);
    for (; current_thread->gc.colour == colour; compiler_barrier())
        safepoint_poll();
    return ticket;
}

/* Safepoint. The pages are protected, and the thread has not answered the checkpoint that heals its roots. */
static inline void await_protection(void)
{
    uint64_t ticket = request_cycle(COLLECTION_OLD);
    for (;;) {
        while (!current_thread->requests)
            EXPECT(!cycle_is_done(COLLECTION_OLD, ticket));
        if (threads_may_hold_stale_references)
            return;
        safepoint_poll();
    }
}

/* Safepoint. Returns two roots: an array whose slots all need healing, and the object in the first of them. */
static inline ref *push_unhealed_array(enum moment moment)
{
    ref *array = push_sparse_array(COUNT, WORDS);
    root_push(load_ref(*array, 0));
    if (moment == AFTER_THE_FLIP)
        await_flip();
    else
        run_cycle(COLLECTION_OLD);
    EXPECT(plain_load(array[0], 0) != array[1]);
    return array;
}

#endif
