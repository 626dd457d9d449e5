/* Loads and comparisons for a collector that moves objects only while the world is stopped, if at all. */
#ifndef WORKLOADS_SPACES_PLAIN_READS_H
#define WORKLOADS_SPACES_PLAIN_READS_H

#include "workloads/spaces/plain_access.h"

ALWAYS_INLINE ref load_ref(ref object, size_t slot)
{
    return plain_load(object, slot);
}

ALWAYS_INLINE bool same_object(ref a, ref b)
{
    return a == b;
}

#endif
