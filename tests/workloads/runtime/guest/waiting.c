/* The clock, latencies and locks in objects. */
#include "tests/support/guest/scenario.h"

enum {
    NAP_CYCLES = 5000000,
    TURNS = 40,
};

enum {
    COUNT_WORD,
    LOCK_WORD,
};

static volatile uint64_t woke_cycle;

static void nap(ref *shared, uint64_t until_cycle)
{
    sleep_until(until_cycle);
    woke_cycle = clock_cycles();
    EXPECT(tag_of(*shared) == 7);
}

SCENARIO(a_sleeper_wakes_on_time_and_holds_up_no_collection)
{
    uint64_t until_cycle = clock_cycles() + NAP_CYCLES;
    struct thread *sleeper = thread_start(nap, tagged(0, 1, 7), until_cycle);
    collect_garbage();
    EXPECT(!woke_cycle && clock_cycles() < until_cycle);
    thread_join(sleeper);
    EXPECT(woke_cycle >= until_cycle && woke_cycle < until_cycle + 2000);

    uint64_t before = clock_cycles();
    sleep_until(0);
    EXPECT(clock_cycles() - before < 2000);
    return 0;
}

SCENARIO(reports_1_to_1000_in_the_region)
{
    report_latency(NAP_CYCLES);
    measured_region_begin();
    for (uint64_t i = 0; i < 1000; i++)
        report_latency(10 * (i * 7 % 1000 + 1));
    measured_region_end();
    report_latency(NAP_CYCLES);
    return 0;
}

static void count_under_lock(ref *counter, uint64_t turns)
{
    while (turns-- > 0) {
        object_lock(counter, LOCK_WORD);
        uint64_t count = load_word(*counter, COUNT_WORD);
        sleep_until(clock_cycles() + 100);
        store_word(*counter, COUNT_WORD, count + 1);
        object_unlock(*counter, LOCK_WORD);
    }
}

SCENARIO(a_lock_moves_while_threads_wait_for_it)
{
    struct thread *others[3];
    ref *counter = root_push(tagged(0, 2, 0));
    object_lock(counter, LOCK_WORD);
    for (size_t i = 0; i < 3; i++)
        others[i] = thread_start(count_under_lock, *counter, TURNS);
    sleep_until(clock_cycles() + 20000);
    ref before = *counter;
    collect_garbage();
    EXPECT(*counter != before && load_word(*counter, COUNT_WORD) == 0);
    object_unlock(*counter, LOCK_WORD);

    count_under_lock(counter, TURNS);
    for (size_t i = 0; i < 3; i++)
        thread_join(others[i]);
    EXPECT(load_word(*counter, COUNT_WORD) == 4 * TURNS && load_word(*counter, LOCK_WORD) == 0);
    return 0;
}

SCENARIO(unlocks_a_free_lock)
{
    object_unlock(tagged(0, 2, 0), LOCK_WORD);
    return 0;
}
