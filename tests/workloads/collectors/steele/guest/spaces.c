/* What a whole cycle does to the spaces and to the threads. */
#include "tests/workloads/collectors/steele/guest/phases.h"

SETTING(heap_bytes, "heap.size");

/* The argument is how many cells of 32 bytes live. Each follows one that does not. */
SCENARIO(compacts_a_space)
{
    uint64_t count = scenario_argument(workload);
    uint64_t bottom = (uint64_t)tagged(1, 2, 0);
    ref *list = root_push(NULL);
    for (uint64_t i = 0; i < count; i++) {
        if (i)
            tagged(1, 2, 0);
        push_node(list, 2, i);
    }
    run_cycle(COLLECTION_OLD);
    expect_list(list, count);
    for (ref node = *list; node; node = load_ref(node, 0))
        EXPECT((uint64_t)node - bottom < count * 32);
    EXPECT((uint64_t)tagged(1, 2, 0) == bottom + count * 32);
    return 0;
}

/*
 * Three quarters of the heap die in one size and are then wanted in another. With an argument of 1, a cell that is
 * made too late to be moved holds up the first space's top, so that its garbage goes to the free list.
 */
SCENARIO(changes_cell_size)
{
    uint64_t bytes = heap_bytes.value / 4 * 3;
    ref *list = push_list(bytes / 816, 100);
    uint64_t highest = (uint64_t)*list;
    *list = NULL;
    if (scenario_argument(workload)) {
        uint64_t ticket = begin_relocation();
        await_heap_update();
        push_node(list, 100, 0);
        await_cycle(COLLECTION_OLD, ticket);
        EXPECT((uint64_t)*list > highest);
    }
    expect_list(push_list(bytes / 416, 50), bytes / 416);
    expect_list(list, scenario_argument(workload));
    return 0;
}

/* The argument is how many roots the thread has when it answers the handshake. */
SCENARIO(has_a_deep_stack)
{
    for (uint64_t i = 0; i < scenario_argument(workload); i++)
        root_push(tagged(0, 1, i));
    await_cycle(COLLECTION_OLD, begin_relocation());
    return 0;
}

static void spin_until_told(ref *unused, uint64_t also_unused)
{
    (void)unused;
    (void)also_unused;
    while (!load_ref(statics(), 0))
        safepoint_poll();
}

/* The spinner takes the semaphore again within a few cycles of giving it back, sooner than a sleeper can wake. */
SCENARIO(collects_beside_a_spinner)
{
    struct thread *spinner = thread_start(spin_until_told, NULL, 0);
    collect_garbage();
    store_ref(statics(), 0, statics());
    thread_join(spinner);
    return 0;
}
