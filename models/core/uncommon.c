/* Sends each instruction that the core's loop could not finish to its unit, and does state registers and windows. */
#include <inttypes.h>
#include <string.h>

#include "models/core/processors.h"
#include "models/core/windows.h"

enum state_register {
    STATE_Y = 0,
    STATE_CCR = 2,
    STATE_ASI = 3,
    STATE_TICK = 4,
    STATE_PC = 5,
    STATE_FPRS = 6,
    STATE_MEMBAR = 15,
};

enum {
    LINUX_FLUSH_WINDOWS_TRAP = 3,

    /* #StoreLoad, #Lookaside, #MemIssue and #Sync. TSO keeps the other three orders by itself. */
    DRAINING_MEMBAR_BITS = 0x72,
};

bool strand_illegal(struct strand *strand, uint32_t word)
{
    context_fail(strand->context, FAILURE_FAULT, "illegal instruction 0x%08" PRIx32, word);
    return false;
}

void strand_set_bits(struct strand *strand, uint64_t bits)
{
    strand->asr[ASR_STRAND_BITS] = bits % STRAND_BIT_PATTERNS;
    strand->barriers = &strand->processors->barriers[bits % STRAND_BIT_PATTERNS];
    memcpy(strand->slow_statuses, strand->barriers->slow_statuses, sizeof strand->slow_statuses);
}

/* A buffered store's barrier uses these when it takes effect, and moves a log's pointer. */
static void drain_for_register(struct strand *strand, unsigned name)
{
    if (name >= ASR_STRAND_BITS && name <= ASR_MARKING_LIMIT)
        strand_drain_stores(strand);
}

static bool memory_barrier(struct strand *strand, uint32_t word)
{
    if (field_i(word) && word & DRAINING_MEMBAR_BITS) {
        strand->context->counters.fences++;
        strand_drain_stores(strand);
    }
    return true;
}

static bool read_state(struct strand *strand, const struct instruction *instruction, uint32_t word)
{
    uint64_t *result = &strand->r[instruction->rd];
    unsigned name = field_rs1(word);
    if (name == STATE_MEMBAR && field_rd(word) == 0)
        return memory_barrier(strand, word);
    drain_for_register(strand, name);
    if (name == STATE_Y)
        *result = strand->y;
    else if (name == STATE_CCR)
        *result = condition_ccr(&strand->codes);
    else if (name == STATE_ASI)
        *result = strand->asi;
    else if (name == STATE_TICK)
        *result = strand->cycle;
    else if (name == STATE_PC)
        *result = code_address(strand->processors->code, instruction);
    else if (name == STATE_FPRS)
        *result = strand->fprs;
    else if (name >= ASR_FIRST && name < ASR_END)
        *result = strand->asr[name];
    else
        return strand_illegal(strand, word);
    return true;
}

static bool write_state(struct strand *strand, uint64_t value, uint32_t word)
{
    unsigned name = field_rd(word);
    drain_for_register(strand, name);
    if (name == STATE_Y)
        strand->y = (uint32_t)value;
    else if (name == STATE_CCR)
        condition_set_ccr(&strand->codes, (uint8_t)value);
    else if (name == STATE_ASI)
        strand->asi = (uint8_t)value;
    else if (name == STATE_FPRS)
        strand->fprs = value & 7;
    else if (name == ASR_STRAND_BITS)
        strand_set_bits(strand, value);
    else if (name >= ASR_FIRST && name < ASR_END)
        strand->asr[name] = value;
    else
        return strand_illegal(strand, word);
    return true;
}

static bool software_trap(struct strand *strand, uint64_t number, uint32_t word)
{
    unsigned codes = bits_of(word, 11, 2);
    if (codes & 1)
        return strand_illegal(strand, word);
    unsigned flags = condition_flags(&strand->codes, codes ? XCC_SHIFT : ICC_SHIFT);
    if (!(condition_truth_table(bits_of(word, 25, 4)) >> flags & 1))
        return true;
    if (number == LINUX_FLUSH_WINDOWS_TRAP)
        return windows_flush(strand);
    if (number != HOST_CALL_TRAP) {
        context_fail(strand->context, FAILURE_FAULT, "software trap 0x%" PRIx64, number);
        return false;
    }
    strand_drain_stores(strand);
    strand->context->observer->host_call(strand->context->observer, strand);
    return true;
}

/* JMPL and RETURN. */
static bool jump(struct strand *strand, uint64_t address, bool restores)
{
    const struct instruction *target = code_at(strand->processors->code, address);
    if (!target) {
        context_fail(strand->context, FAILURE_FAULT, "jump to 0x%" PRIx64 ", which is %s", address,
                     address % INSTRUCTION_BYTES ? "misaligned" : "outside the program's code");
        return false;
    }
    if (restores && !windows_prepare_restore(strand))
        return false;
    if (restores)
        windows_restore(strand, strand->r);
    strand->npc = target;
    return true;
}

static bool change_window(struct strand *strand, const struct instruction *instruction, uint64_t sum, bool saves)
{
    if (!(saves ? windows_prepare_save(strand) : windows_prepare_restore(strand)))
        return false;
    uint64_t *r = saves ? windows_save(strand, strand->r) : windows_restore(strand, strand->r);
    r[instruction->rd] = sum;
    return true;
}

static bool execute_format_3(struct strand *strand, const struct instruction *instruction, uint32_t word)
{
    uint64_t a = strand->r[instruction->rs1];
    uint64_t b = second_operand(strand->r, instruction);
    unsigned op3 = field_op3(word);
    switch (op3) {
    case OP3_RD:
        return read_state(strand, instruction, word);
    case OP3_WR:
        return write_state(strand, a ^ b, word);
    case OP3_SAVE:
    case OP3_RESTORE:
        return change_window(strand, instruction, a + b, op3 == OP3_SAVE);
    case OP3_JMPL:
    case OP3_RETURN:
        return jump(strand, a + b, op3 == OP3_RETURN);
    case OP3_FLUSHW:
        return windows_flush(strand);
    case OP3_FLUSH:
        return true; /* code cannot be written */
    case OP3_TCC:
        return software_trap(strand, (a + b) & 127, word);
    case OP3_POPC:
        strand->r[instruction->rd] = (uint64_t)__builtin_popcountll(b);
        return field_rs1(word) == 0 || strand_illegal(strand, word);
    case OP3_MOVCC:
        if (bits_of(word, 18, 1))
            return strand_illegal(strand, word);
        if (float_condition_holds(&strand->floats, bits_of(word, 11, 2), bits_of(word, 14, 4)))
            strand->r[instruction->rd] = b;
        return true;
    case OP3_FPOP1:
    case OP3_FPOP2:
        if (float_classify(word) == FLOAT_ILLEGAL)
            return strand_illegal(strand, word);
        float_execute(&strand->floats, word, condition_ccr(&strand->codes), a);
        return true;
    default:
        return op3 <= OP3_MULSCC || op3 == OP3_SDIVX ? strand_execute_arithmetic(strand, instruction, word)
                                                     : strand_illegal(strand, word);
    }
}

bool strand_execute_uncommon(struct strand *strand, const struct instruction *instruction)
{
    if (instruction->handler == DO_OUTSIDE) {
        context_fail(strand->context, FAILURE_FAULT, "control went outside the program's code");
        return false;
    }
    strand->executing = instruction;
    if (instruction->handler >= DO_LDUB && instruction->handler <= DO_RAW_STORE)
        return strand_load_or_store(strand, instruction);
    uint32_t word = code_word(strand->processors->code, instruction);
    if (field_op(word) == OP_MEMORY)
        return strand_execute_memory(strand, instruction, word);
    if (field_op(word) == OP_ARITHMETIC)
        return execute_format_3(strand, instruction, word);
    return strand_illegal(strand, word);
}
