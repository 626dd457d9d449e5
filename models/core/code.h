/*
 * A program's code, decoded once and shared by all cores.
 *
 * Common instructions get a handler of their own in the core's loop. The rest are DO_UNCOMMON and are executed from
 * their words. All that can be known of an instruction's cost without running it is in `cycles_between`.
 */
#ifndef MODELS_CORE_CODE_H
#define MODELS_CORE_CODE_H

#include "models/context.h"
#include "models/core/format.h"
#include "models/isa/object.h"

enum handler {
    DO_UNCOMMON,
    DO_OUTSIDE, /* not an instruction: control has left the code */
    DO_PROBE,
    DO_REPLAY,
    DO_SET,
    DO_MOVE,
    DO_ADD_IMMEDIATE,
    DO_ADD,
    DO_SUB,
    DO_AND,
    DO_OR,
    DO_XOR,
    DO_ANDN,
    DO_ORN,
    DO_XNOR,
    DO_SUBCC,
    DO_ANDCC,
    DO_ORCC,
    DO_SLL,
    DO_SRL,
    DO_SRA,
    DO_SLLX,
    DO_SRLX,
    DO_SRAX,
    DO_MULX,
    DO_UDIVX,
    DO_MOVCC,
    DO_MOVR,
    DO_BRANCH,
    DO_BRANCH_ALWAYS,
    DO_BRANCH_EQUAL, /* each of these five is also the opposite branch: see comparison_holds */
    DO_BRANCH_LESS_OR_EQUAL,
    DO_BRANCH_LESS,
    DO_BRANCH_BELOW_OR_EQUAL,
    DO_BRANCH_BELOW,
    DO_BRANCH_ZERO,
    DO_BRANCH_NONZERO,
    DO_BRANCH_REGISTER,
    DO_BRANCH_FLOAT,
    DO_BRANCH_ANNULLED, /* always taken, and without its delay slot */
    DO_CALL,
    DO_JMPL,
    DO_RETURN,
    DO_SAVE,
    DO_RESTORE,
    DO_LDUB,
    DO_LDUH,
    DO_LDUW,
    DO_LDSW,
    DO_LDX,
    DO_STB,
    DO_STH,
    DO_STW,
    DO_STX,
    DO_LDR,
    DO_STR,
    DO_RAW_LOAD,
    DO_RAW_STORE,
    DO_READ_BARRIER,
};

/* Writes to %g0 go to the register before it. */
enum {
    DISCARD_REGISTER = -1
};

/* The second operand is always register rs2 plus `immediate`: one of the two is zero. */
struct instruction {
    uint8_t handler;
    int8_t rd; /* a store's is never DISCARD_REGISTER */
    uint8_t rs1, rs2;
    int32_t immediate; /* for a branch or call, the distance in instructions */
    union {
        uint32_t cycles;        /* while decoding: to issue it, with any wait for its result */
        uint32_t cycles_before; /* afterwards: the sum of those over all earlier instructions, modulo 2^32 */
    };
    uint16_t condition; /* a truth table for the integer codes; otherwise the instruction's condition field */
    uint8_t codes;      /* XCC_SHIFT or ICC_SHIFT, or which %fcc */
    bool annuls;
};

/* The array is aligned so that instructions share a cache line exactly when their structs share this many bytes. */
enum {
    DECODED_LINE_BYTES = LINE_BYTES / INSTRUCTION_BYTES * sizeof(struct instruction)
};

struct code {
    uint64_t base; /* a multiple of the line size */
    uint64_t count;
    uint32_t *words;
    struct instruction *instructions; /* followed by some DO_OUTSIDE */
};

/* `bytes` is the code as it is in memory from `base` on. */
void code_decode(struct code *code, uint64_t base, const uint8_t *bytes, uint64_t size_bytes,
                 const struct core_parameters *parameters);
void code_release(struct code *code);

/* Adds to each load the cycles that the next instructions would wait for its result. */
void code_add_load_use_stalls(struct code *code, const struct core_parameters *parameters);

/* To issue the instructions from `first` up to `end`, which are at most a line apart. */
static inline uint32_t cycles_between(const struct instruction *first, const struct instruction *end)
{
    return end->cycles_before - first->cycles_before;
}

/* These are the host's, and count as no instruction. */
static inline bool is_free_of_charge(const struct instruction *instruction)
{
    return instruction->handler == DO_PROBE || instruction->handler == DO_REPLAY;
}

static inline uint64_t code_address(const struct code *code, const struct instruction *instruction)
{
    return code->base + (uint64_t)(instruction - code->instructions) * INSTRUCTION_BYTES;
}

/* Null if there is no instruction at the address. */
static inline const struct instruction *code_at(const struct code *code, uint64_t address)
{
    uint64_t index = (address - code->base) / INSTRUCTION_BYTES;
    return index < code->count && address % INSTRUCTION_BYTES == 0 ? &code->instructions[index] : NULL;
}

static inline uint32_t code_word(const struct code *code, const struct instruction *instruction)
{
    return code->words[instruction - code->instructions];
}

#endif
