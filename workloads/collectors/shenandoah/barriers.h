/*
 * Every object has a Brooks word, which names its newest copy. Reads go through it, and writes go only to a copy that
 * will not move again in this cycle. Scalars, and so locks, use the same two barriers. Marking adds the snapshot's.
 */
#ifndef WORKLOADS_COLLECTORS_SHENANDOAH_BARRIERS_H
#define WORKLOADS_COLLECTORS_SHENANDOAH_BARRIERS_H

#include "workloads/spaces/software/access.h"

#define COLLECTOR_HAS_INDIRECTION 1

/* For an object in the collection set that has not been seen forwarded. Copies it, or waits for whoever is. */
ref evacuate_for_mutator(ref object);

/* By address >> region_shift. */
extern const uint8_t *chosen_regions;

ALWAYS_INLINE ref newest_copy(ref object)
{
    return (ref)field_load(WORD_BYTES, (uint64_t)object, INDIRECTION_OFFSET);
}

ALWAYS_INLINE ref readable(ref object)
{
    host_tick(GUEST_COUNTER_BROOKS_READ_FAST);
    return has_barrier("BROOKS_READ") ? newest_copy(object) : object;
}

/* Outside these two modes no object has two copies. */
ALWAYS_INLINE bool objects_are_moving(void)
{
    return unlikely(current_thread->gc.mode >= BARRIERS_EVACUATING);
}

ALWAYS_INLINE ref writable_while_moving(ref object)
{
    object = newest_copy(object);
    if (has_barrier("BROOKS_WRITE") && unlikely(chosen_regions[(uint64_t)object >> current_thread->gc.region_shift]))
        return evacuate_for_mutator(object);
    host_tick(GUEST_COUNTER_BROOKS_WRITE_FAST);
    return object;
}

ALWAYS_INLINE ref writable(ref object)
{
    if (objects_are_moving())
        return writable_while_moving(object);
    host_tick(GUEST_COUNTER_BROOKS_WRITE_FAST);
    return object;
}

/* Or a reference to an old copy could be stored where the update has already been. */
ALWAYS_INLINE ref storable(ref value)
{
    return has_barrier("BROOKS_STORED_VALUE") && value ? newest_copy(value) : value;
}

ALWAYS_INLINE ref load_ref(ref object, size_t slot)
{
    return plain_load(readable(object), slot);
}

ALWAYS_INLINE void store_ref(ref object, size_t slot, ref value)
{
    if (objects_are_moving()) {
        plain_store(writable_while_moving(object), slot, storable(value));
    } else {
        host_tick(GUEST_COUNTER_BROOKS_WRITE_FAST);
        snapshot_store(object, slot, value);
    }
}

/* Bits first: by the Brooks words alone, an object that is copied between the two loads would differ from itself. */
ALWAYS_INLINE bool are_copies_of_one_object(ref a, ref b)
{
    return a == b || (a && b && newest_copy(a) == newest_copy(b));
}

ALWAYS_INLINE bool same_object(ref a, ref b)
{
    if (has_barrier("BROOKS_COMPARISON") && a != b && objects_are_moving()) {
        host_tick(GUEST_COUNTER_COMPARISON_SLOW);
        return are_copies_of_one_object(a, b);
    }
    host_tick(GUEST_COUNTER_COMPARISON_FAST);
    return a == b;
}

/* The slot may hold either copy of the expected object, and the update may change it from one to the other. */
ALWAYS_INLINE bool cas_ref(ref object, size_t slot, ref expected, ref desired)
{
    host_tick(GUEST_COUNTER_BROOKS_CAS_FAST);
    if (!objects_are_moving())
        return snapshot_cas(writable(object), slot, expected, desired);
    object = writable_while_moving(object);
    desired = storable(desired);
    for (ref found; (found = plain_cas(object, slot, expected, desired)) != expected; expected = found) {
        if (!has_barrier("BROOKS_CAS") || !are_copies_of_one_object(found, expected))
            return false;
        host_tick(GUEST_COUNTER_BROOKS_CAS_SLOW);
    }
    return true;
}

#endif
