/*
 * The mutator API: all that a workload may know about the heap. The collector is chosen when the workload is
 * compiled, so its barriers inline.
 *
 * The one rule: a call marked "Safepoint" may move or free objects. After it, every `ref` in a C variable is dead and
 * must be read again from a root. Between safepoints refs may be held anywhere in the same thread. Threads pass refs
 * to each other only through the heap or thread_start. Compare refs with same_object; `==` is right only for NULL.
 *
 * Every single access is atomic. Under the default memory model, `sc`, it is also sequentially consistent; for `tso`
 * see store_load_fence. Indices are not checked.
 */
#ifndef WORKLOADS_RUNTIME_MUTATOR_H
#define WORKLOADS_RUNTIME_MUTATOR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct object *ref;

/* What a program is started with. It runs as the first of `threads` mutator threads and returns its checksum. */
struct workload {
    uint64_t threads;
    uint64_t scale_thousandths;
    uint64_t arrival_interval_cycles;
    uint64_t ballast_bytes;
};

/* Safepoint. Slots start null and scalars zero; scalar_bytes is rounded up to whole 8-byte words. */
static inline ref allocate(size_t references, size_t scalar_bytes);
/* Safepoint. The same, with a hint that the object will outlive many collections. */
static inline ref allocate_long_lived(size_t references, size_t scalar_bytes);

static inline size_t reference_count(ref object);
static inline size_t scalar_word_count(ref object);

static inline ref load_ref(ref object, size_t slot);
static inline void store_ref(ref object, size_t slot, ref value);
/* Stores `desired` if the slot holds the same object as `expected`, and says whether it did. */
static inline bool cas_ref(ref object, size_t slot, ref expected, ref desired);
static inline bool same_object(ref a, ref b);
/* The ranges may overlap. Each slot is copied atomically; the range is not. */
static inline void copy_refs(ref to, size_t to_slot, ref from, size_t from_slot, size_t count);

static inline uint64_t load_word(ref object, size_t index);
static inline void store_word(ref object, size_t index, uint64_t value);
static inline bool cas_word(ref object, size_t index, uint64_t expected, uint64_t desired);
/* Narrower scalars overlay the words, in the machine's byte order. `index` counts in units of the scalar's size. */
static inline uint32_t load_u32(ref object, size_t index);
static inline void store_u32(ref object, size_t index, uint32_t value);
static inline uint16_t load_u16(ref object, size_t index);
static inline void store_u16(ref object, size_t index, uint16_t value);
static inline uint8_t load_u8(ref object, size_t index);
static inline void store_u8(ref object, size_t index, uint8_t value);

/*
 * Hints that a slot or a word will soon be used: its line starts on its way to the L2. They run no barrier and cannot
 * fail, so the object may be null and the index beyond its end.
 */
static inline void prefetch_slot(ref object, size_t slot);
static inline void prefetch_word(ref object, size_t index);

/*
 * Under machine.core.memory_model: tso, a load may be served before other threads can see the thread's earlier stores.
 * This waits until they can. A program whose threads share data under locks, or by cas_ref and cas_word, needs none.
 */
static inline void store_load_fence(void);

enum {
    STATIC_SLOTS = 128,
    MAX_ROOTS = 1 << 20, /* of one thread; more is a guest fault */
};

/* An object with STATIC_SLOTS reference slots that is always live and that every thread can reach. */
static inline ref statics(void);

/* Roots form a stack in each thread. Its slots are adjacent, stay in place, and are read and written by that thread. */
static inline ref *root_push(ref value);
static inline void root_pop(size_t count);

/* Safepoint. A loop that may run long without another safepoint must call it, or collections wait for the loop. */
static inline void safepoint_poll(void);

/* Safepoint. Returns once collections that began after the call have reclaimed what was unreachable. */
void collect_garbage(void);

struct thread;
/* `shared` is the new thread's first root. */
typedef void thread_function(ref *shared, uint64_t argument);

/* Safepoint. Needs a free strand: at most workload.threads mutators may be started and not yet joined. */
struct thread *thread_start(thread_function *function, ref shared, uint64_t argument);
/* Safepoint. Every started thread is joined exactly once. */
void thread_join(struct thread *thread);

/* Words and locks that threads wait on live in C memory, outside the heap. Zero is a free lock. */
struct lock {
    volatile uint64_t word;
};

/* Safepoint. */
void lock_acquire(struct lock *lock);
void lock_release(struct lock *lock);
/* Safepoint. Sleeps while *word == seen. Whoever changes the word must then call thread_wake. */
void thread_wait(volatile uint64_t *word, uint64_t seen);
void thread_wake(volatile uint64_t *word);

/*
 * Safepoint. Takes the lock in a scalar word of the object in a root. The word starts as 0, and only these two calls
 * may change it. The lock is neither recursive nor fair.
 */
void object_lock(const ref *root, size_t word);
void object_unlock(ref object, size_t word);

/* Cycles since the run began, on one clock for all threads. A checksum must not depend on it. */
uint64_t clock_cycles(void);
/* Safepoint. Blocks until the clock reads at least `cycle`. */
void sleep_until(uint64_t cycle);
/* Adds a request that has just been answered to the result's `latency`, if the measured region is open. */
void report_latency(uint64_t cycles);

/* Results cover the time between these two calls; without them, from the start or to the end of the run. */
void measured_region_begin(void);
void measured_region_end(void);

/* Ends the run with status 1 and a `violation:` message: the program found something in the heap that it never put
 * there. */
_Noreturn void report_corruption(const char *message);

/* The definitions of the inline functions: by default, those for the simulated machine. */
#ifndef MUTATOR_INLINE_HEADER
#define MUTATOR_INLINE_HEADER "workloads/runtime/mutator_inline.h"
#endif
#include MUTATOR_INLINE_HEADER

#endif
