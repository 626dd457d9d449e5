/*
 * Load-use stalls, worked out when the code is decoded so that the core keeps no scoreboard. A load is charged the wait
 * of the first instruction that reads its result along straight-line code. A taken branch has a penalty of its own,
 * which is taken to cover the wait of whatever follows its delay slot.
 */
#include "models/core/code.h"
#include "models/core/float.h"

enum register_file {
    NO_RESULT,
    INTEGER_FILE,
    FLOAT_FILE,
};

static enum register_file loaded_file(uint32_t word)
{
    unsigned op3 = field_op3(word);
    if (field_op(word) != OP_MEMORY)
        return NO_RESULT;
    switch (op3) {
    case OP3_LDR:
    case OP3_CASR:
    case OP3_CAS_FIELD:
    case OP3_RAW_LOAD:
    case OP3_RAW_CAS:
    case OP3_CASA:
    case OP3_CASXA:
        return INTEGER_FILE;
    case OP3_LINE:
        return field_asi(word) < LINE_BLOCK_INIT && field_asi(word) != LINE_SET_NGC && field_asi(word) != LINE_SET_OGC
                   ? INTEGER_FILE
                   : NO_RESULT;
    case OP3_STR:
        return NO_RESULT;
    default:
        op3 &= ~OP3_ALTERNATE;
        if (op3 == OP3_LDF || op3 == OP3_LDDF)
            return FLOAT_FILE;
        return op3 <= OP3_LDD || (op3 >= OP3_LDSW && op3 <= OP3_SWAP && op3 != OP3_STX) ? INTEGER_FILE : NO_RESULT;
    }
}

static bool is_float_operation(uint32_t word)
{
    return field_op(word) == OP_ARITHMETIC && (field_op3(word) == OP3_FPOP1 || field_op3(word) == OP3_FPOP2);
}

/* A bit for each register, or each word of the floating-point file, that a load or store moves. */
static uint64_t data_registers(uint32_t word)
{
    unsigned op3 = field_op3(word) & ~OP3_ALTERNATE;
    if (op3 == OP3_LDDF || op3 == OP3_STDF)
        return UINT64_C(3) << float_double_index(field_rd(word));
    bool is_pair = op3 == OP3_LDD || op3 == OP3_STD;
    return (is_pair ? UINT64_C(3) : 1) << field_rd(word);
}

static uint64_t floats_read(uint32_t word)
{
    if (is_float_operation(word))
        return float_words_read(word);
    unsigned op3 = field_op3(word) & ~OP3_ALTERNATE;
    return field_op(word) == OP_MEMORY && (op3 == OP3_STF || op3 == OP3_STDF) ? data_registers(word) : 0;
}

static uint64_t expected_register(uint32_t word)
{
    unsigned op3 = field_op3(word);
    bool has_one = field_op(word) == OP_MEMORY && (op3 == OP3_CASR || op3 == OP3_CAS_FIELD || op3 == OP3_RAW_CAS);
    return has_one ? UINT64_C(1) << bits_of(word, FUNCTION_SHIFT, 5) : 0;
}

static bool reads_rd(uint32_t word)
{
    unsigned op3 = field_op3(word);
    unsigned function = field_asi(word);
    if (field_op(word) != OP_MEMORY)
        return false;
    if (op3 == OP3_LINE)
        return function < LINE_BLOCK_INIT && function != LINE_READ_NGC && function != LINE_READ_OGC;
    if (op3 == OP3_GCU || op3 == OP3_STRAND)
        return function == (op3 == OP3_GCU ? GCU_CAS_ENTRY : STRAND_WAIT);
    if (op3 >= OP3_LDF)
        return op3 == OP3_CASA || op3 == OP3_CASXA || op3 == OP3_READ_BARRIER ||
               (op3 >= OP3_CASR && op3 <= OP3_RAW_CAS && op3 != OP3_RAW_LOAD);
    unsigned plain = op3 & ~OP3_ALTERNATE;
    return op3 == OP3_STR || (plain >= OP3_STW && plain <= OP3_STD) || plain == OP3_STX || plain == OP3_SWAP;
}

static uint64_t integers_read(uint32_t word)
{
    uint64_t rs1 = UINT64_C(1) << field_rs1(word);
    if (field_op(word) == OP_BRANCHES)
        return field_op2(word) == OP2_BPR ? rs1 : 0;
    if (field_op(word) == OP_CALL)
        return 0;
    if (is_float_operation(word))
        return float_reads_integer(word) ? rs1 : 0;
    bool has_rs1 = field_op(word) == OP_MEMORY || (field_op3(word) != OP3_MOVCC && field_op3(word) != OP3_RD);
    return (has_rs1 ? rs1 : 0) | (field_i(word) ? 0 : UINT64_C(1) << field_rs2(word)) |
           (reads_rd(word) ? data_registers(word) : 0) | expected_register(word);
}

/* Whether control never goes from this instruction's delay slot to the word after it. */
static bool always_leaves(const struct instruction *instruction)
{
    return (instruction->handler >= DO_CALL && instruction->handler <= DO_RETURN) ||
           (instruction->handler >= DO_BRANCH && instruction->handler <= DO_BRANCH_FLOAT &&
            (instruction->annuls || instruction->condition == UINT16_MAX));
}

static uint64_t stall_after(const struct code *code, uint64_t load, uint64_t latency_cycles)
{
    enum register_file file = loaded_file(code->words[load]);
    if (file == NO_RESULT)
        return 0;
    uint64_t loaded = data_registers(code->words[load]);
    if (file == INTEGER_FILE)
        loaded &= ~UINT64_C(1); /* %g0 */
    uint64_t elapsed = 1;
    for (uint64_t i = load + 1; i < code->count && elapsed < latency_cycles; i++) {
        const struct instruction *next = &code->instructions[i];
        if (next[-1].handler == DO_BRANCH_ANNULLED || (i >= 2 && always_leaves(next - 2)))
            break;
        if (next->handler == DO_PROBE)
            continue;
        if (loaded & (file == FLOAT_FILE ? floats_read(code->words[i]) : integers_read(code->words[i])))
            return latency_cycles - elapsed;
        if (next->handler == DO_REPLAY)
            break;
        elapsed += next->cycles;
    }
    return 0;
}

/* Backwards, so that a later load's stall counts toward hiding an earlier one's. */
void code_add_load_use_stalls(struct code *code, const struct core_parameters *parameters)
{
    for (uint64_t i = code->count; i-- > 0;)
        code->instructions[i].cycles += (uint32_t)stall_after(code, i, parameters->load_latency_cycles);
}
