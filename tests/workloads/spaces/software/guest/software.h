/* For scenarios under the collectors with software barriers. */
#ifndef TESTS_WORKLOADS_SPACES_SOFTWARE_GUEST_SOFTWARE_H
#define TESTS_WORKLOADS_SPACES_SOFTWARE_GUEST_SOFTWARE_H

#include "tests/workloads/collectors/guest/cycles.h"
#include "workloads/spaces/regions/regions.h"

/* Safepoint. No pause can then begin, and so the mode cannot change, until the caller's next safepoint. */
static inline void await_mode(enum barrier_mode mode, uint64_t ticket)
{
    for (; current_thread->gc.mode != mode; safepoint_poll()) {
        compiler_barrier();
        EXPECT(!cycle_is_done(COLLECTION_OLD, ticket));
    }
}

/* Safepoint. A new root with an array of objects, tagged by slot, that have far more garbage between them. */
static inline ref *push_sparse_array(uint64_t count, size_t scalar_words)
{
    ref *array = root_push(allocate(count, 0));
    for (uint64_t i = 0; i < count; i++) {
        ref object = tagged(1, scalar_words, i);
        store_ref(*array, i, object);
        for (unsigned j = 0; j < 8; j++)
            allocate(0, scalar_words * WORD_BYTES);
    }
    return array;
}

enum way {
    BY_STORE,
    BY_CAS,
    BY_COPY,
};

/* Gives `to` the slots of `from`, each of which has `count`. */
static inline void overwrite(enum way way, ref to, ref from, size_t count)
{
    if (way == BY_COPY)
        copy_refs(to, 0, from, 0, count);
    for (size_t slot = 0; way == BY_STORE && slot < count; slot++)
        store_ref(to, slot, load_ref(from, slot));
    for (size_t slot = 0; way == BY_CAS && slot < count; slot++)
        EXPECT(cas_ref(to, slot, load_ref(to, slot), load_ref(from, slot)));
}

#endif
