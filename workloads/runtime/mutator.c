/* The parts of the mutator API that are neither inline nor about starting threads. */
#include "workloads/runtime/mutator.h"

void thread_wait(volatile uint64_t *word, uint64_t seen)
{
    if (*word == seen) {
        activity_enter(ACTIVITY_BLOCKED);
        thread_sleep(word, seen);
        activity_leave();
    }
    safepoint_poll();
}

void thread_wake(volatile uint64_t *word)
{
    word_wake_all(word);
}

void lock_acquire(struct lock *lock)
{
    safepoint_poll();
    if (likely(word_cas(&lock->word, MUTEX_FREE, MUTEX_HELD) == MUTEX_FREE))
        return;
    activity_enter(ACTIVITY_BLOCKED);
    thread_block();
    while (!mutex_contend(&lock->word))
        word_wait(&lock->word, MUTEX_WANTED, 0);
    thread_unblock();
    activity_leave();
}

void lock_release(struct lock *lock)
{
    mutex_release(&lock->word);
}

uint64_t clock_cycles(void)
{
    return current_cycle();
}

void sleep_until(uint64_t cycle)
{
    if (current_cycle() < cycle) {
        volatile uint64_t never_woken = 0;
        activity_enter(ACTIVITY_BLOCKED);
        thread_block();
        for (uint64_t now; (now = current_cycle()) < cycle;)
            word_wait(&never_woken, 0, cycle - now);
        thread_unblock();
        activity_leave();
    }
    safepoint_poll();
}

void report_latency(uint64_t cycles)
{
    probe(PROBE_LATENCY, cycles, 0);
}

void measured_region_begin(void)
{
    probe(PROBE_REGION_BEGIN, 0, 0);
}

void measured_region_end(void)
{
    probe(PROBE_REGION_END, 0, 0);
}

void report_corruption(const char *message)
{
    host_fail(FAILURE_VIOLATION, message);
}
