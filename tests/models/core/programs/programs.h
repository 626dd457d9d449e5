/*
 * One bare program, compiled in many ways, that leads GCC to emit as many kinds of instruction as it can. Each part
 * prints what it computes. Nothing printed depends on an address, or on behaviour that C leaves undefined.
 */
#ifndef TESTS_MODELS_CORE_PROGRAMS_PROGRAMS_H
#define TESTS_MODELS_CORE_PROGRAMS_PROGRAMS_H

#include <stdint.h>

/* Keeps a function's calls and its calling convention at every level of optimisation. */
#define OPAQUE __attribute__((noinline, used))

enum {
    SAMPLES = 24
};

/* Boundary values and arbitrary ones, unknown to the optimiser. */
uint64_t sample(unsigned index);

/* Adds to a checksum, which `report` prints. */
void mix(uint64_t value);
void mix_double(double value);
void report(void);

void exercise_integers(void);
void exercise_calls(void);
void exercise_floats(void);

#endif
