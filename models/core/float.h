/* A strand's floating-point registers and the single and double operations of SPARC V9. IEEE traps are never taken. */
#ifndef MODELS_CORE_FLOAT_H
#define MODELS_CORE_FLOAT_H

#include <stdbool.h>
#include <stdint.h>

struct float_unit {
    uint32_t words[64]; /* a double in register n has its high half in words[n] */
    uint64_t fsr;
};

enum float_cost {
    FLOAT_ILLEGAL, /* not an operation, or a quad one */
    FLOAT_MOVE,    /* one cycle */
    FLOAT_ARITHMETIC,
    FLOAT_DIVIDE, /* also square root */
};

/* Classifies an FPop1 or FPop2 instruction word. */
enum float_cost float_classify(uint32_t word);

/* What an FPop1 or FPop2 waits for: a bit for each of `words`, and whether the integer register rs1. */
uint64_t float_words_read(uint32_t word);
bool float_reads_integer(uint32_t word);

/* Executes a word that is not FLOAT_ILLEGAL. Conditional moves look at `ccr` and at the integer register rs1. */
void float_execute(struct float_unit *unit, uint32_t word, unsigned ccr, uint64_t rs1_value);

/* Whether the 4-bit condition of FBfcc or MOVcc holds for %fcc0 to %fcc3. */
bool float_condition_holds(const struct float_unit *unit, unsigned fcc, unsigned condition);

/* LDFSR, or LDXFSR if `wide`. Returns false, changing nothing, if the value would enable an IEEE trap. */
bool float_load_fsr(struct float_unit *unit, uint64_t value, bool wide);

/* The index into `words` that a 5-bit register field means for a double. */
static inline unsigned float_double_index(unsigned field)
{
    return (field & 0x1e) | (field & 1) << 5;
}

#endif
