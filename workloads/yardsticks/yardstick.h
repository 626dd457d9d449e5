/*
 * A yardstick is a bare program that runs unchanged under mxsim, QEMU and gem5, so that their answers, counts and
 * speeds can be compared. It is one file that defines run(), and does work in proportion to SCALE.
 */
#ifndef WORKLOADS_YARDSTICKS_YARDSTICK_H
#define WORKLOADS_YARDSTICKS_YARDSTICK_H

#include "workloads/yardsticks/linux.h"

#ifndef SCALE
#define SCALE 1
#endif

/* Returns the checksum that the program prints. */
static uint64_t run(void);

/* Marsaglia's xorshift generator. */
static inline uint64_t next_random(uint64_t *state)
{
    *state ^= *state << 13;
    *state ^= *state >> 7;
    *state ^= *state << 17;
    return *state;
}

void _start(void) // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
{
    print_hex(run());
    linux_call(LINUX_EXIT, 0, 0, 0);
}

#endif
