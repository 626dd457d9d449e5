/*
 * The one fence that total store order needs: without it a load may be served while an earlier store of the same
 * thread is still in the store buffer, where no other thread sees it. docs/fences.md lists each use and its race.
 */
#ifndef WORKLOADS_RUNTIME_FENCE_H
#define WORKLOADS_RUNTIME_FENCE_H

#include "workloads/runtime/instructions.h"

/*
 * MEMBAR #StoreLoad, under a name by which a test can take it out to show that it is needed. The weak symbol is 0, but
 * linking with --defsym=without_fence_NAME=-2 clears the instruction's mask, with nothing compiled again.
 */
#define NAMED_FENCE(name) \
    __asm__ volatile(".weak without_fence_" #name "\n.word 0x8143e002 + without_fence_" #name ::: "memory")

ALWAYS_INLINE void store_load_fence(void)
{
    __asm__ volatile("membar #StoreLoad" ::: "memory");
}

#endif
