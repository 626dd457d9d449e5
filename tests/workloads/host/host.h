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

ref host_allocate(size_t references, size_t scalar_bytes);
size_t host_reference_count(ref object);
size_t host_scalar_word_count(ref object);
/* These two check the index. Slots hold addresses without stamps. */
void **host_slot(ref object, size_t slot);
void *host_scalar(ref object, size_t index, size_t size_bytes);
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
    return host_ref(__atomic_load_n(host_slot(object, slot), __ATOMIC_SEQ_CST));
}

static inline void store_ref(ref object, size_t slot, ref value)
{
    __atomic_store_n(host_slot(object, slot), host_address(value), __ATOMIC_SEQ_CST);
}

static inline bool cas_ref(ref object, size_t slot, ref expected, ref desired)
{
    return __sync_bool_compare_and_swap(host_slot(object, slot), host_address(expected), host_address(desired));
}

static inline bool same_object(ref a, ref b)
{
    return host_address(a) == host_address(b);
}

static inline void copy_refs(ref to, size_t to_slot, ref from, size_t from_slot, size_t count)
{
    for (size_t done = 0; done < count; done++) {
        size_t i = to_slot <= from_slot ? done : count - 1 - done;
        store_ref(to, to_slot + i, load_ref(from, from_slot + i));
    }
}

#define HOST_SCALAR_ACCESS(name, type)                                                               \
    static inline type load_##name(ref object, size_t index)                                         \
    {                                                                                                \
        return __atomic_load_n((type *)host_scalar(object, index, sizeof(type)), __ATOMIC_SEQ_CST);  \
    }                                                                                                \
    static inline void store_##name(ref object, size_t index, type value)                            \
    {                                                                                                \
        __atomic_store_n((type *)host_scalar(object, index, sizeof(type)), value, __ATOMIC_SEQ_CST); \
    }

HOST_SCALAR_ACCESS(word, uint64_t)
HOST_SCALAR_ACCESS(u32, uint32_t)
HOST_SCALAR_ACCESS(u16, uint16_t)
HOST_SCALAR_ACCESS(u8, uint8_t)

static inline bool cas_word(ref object, size_t index, uint64_t expected, uint64_t desired)
{
    return __sync_bool_compare_and_swap((uint64_t *)host_scalar(object, index, sizeof(uint64_t)), expected, desired);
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
