/*
 * Atomics, waiting and a mutex. None of this is a safepoint: a handshake waits for a thread that sleeps here. Each
 * atomic, wait and wake empties the store buffer first, so none needs a fence beside it.
 */
#ifndef WORKLOADS_RUNTIME_SYNC_H
#define WORKLOADS_RUNTIME_SYNC_H

#include "workloads/runtime/fence.h"

#define OWN_LINE __attribute__((aligned(LINE_BYTES)))

/* Returns what was there. */
ALWAYS_INLINE uint64_t word_cas(volatile uint64_t *word, uint64_t expected, uint64_t desired)
{
    __asm__ volatile("casx [%1], %r2, %0" : "+r"(desired) : "r"(word), "rJ"(expected) : "memory");
    return desired;
}

/* These return the old value. */
static inline uint64_t word_add(volatile uint64_t *word, uint64_t amount)
{
    return __atomic_fetch_add(word, amount, __ATOMIC_SEQ_CST);
}

static inline uint64_t word_or(volatile uint64_t *word, uint64_t bits)
{
    return __atomic_fetch_or(word, bits, __ATOMIC_SEQ_CST);
}

static inline uint64_t word_clear(volatile uint64_t *word, uint64_t bits)
{
    return __atomic_fetch_and(word, ~bits, __ATOMIC_SEQ_CST);
}

/* Sleeps if *word == seen, until a wake or for `timeout_cycles` if that is not 0. */
ALWAYS_INLINE void word_wait(volatile uint64_t *word, uint64_t seen, uint64_t timeout_cycles)
{
    extended_order(OP3_STRAND, STRAND_WAIT, (uint64_t)word, timeout_cycles, seen);
}

ALWAYS_INLINE void word_wake_one(volatile uint64_t *word)
{
    extended_order(OP3_STRAND, STRAND_WAKE, (uint64_t)word, 1, 0);
}

ALWAYS_INLINE void word_wake_all(volatile uint64_t *word)
{
    extended_order(OP3_STRAND, STRAND_WAKE, (uint64_t)word, UINT64_MAX, 0);
}

/* Advances a count that threads wait on. */
static inline void word_signal(volatile uint64_t *word)
{
    word_add(word, 1);
    word_wake_all(word);
}

/* Counts down to zero, for which one thread waits. */
static inline void countdown_arrive(volatile uint64_t *remaining)
{
    if (word_add(remaining, (uint64_t)-1) == 1)
        word_wake_all(remaining);
}

static inline void countdown_await(volatile uint64_t *remaining)
{
    for (uint64_t seen; (seen = *remaining);)
        word_wait(remaining, seen, 0);
}

enum {
    MUTEX_FREE,
    MUTEX_HELD,
    MUTEX_WANTED, /* held, and a thread may be asleep on it */
};

struct mutex {
    volatile uint64_t word;
};

/* For a thread that found the mutex held. Returns true if it has it now; if not, it should wait on MUTEX_WANTED. */
static inline bool mutex_contend(volatile uint64_t *word)
{
    return __atomic_exchange_n(word, MUTEX_WANTED, __ATOMIC_SEQ_CST) == MUTEX_FREE;
}

ALWAYS_INLINE void mutex_release(volatile uint64_t *word)
{
    if (unlikely(word_cas(word, MUTEX_HELD, MUTEX_FREE) != MUTEX_HELD)) {
        *word = MUTEX_FREE;
        word_wake_one(word);
    }
}

ALWAYS_INLINE void mutex_lock(struct mutex *mutex)
{
    if (unlikely(word_cas(&mutex->word, MUTEX_FREE, MUTEX_HELD) != MUTEX_FREE))
        while (!mutex_contend(&mutex->word))
            word_wait(&mutex->word, MUTEX_WANTED, 0);
}

ALWAYS_INLINE void mutex_unlock(struct mutex *mutex)
{
    mutex_release(&mutex->word);
}

#endif
