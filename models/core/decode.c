#include <stdlib.h>

#include "models/core/code.h"
#include "models/core/condition.h"
#include "models/core/float.h"
#include "models/memory/bytes.h"

static const uint8_t arithmetic_handlers[64] = {
    [OP3_ADD] = DO_ADD,
    [OP3_SUB] = DO_SUB,
    [OP3_AND] = DO_AND,
    [OP3_OR] = DO_OR,
    [OP3_XOR] = DO_XOR,
    [OP3_ANDN] = DO_ANDN,
    [OP3_ORN] = DO_ORN,
    [OP3_XNOR] = DO_XNOR,
    [OP3_SUB | OP3_SETS_CODES] = DO_SUBCC,
    [OP3_AND | OP3_SETS_CODES] = DO_ANDCC,
    [OP3_OR | OP3_SETS_CODES] = DO_ORCC,
    [OP3_SLL] = DO_SLL,
    [OP3_SRL] = DO_SRL,
    [OP3_SRA] = DO_SRA,
    [OP3_MULX] = DO_MULX,
    [OP3_UDIVX] = DO_UDIVX,
    [OP3_JMPL] = DO_JMPL,
    [OP3_RETURN] = DO_RETURN,
    [OP3_SAVE] = DO_SAVE,
    [OP3_RESTORE] = DO_RESTORE,
};

static const uint8_t load_handlers[64] = {
    [OP3_LDUB] = DO_LDUB, [OP3_LDUH] = DO_LDUH, [OP3_LDUW] = DO_LDUW,         [OP3_LDSW] = DO_LDSW,
    [OP3_LDX] = DO_LDX,   [OP3_LDR] = DO_LDR,   [OP3_RAW_LOAD] = DO_RAW_LOAD,
};

static const uint8_t store_handlers[64] = {
    [OP3_STB] = DO_STB, [OP3_STH] = DO_STH, [OP3_STW] = DO_STW,
    [OP3_STX] = DO_STX, [OP3_STR] = DO_STR, [OP3_RAW_STORE] = DO_RAW_STORE,
};

static uint64_t arithmetic_cycles(uint32_t word, const struct core_parameters *p)
{
    unsigned op3 = field_op3(word);
    switch (op3 < OP3_TADDCC ? op3 & ~OP3_SETS_CODES : op3) {
    case OP3_MULX:
    case OP3_UMUL:
    case OP3_SMUL:
        return p->multiply_latency_cycles;
    case OP3_UDIVX:
    case OP3_SDIVX:
    case OP3_UDIV:
    case OP3_SDIV:
        return p->divide_latency_cycles;
    case OP3_JMPL:
    case OP3_RETURN:
        return 1 + p->branch_penalty_cycles;
    case OP3_FPOP1:
    case OP3_FPOP2:
        if (float_classify(word) == FLOAT_DIVIDE)
            return p->float_divide_latency_cycles;
        return float_classify(word) == FLOAT_ARITHMETIC ? p->float_latency_cycles : 1;
    default:
        return 1;
    }
}

/* The two-bit field that chooses %icc or %xcc. Returns false for the reserved values. */
static bool decode_integer_condition(struct instruction *out, unsigned codes, unsigned condition)
{
    out->codes = codes == 0 ? ICC_SHIFT : XCC_SHIFT;
    out->condition = condition_truth_table(condition);
    return codes == 0 || codes == 2;
}

static void decode_arithmetic(struct instruction *out, uint32_t word, const struct core_parameters *p)
{
    unsigned op3 = field_op3(word);
    out->handler = arithmetic_handlers[op3];
    out->cycles = (uint32_t)later(1, arithmetic_cycles(word, p));
    if (op3 >= OP3_SLL && op3 <= OP3_SRA && bits_of(word, 12, 1))
        out->handler += DO_SLLX - DO_SLL;
    if (op3 == OP3_MOVCC) {
        out->immediate = field_i(word) ? sign_extend(word, 11) : 0;
        if (bits_of(word, 18, 1) && decode_integer_condition(out, bits_of(word, 11, 2), bits_of(word, 14, 4)))
            out->handler = DO_MOVCC;
    } else if (op3 == OP3_MOVR) {
        out->immediate = field_i(word) ? sign_extend(word, 10) : 0;
        out->condition = (uint16_t)bits_of(word, 10, 3);
        if (out->condition & 3)
            out->handler = DO_MOVR;
    }
}

static void decode_memory(struct instruction *out, uint32_t word)
{
    unsigned op3 = field_op3(word);
    out->handler = load_handlers[op3];
    if (store_handlers[op3]) {
        out->handler = store_handlers[op3];
        out->rd = (int8_t)field_rd(word);
    } else if (op3 == OP3_READ_BARRIER) {
        out->handler = DO_READ_BARRIER;
    } else if (op3 == OP3_PROBE) {
        out->handler = DO_PROBE;
        out->rd = (int8_t)field_rd(word);
        out->cycles = 0;
    } else if (op3 == OP3_STRAND && !field_i(word) && field_asi(word) == STRAND_REPLAY) {
        out->handler = DO_REPLAY;
        out->cycles = 0;
    }
}

static void decode_branch(struct instruction *out, uint32_t word)
{
    unsigned op2 = field_op2(word);
    unsigned condition = bits_of(word, 25, 4);
    bool predicted = op2 == OP2_BPCC || op2 == OP2_FBPFCC;
    unsigned codes = predicted ? bits_of(word, 20, 2) : 0;
    out->annuls = bits_of(word, 29, 1);
    out->immediate = sign_extend(word, predicted ? 19 : 22);
    out->condition = (uint16_t)condition;
    if (op2 == OP2_BPR) {
        out->immediate = sign_extend(bits_of(word, 20, 2) << 14 | bits_of(word, 0, 14), 16);
        if (condition & 3 && condition < 8)
            out->handler = DO_BRANCH_REGISTER;
        return;
    }
    if (op2 == OP2_FBFCC || op2 == OP2_FBPFCC) {
        out->handler = DO_BRANCH_FLOAT;
        out->codes = (uint8_t)codes;
    } else if ((op2 == OP2_BICC || op2 == OP2_BPCC) && decode_integer_condition(out, codes, condition)) {
        out->handler = DO_BRANCH;
    }
    if (out->handler != DO_UNCOMMON && condition == CONDITION_ALWAYS && out->annuls)
        out->handler = DO_BRANCH_ANNULLED;
}

static struct instruction decode(uint32_t word, const struct core_parameters *p)
{
    struct instruction out = {
        .rd = (int8_t)(field_rd(word) ? (int)field_rd(word) : DISCARD_REGISTER),
        .rs1 = (uint8_t)field_rs1(word),
        .rs2 = (uint8_t)(field_i(word) ? 0 : field_rs2(word)),
        .immediate = field_i(word) ? sign_extend(word, 13) : 0,
        .cycles = 1,
    };
    if (field_op(word) == OP_ARITHMETIC) {
        decode_arithmetic(&out, word, p);
    } else if (field_op(word) == OP_MEMORY) {
        decode_memory(&out, word);
    } else if (field_op(word) == OP_CALL) {
        out.handler = DO_CALL;
        out.immediate = sign_extend(word, 30);
        out.cycles += (uint32_t)p->branch_penalty_cycles;
    } else if (field_op2(word) == OP2_SETHI) {
        out.handler = DO_SET;
        out.immediate = (int32_t)(word << 10);
    } else {
        decode_branch(&out, word);
    }
    return out;
}

static uint8_t comparing_branch(uint16_t truth_table)
{
    for (unsigned comparison = COMPARE_EQUAL; comparison <= COMPARE_BELOW; comparison++)
        if (truth_table == condition_truth_table(comparison) || truth_table == condition_truth_table(comparison | 8))
            return (uint8_t)(DO_BRANCH_EQUAL + comparison - COMPARE_EQUAL);
    return DO_BRANCH;
}

/* Gives the commonest forms of an instruction a handler that has less to do. */
static void specialise(struct instruction *in)
{
    enum {
        REGISTER_ZERO = 1,
        REGISTER_NONZERO = 5,
    };
    bool adds = in->handler == DO_ADD || (in->handler == DO_OR && !in->rs1);
    if (adds && !in->rs2)
        in->handler = DO_ADD_IMMEDIATE;
    else if (adds && !in->rs1)
        in->handler = DO_MOVE;
    else if (in->handler == DO_BRANCH && in->condition == condition_truth_table(CONDITION_ALWAYS))
        in->handler = DO_BRANCH_ALWAYS;
    else if (in->handler == DO_BRANCH)
        in->handler = comparing_branch(in->condition);
    else if (in->handler == DO_BRANCH_REGISTER && in->condition == REGISTER_ZERO)
        in->handler = DO_BRANCH_ZERO;
    else if (in->handler == DO_BRANCH_REGISTER && in->condition == REGISTER_NONZERO)
        in->handler = DO_BRANCH_NONZERO;
}

void code_decode(struct code *code, uint64_t base, const uint8_t *bytes, uint64_t size_bytes,
                 const struct core_parameters *parameters)
{
    uint64_t count = size_bytes / INSTRUCTION_BYTES;
    uint64_t per_line = LINE_BYTES / INSTRUCTION_BYTES;
    uint64_t padded = (count / per_line + 2) * per_line;
    *code = (struct code){
        .base = base,
        .count = count,
        .words = must_allocate(padded, sizeof *code->words),
        .instructions = required(aligned_alloc(DECODED_LINE_BYTES, padded * sizeof *code->instructions)),
    };
    for (uint64_t i = 0; i < count; i++) {
        code->words[i] = (uint32_t)read_bytes(bytes + i * INSTRUCTION_BYTES, INSTRUCTION_BYTES);
        struct instruction *instruction = &code->instructions[i];
        *instruction = decode(code->words[i], parameters);
        bool is_relative = instruction->handler >= DO_BRANCH && instruction->handler <= DO_CALL;
        if (is_relative && i + (uint64_t)instruction->immediate >= count)
            instruction->immediate = (int32_t)(count - i);
    }
    for (uint64_t i = count; i < padded; i++)
        code->instructions[i] = (struct instruction){.handler = DO_OUTSIDE, .cycles = 1};
    code_add_load_use_stalls(code, parameters);

    uint32_t sum_cycles = 0;
    for (struct instruction *each = code->instructions; each < code->instructions + padded; each++) {
        specialise(each);
        uint32_t own_cycles = each->cycles;
        each->cycles_before = sum_cycles;
        sum_cycles += own_cycles;
    }
}

void code_release(struct code *code)
{
    free(code->words);
    free(code->instructions);
}
