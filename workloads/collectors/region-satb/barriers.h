/* The snapshot barrier, on stores, CAS and array copy. */
#ifndef WORKLOADS_COLLECTORS_REGION_SATB_BARRIERS_H
#define WORKLOADS_COLLECTORS_REGION_SATB_BARRIERS_H

#include "workloads/spaces/plain_reads.h"
#include "workloads/spaces/software/access.h"

ALWAYS_INLINE void store_ref(ref object, size_t slot, ref value)
{
    snapshot_store(object, slot, value);
}

ALWAYS_INLINE bool cas_ref(ref object, size_t slot, ref expected, ref desired)
{
    return snapshot_cas(object, slot, expected, desired);
}

#define COLLECTOR_COPIES_REFS 1
static inline void copy_refs(ref to, size_t to_slot, ref from, size_t from_slot, size_t count)
{
    snapshot_copy(to, to_slot, from, from_slot, count);
}

#endif
