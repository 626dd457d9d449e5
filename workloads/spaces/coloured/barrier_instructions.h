/* The read barrier and page protection as instructions, for collectors that use the hardware. */
#ifndef WORKLOADS_SPACES_COLOURED_BARRIER_INSTRUCTIONS_H
#define WORKLOADS_SPACES_COLOURED_BARRIER_INSTRUCTIONS_H

#include "models/isa/relocation.h"
#include "workloads/spaces/software/access.h"

enum {
    PAGES_ARE_PROTECTED = true
};

/* `reference` was loaded from base + offset, which is healed too unless it is 0. */
ALWAYS_INLINE uint64_t read_barrier(uint64_t reference, uint64_t base, int64_t offset)
{
    __asm__ volatile("mx_emit %3, %r1, %0, %2" : "+&r"(reference) : "rJ"(base), "rI"(offset), "i"(OP3_READ_BARRIER));
    return reference;
}

ALWAYS_INLINE void protect_pages(uint64_t start, uint64_t bytes)
{
    extended_order(OP3_PAGE, PAGE_PROTECT, start, bytes, 0);
}

ALWAYS_INLINE void unprotect_pages(uint64_t start, uint64_t bytes)
{
    extended_order(OP3_PAGE, PAGE_UNPROTECT, start, bytes, 0);
}

ALWAYS_INLINE void shoot_down(void)
{
    extended_order(OP3_PAGE, PAGE_SHOOT_DOWN, 0, 0, 0);
}

#endif
