/* The fields and opcodes of a SPARC V9 instruction word, named as in the architecture manual. */
#ifndef MODELS_CORE_FORMAT_H
#define MODELS_CORE_FORMAT_H

#include <stdbool.h>
#include <stdint.h>

#include "models/isa/opcodes.h"

enum {
    INSTRUCTION_BYTES = 4,

    OP_BRANCHES = 0,
    OP_CALL = 1,
    OP_ARITHMETIC = 2,
    OP_MEMORY = 3,

    OP2_BPCC = 1,
    OP2_BICC = 2,
    OP2_BPR = 3,
    OP2_SETHI = 4,
    OP2_FBPFCC = 5,
    OP2_FBFCC = 6,

    CONDITION_ALWAYS = 8,
};

/* Under OP_ARITHMETIC. Those below 0x10 set the condition codes when OP3_SETS_CODES is added. */
enum {
    OP3_ADD = 0x00,
    OP3_AND = 0x01,
    OP3_OR = 0x02,
    OP3_XOR = 0x03,
    OP3_SUB = 0x04,
    OP3_ANDN = 0x05,
    OP3_ORN = 0x06,
    OP3_XNOR = 0x07,
    OP3_ADDC = 0x08,
    OP3_MULX = 0x09,
    OP3_UMUL = 0x0a,
    OP3_SMUL = 0x0b,
    OP3_SUBC = 0x0c,
    OP3_UDIVX = 0x0d,
    OP3_UDIV = 0x0e,
    OP3_SDIV = 0x0f,
    OP3_SETS_CODES = 0x10,
    OP3_TADDCC = 0x20,
    OP3_TSUBCC = 0x21,
    OP3_TADDCCTV = 0x22,
    OP3_TSUBCCTV = 0x23,
    OP3_MULSCC = 0x24,
    OP3_SLL = 0x25,
    OP3_SRL = 0x26,
    OP3_SRA = 0x27,
    OP3_RD = 0x28,
    OP3_FLUSHW = 0x2b,
    OP3_MOVCC = 0x2c,
    OP3_SDIVX = 0x2d,
    OP3_POPC = 0x2e,
    OP3_MOVR = 0x2f,
    OP3_WR = 0x30,
    OP3_FPOP1 = 0x34,
    OP3_FPOP2 = 0x35,
    OP3_JMPL = 0x38,
    OP3_RETURN = 0x39,
    OP3_TCC = 0x3a,
    OP3_FLUSH = 0x3b,
    OP3_SAVE = 0x3c,
    OP3_RESTORE = 0x3d,
};

/* Under OP_MEMORY. Adding OP3_ALTERNATE gives the form with an address space identifier. */
enum {
    OP3_LDUW = 0x00,
    OP3_LDUB = 0x01,
    OP3_LDUH = 0x02,
    OP3_LDD = 0x03,
    OP3_STW = 0x04,
    OP3_STB = 0x05,
    OP3_STH = 0x06,
    OP3_STD = 0x07,
    OP3_LDSW = 0x08,
    OP3_LDSB = 0x09,
    OP3_LDSH = 0x0a,
    OP3_LDX = 0x0b,
    OP3_LDSTUB = 0x0d,
    OP3_STX = 0x0e,
    OP3_SWAP = 0x0f,
    OP3_ALTERNATE = 0x10,
    OP3_LDF = 0x20,
    OP3_LDFSR = 0x21,
    OP3_LDDF = 0x23,
    OP3_STF = 0x24,
    OP3_STFSR = 0x25,
    OP3_STDF = 0x27,
    OP3_PREFETCH = 0x2d,
    OP3_CASA = 0x3c,
    OP3_CASXA = 0x3e,
};

/* The unrestricted address space identifiers are ASI_PRIMARY with any of the other bits. */
enum {
    ASI_PRIMARY = 0x80,
    ASI_SECONDARY_BIT = 1,
    ASI_NO_FAULT_BIT = 2,
    ASI_LITTLE_BIT = 8,
};

static inline unsigned bits_of(uint32_t word, unsigned low, unsigned count)
{
    return word >> low & ((1U << count) - 1);
}

static inline int32_t sign_extend(uint32_t value, unsigned bits)
{
    return (int32_t)(value << (32 - bits)) >> (32 - bits);
}

static inline unsigned field_op(uint32_t word)
{
    return word >> 30;
}

static inline unsigned field_op2(uint32_t word)
{
    return bits_of(word, 22, 3);
}

static inline unsigned field_op3(uint32_t word)
{
    return bits_of(word, 19, 6);
}

static inline unsigned field_rd(uint32_t word)
{
    return bits_of(word, 25, 5);
}

static inline unsigned field_rs1(uint32_t word)
{
    return bits_of(word, 14, 5);
}

static inline unsigned field_rs2(uint32_t word)
{
    return bits_of(word, 0, 5);
}

static inline bool field_i(uint32_t word)
{
    return bits_of(word, 13, 1);
}

/* Also the function of a new instruction. */
static inline unsigned field_asi(uint32_t word)
{
    return bits_of(word, FUNCTION_SHIFT, 8);
}

#endif
