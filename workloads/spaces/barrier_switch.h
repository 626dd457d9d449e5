/*
 * Lets a test take one barrier out, to show that the checker notices. The test compiles its mutator with
 * -DWITHOUT_BARRIER='"NAME"', and has_barrier("NAME") is then false. The compiler works the answer out.
 */
#ifndef WORKLOADS_SPACES_BARRIER_SWITCH_H
#define WORKLOADS_SPACES_BARRIER_SWITCH_H

#include "workloads/runtime/instructions.h"

#ifndef WITHOUT_BARRIER
#define WITHOUT_BARRIER ""
#endif

ALWAYS_INLINE bool has_barrier(const char *name)
{
    return __builtin_strcmp(name, WITHOUT_BARRIER) != 0;
}

#endif
