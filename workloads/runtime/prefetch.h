/* SPARC V9's PREFETCH, which starts to bring a line into the L2 and goes straight on. */
#ifndef WORKLOADS_RUNTIME_PREFETCH_H
#define WORKLOADS_RUNTIME_PREFETCH_H

#include "workloads/runtime/instructions.h"

/*
 * The base is an address or an OID, and stays in rs1. Any base and offset will do, since it never traps or faults. This
 * is a strong variant, which a miss in the data TLB does not cancel.
 */
ALWAYS_INLINE void prefetch_line(uint64_t base, int64_t offset)
{
    __asm__ volatile("prefetch [%0 + %1], #n_reads_strong" : : "r"(base), "rI"(offset));
}

#endif
