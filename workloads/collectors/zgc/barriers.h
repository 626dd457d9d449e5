/* A test and a branch after each reference load. The register that others use for cards holds the bad colours. */
#ifndef WORKLOADS_COLLECTORS_ZGC_BARRIERS_H
#define WORKLOADS_COLLECTORS_ZGC_BARRIERS_H

#include "models/isa/relocation.h"
#include "workloads/spaces/software/access.h"

enum {
    PAGES_ARE_PROTECTED = false
};

uint64_t heal_slowly(uint64_t reference, uint64_t slot);

ALWAYS_INLINE uint64_t read_barrier(uint64_t reference, uint64_t base, int64_t offset)
{
    if (unlikely(reference & card_register))
        return heal_slowly(reference, base + (uint64_t)offset);
    host_tick(GUEST_COUNTER_LOAD_FAST);
    return reference;
}

#include "workloads/spaces/coloured/barriers.h"

#endif
