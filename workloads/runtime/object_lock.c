/*
 * Locks in heap objects, made of the rest of the mutator API alone, so that they work under any collector.
 *
 * An object may move, so nobody can sleep on its address. The first thread to wait picks a queue in C memory instead,
 * and writes its number into the lock word. Unlocking wakes the whole queue, which other locks may share.
 */
#include "workloads/runtime/mutator.h"

enum {
    FREE,
    HELD,
    FIRST_QUEUE, /* and up: held, with sleepers in that queue */
    QUEUES = 256,
};

static struct {
    _Alignas(64) volatile uint64_t wakes;
} queues[QUEUES];

static uint64_t queues_picked;

static volatile uint64_t *wakes_of(uint64_t state)
{
    if (state - FIRST_QUEUE >= QUEUES)
        report_corruption("an object's lock word was overwritten, or released when it was free");
    return &queues[state - FIRST_QUEUE].wakes;
}

static void await_release(const ref *root, size_t word)
{
    uint64_t state = load_word(*root, word);
    if (state == FREE)
        return;
    if (state == HELD) {
        state = FIRST_QUEUE + __atomic_fetch_add(&queues_picked, 1, __ATOMIC_SEQ_CST) % QUEUES;
        if (!cas_word(*root, word, HELD, state))
            return;
    }
    /* The holder frees the word and then counts a wake. Reading them in the other order cannot miss both. */
    volatile uint64_t *wakes = wakes_of(state);
    uint64_t seen = __atomic_load_n(wakes, __ATOMIC_ACQUIRE);
    if (load_word(*root, word) == state)
        thread_wait(wakes, seen);
}

void object_lock(const ref *root, size_t word)
{
    for (safepoint_poll(); !cas_word(*root, word, FREE, HELD); safepoint_poll())
        await_release(root, word);
}

void object_unlock(ref object, size_t word)
{
    if (cas_word(object, word, HELD, FREE))
        return;
    /* Once it names a queue, only the holder changes the word. */
    uint64_t state = load_word(object, word);
    volatile uint64_t *wakes = wakes_of(state);
    if (!cas_word(object, word, state, FREE))
        report_corruption("an object's lock word changed under its holder");
    __atomic_fetch_add(wakes, 1, __ATOMIC_SEQ_CST);
    thread_wake(wakes);
}
