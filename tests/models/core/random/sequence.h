/*
 * Random instruction sequences. A sequence is the assembly source of a bare program that never faults, always ends, and
 * relies on nothing that SPARC V9 leaves undefined. Every few instructions it writes a snapshot to standard output.
 */
#ifndef TESTS_MODELS_CORE_RANDOM_SEQUENCE_H
#define TESTS_MODELS_CORE_RANDOM_SEQUENCE_H

#include <stdint.h>
#include <stdio.h>

enum {
    SEQUENCE_DATA_BYTES = 128
};

/* Big-endian, as the program writes it. */
struct snapshot {
    uint64_t registers[32];
    uint64_t doubles[32];
    uint64_t ccr, y, asi, fsr;
    uint64_t source_line;
    uint64_t data[SEQUENCE_DATA_BYTES / 8]; /* what the loads and stores work on */
};

/* The same seed always gives the same program. */
void sequence_write(FILE *source, uint32_t seed);

#endif
