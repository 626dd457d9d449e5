/* Prefetches through references that no root holds, while their objects move and die. */
#include "tests/support/guest/scenario.h"

enum {
    NAMES = 512,
    LIST_NODES = 256,
    ROUNDS = 8,
    WORDS = 20,
    CYCLE_CYCLES = 400000,
};

/* The collector does not know of these, so most name what is dead, freed or moved. */
static ref volatile names[NAMES];
static volatile bool is_over;

static void prefetch_the_names(ref *shared, uint64_t unused)
{
    (void)shared;
    (void)unused;
    for (uint64_t i = 0; !is_over; i++) {
        prefetch_slot(names[i % NAMES], i % 3 * 4);
        prefetch_word(names[i * 7 % NAMES], i % 5 * WORDS);
        safepoint_poll();
    }
}

SCENARIO(stale_prefetches_harm_no_collection)
{
    struct thread *prefetcher = thread_start(prefetch_the_names, NULL, 0);
    ref *list = root_push(NULL);
    for (uint64_t round = 0; round < ROUNDS; round++) {
        *list = NULL;
        for (uint64_t i = 0; i < LIST_NODES; i++) {
            push_node(list, WORDS, i);
            tagged(0, 3 * WORDS, i); /* garbage, so that pages are worth emptying */
        }
        /* Some collectors stop the world when they are asked, so those are only given time for cycles of their own. */
        if (scenario_argument(workload))
            sleep_until(clock_cycles() + CYCLE_CYCLES);
        else if (round % 2)
            collect_garbage();
        uint64_t left = LIST_NODES;
        for (ref node = *list; node; node = load_ref(node, 0)) {
            EXPECT(tag_of(node) == --left);
            names[(round * LIST_NODES + left) % NAMES] = node;
        }
        EXPECT(left == 0);
    }
    is_over = true;
    thread_join(prefetcher);
    return 0;
}
