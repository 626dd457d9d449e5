/*
 * The disassembler's table. A word has the first form whose `mask` bits equal `match`. In `text`, $ and a letter
 * stand for a field, and all else for itself:
 *
 *   d 1 2  rd, rs1, rs2                 o  rs2 or simm13             a  the address rs1 + o
 *   e      a CAS's expected register    s  rs2 or a shift count      m M  rs2 or simm11; or simm10
 *   h      SETHI's value                n  rd as a number            A  the address space
 *   D R    rd, rs1 as a state register  k  MEMBAR's mask             P  a probe's name
 *   f g j  rd, rs1, rs2 as singles      F G J  the same as doubles
 *   c C    a branch's integer or floating condition; v V a move's; r a register branch's; w a register move's
 *   , p    ",a" if it annuls; ",pn" or ",pt"
 *   x X    a branch's integer or floating condition codes; y Y a move's; z a comparison's
 *   t T b l  the target of a 22-bit, 19-bit or 16-bit displacement, or of a call
 */
#ifndef SIM_DEBUG_CODE_FORMS_H
#define SIM_DEBUG_CODE_FORMS_H

#include <stdint.h>

struct form {
    uint32_t mask, match;
    const char *text;
};

/* The last form matches any word. */
extern const struct form instruction_forms[];

#endif
