/*
 * The mutator API over malloc and POSIX threads: the reference that the simulated machine's checksums are held against.
 * Nothing moves, and nothing is freed before the program ends.
 *
 * It also enforces the rule on safepoints, which a real collector would catch only by luck. A `ref` is an object's
 * address under a stamp. Every safepoint gives the thread a new stamp and puts it on the thread's roots, so a ref kept
 * anywhere else is recognised at its next use. Misuse of the API ends the program with HOST_MISUSE_STATUS.
 *
 * This is the MUTATOR_INLINE_HEADER: include workloads/runtime/mutator.h to get it.
 */
#ifndef TESTS_WORKLOADS_HOST_HOST_H
#define TESTS_WORKLOADS_HOST_HOST_H

enum {
    HOST_MISUSE_STATUS = 3
};

/* Runs a program as the first thread. Once in a process. */
uint64_t host_run(uint64_t (*program)(const struct workload *), const struct workload *workload);

/* Faults of the kinds that a broken collector causes, to show that the workloads notice them: X(identifier, name) */
#define HOST_FAULTS(X)                                                                               \
    X(LOST_REF_STORE, "lost-ref-store")                                                              \
    X(LOST_SCALAR_STORE, "lost-scalar-store")                                                        \
    X(WRONG_SAME_OBJECT, "wrong-same-object")                                                        \
    X(CAS_LOST, "cas-lost")       /* reports success but does not store */                           \
    X(CAS_DENIED, "cas-denied")   /* stores but reports failure, so that the caller does it again */ \
    X(CAS_REFUSED, "cas-refused") /* fails though the expected value is there */

enum host_fault {
    FAULT_NONE,
#define X(identifier, name) FAULT_##identifier,
    HOST_FAULTS(X)
#undef X
};

/* Makes one operation go wrong: the `occasion`th, from 1, that the fault applies to. Call before host_run. */
void host_plan_fault(enum host_fault fault, uint64_t occasion);
bool host_fault_strikes(enum host_fault fault);

ref host_allocate(size_t references, size_t scalar_bytes);
size_t host_reference_count(ref object);
size_t host_scalar_word_count(ref object);
/* These two check the index. Slots hold addresses without stamps. */
uint64_t *host_slot(ref object, size_t slot);
void *host_scalar(ref object, size_t index, size_t size_bytes);
bool host_cas(uint64_t *word, uint64_t expected, uint64_t desired);
void *host_address(ref object);
ref host_ref(void *address);
ref host_statics(void);
ref *host_root_push(ref value);
void host_root_pop(size_t count);
void host_safepoint(void);

static inline ref allocate(size_t references, size_t scalar_bytes)
{
    return host_allocate(references, scalar_bytes);
}

static inline ref allocate_long_lived(size_t references, size_t scalar_bytes)
{
    return host_allocate(references, scalar_bytes);
}

static inline size_t reference_count(ref object)
{
    return host_reference_count(object);
}

static inline size_t scalar_word_count(ref object)
{
    return host_scalar_word_count(object);
}

static inline ref load_ref(ref object, size_t slot)
{
    return host_ref((void *)__atomic_load_n(host_slot(object, slot), __ATOMIC_SEQ_CST));
}

static inline void store_ref(ref object, size_t slot, ref value)
{
    if (!host_fault_strikes(FAULT_LOST_REF_STORE))
        __atomic_store_n(host_slot(object, slot), (uintptr_t)host_address(value), __ATOMIC_SEQ_CST);
}

static inline bool cas_ref(ref object, size_t slot, ref expected, ref desired)
{
    return host_cas(host_slot(object, slot), (uintptr_t)host_address(expected), (uintptr_t)host_address(desired));
}

static inline bool same_object(ref a, ref b)
{
    return (host_address(a) == host_address(b)) != host_fault_strikes(FAULT_WRONG_SAME_OBJECT);
}

static inline void copy_refs(ref to, size_t to_slot, ref from, size_t from_slot, size_t count)
{
    for (size_t done = 0; done < count; done++) {
        size_t i = to_slot <= from_slot ? done : count - 1 - done;
        store_ref(to, to_slot + i, load_ref(from, from_slot + i));
    }
}

#define HOST_SCALAR_ACCESS(name, type)                                                                   \
    static inline type load_##name(ref object, size_t index)                                             \
    {                                                                                                    \
        return __atomic_load_n((type *)host_scalar(object, index, sizeof(type)), __ATOMIC_SEQ_CST);      \
    }                                                                                                    \
    static inline void store_##name(ref object, size_t index, type value)                                \
    {                                                                                                    \
        if (!host_fault_strikes(FAULT_LOST_SCALAR_STORE))                                                \
            __atomic_store_n((type *)host_scalar(object, index, sizeof(type)), value, __ATOMIC_SEQ_CST); \
    }

HOST_SCALAR_ACCESS(word, uint64_t)
HOST_SCALAR_ACCESS(u32, uint32_t)
HOST_SCALAR_ACCESS(u16, uint16_t)
HOST_SCALAR_ACCESS(u8, uint8_t)

static inline bool cas_word(ref object, size_t index, uint64_t expected, uint64_t desired)
{
    return host_cas(host_scalar(object, index, sizeof(uint64_t)), expected, desired);
}

/* A hint changes nothing that a program can see. */
static inline void prefetch_slot(ref object, size_t slot)
{
    (void)object;
    (void)slot;
}

static inline void prefetch_word(ref object, size_t index)
{
    (void)object;
    (void)index;
}

static inline void store_load_fence(void)
{
    __atomic_thread_fence(__ATOMIC_SEQ_CST);
}

static inline ref statics(void)
{
    return host_statics();
}

static inline ref *root_push(ref value)
{
    return host_root_push(value);
}

static inline void root_pop(size_t count)
{
    host_root_pop(count);
}

static inline void safepoint_poll(void)
{
    host_safepoint();
}

#endif
