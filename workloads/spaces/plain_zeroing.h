/* Zeroing without Maxwell's instructions: by the block-initialising store that the Niagaras have, or by plain stores.
 */
#ifndef WORKLOADS_SPACES_PLAIN_ZEROING_H
#define WORKLOADS_SPACES_PLAIN_ZEROING_H

#include "workloads/runtime/instructions.h"

/* Takes the line without fetching it. On a T1 or T2 it zeroes only the first word of a line that is cached. */
ALWAYS_INLINE void block_zero(uint64_t line)
{
    __asm__ volatile("stxa %%g0, [%0] %1" : : "r"(line), "i"(ASI_BLOCK_INIT) : "memory");
}

/* As collector.zeroing says. */
bool zeroing_is_by_stores(void);

/* Both ends are on line boundaries. */
void zero_lines(uint64_t start, uint64_t end);

#endif
