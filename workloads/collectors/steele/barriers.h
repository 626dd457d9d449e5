/*
 * Steele's mutator primitives: create, select, clobber and identity. Each of the first three holds the gcstate
 * semaphore throughout, as on the slides. push's duty, to tell the collector of what a scanned stack gains, is done by
 * select.
 */
#ifndef WORKLOADS_COLLECTORS_STEELE_BARRIERS_H
#define WORKLOADS_COLLECTORS_STEELE_BARRIERS_H

#define COLLECTOR_ALLOCATES 1
#include "cells.h"
#include "workloads/spaces/software/access.h"

ref create(uint64_t header);

ALWAYS_INLINE ref allocate(size_t references, size_t scalar_bytes)
{
    return create(new_header(references, scalar_bytes));
}

ALWAYS_INLINE ref normalized(ref object)
{
    return has_barrier("STEELE_NORMALIZE") && object && unlikely(cells_may_have_moved())
               ? (ref)normalize((uint64_t)object)
               : object;
}

/* Munches the cell where the object is. It may move while the thread waits for it. */
static inline ref munch_newest(ref object)
{
    for (object = normalized(object); has_barrier("STEELE_MUNCH");) {
        munch((uint64_t)object);
        ref newest = normalized(object);
        if (newest == object)
            break;
        object = newest;
    }
    return object;
}

/* Out of line, so that an access is short while it needs none of this. */
#define DURING_A_CYCLE static __attribute__((noinline, unused))

/* A read, and any access to a scalar, races with the collector only while that is relocating. */
DURING_A_CYCLE ref find_for_access(ref object)
{
    return gcstate.phase == RELOCATE ? munch_newest(object) : normalized(object);
}

ALWAYS_INLINE ref readable(ref object)
{
    return unlikely(cells_may_have_moved()) ? find_for_access(object) : object;
}

#define COLLECTOR_GUARDS_SCALARS 1
ALWAYS_INLINE ref writable(ref object)
{
    return readable(object);
}

ALWAYS_INLINE void access_ends(void)
{
    if (unlikely(current_thread->gc.MUNCH_REGISTER))
        unmunch();
}

DURING_A_CYCLE ref select_slot(ref object, size_t slot)
{
    ref value = normalized(plain_load(readable(object), slot));
    access_ends();
    if (has_barrier("STEELE_SELECT") && value && current_thread->gc.STACK_IS_DONE && gcstate.phase == MARK &&
        !is_marked_cell((uint64_t)value))
        gcpush((uint64_t)value);
    return value;
}

/*
 * With the cell munched. A marked cell that gains an unmarked one is unmarked, to be traced again. That would cost a
 * large object its whole length for each store, so there the value is pushed instead.
 */
static inline void clobber_munched(ref object, size_t slot, ref value)
{
    plain_store(object, slot, normalized(value));
    if (!has_barrier("STEELE_CLOBBER") || gcstate.phase != MARK || !value || !is_marked_cell((uint64_t)object) ||
        is_marked_cell((uint64_t)value))
        return;
    if (is_large_object((uint64_t)object)) {
        gcpush((uint64_t)value);
    } else {
        set_mark((uint64_t)object, false);
        gcpush((uint64_t)object);
    }
}

DURING_A_CYCLE void clobber(ref object, size_t slot, ref value)
{
    clobber_munched(munch_newest(object), slot, value);
    unmunch();
}

static inline bool identity(ref a, ref b)
{
    return a == b || (has_barrier("STEELE_IDENTITY") && normalized(a) == normalized(b));
}

/* Not on the slides: identity and clobber in one critical section. */
DURING_A_CYCLE bool clobber_if_identical(ref object, size_t slot, ref expected, ref desired)
{
    object = munch_newest(object);
    bool is_expected = identity(plain_load(object, slot), expected);
    if (is_expected)
        clobber_munched(object, slot, desired);
    unmunch();
    return is_expected;
}

ALWAYS_INLINE ref load_ref(ref object, size_t slot)
{
    semaphore_p(&gcstate.semaphore);
    ref value = likely(gcstate.phase == IDLE) ? plain_load(object, slot) : select_slot(object, slot);
    semaphore_v(&gcstate.semaphore);
    return value;
}

ALWAYS_INLINE void store_ref(ref object, size_t slot, ref value)
{
    semaphore_p(&gcstate.semaphore);
    if (likely(gcstate.phase == IDLE))
        plain_store(object, slot, value);
    else
        clobber(object, slot, value);
    semaphore_v(&gcstate.semaphore);
}

static inline bool cas_ref(ref object, size_t slot, ref expected, ref desired)
{
    semaphore_p(&gcstate.semaphore);
    bool is_expected = likely(gcstate.phase == IDLE) ? plain_cas(object, slot, expected, desired) == expected
                                                     : clobber_if_identical(object, slot, expected, desired);
    semaphore_v(&gcstate.semaphore);
    return is_expected;
}

ALWAYS_INLINE bool same_object(ref a, ref b)
{
    return identity(a, b);
}

#endif
