/* The reference operations of a collector that needs no barrier, because mutators never run while it works. */
#ifndef WORKLOADS_SPACES_UNBARRIERED_H
#define WORKLOADS_SPACES_UNBARRIERED_H

#include "workloads/spaces/plain_reads.h"

ALWAYS_INLINE void store_ref(ref object, size_t slot, ref value)
{
    plain_store(object, slot, value);
}

ALWAYS_INLINE bool cas_ref(ref object, size_t slot, ref expected, ref desired)
{
    return plain_cas(object, slot, expected, desired) == expected;
}

#endif
