/* The integer operations that the core's loop leaves out: carries, %y, tags and signed division. */
#include "models/core/strand.h"

static unsigned flags_from(uint64_t result, uint64_t overflows, uint64_t carries, unsigned shift)
{
    return (unsigned)((result << shift >> 63) * FLAG_N + (uint64_t)(result << shift == 0) * FLAG_Z +
                      (overflows << shift >> 63) * FLAG_V + (carries << shift >> 63) * FLAG_C);
}

struct outcome {
    uint64_t result;
    uint64_t overflows, carries; /* at bits 31 and 63 */
};

static struct outcome add(uint64_t a, uint64_t b, uint64_t carry)
{
    uint64_t sum = a + b + carry;
    return (struct outcome){sum, ~(a ^ b) & (a ^ sum), (a & b) | ((a | b) & ~sum)};
}

static struct outcome subtract(uint64_t a, uint64_t b, uint64_t borrow)
{
    uint64_t difference = a - b - borrow;
    return (struct outcome){difference, (a ^ b) & (a ^ difference), (~a & b) | ((~a | b) & difference)};
}

static const uint64_t icc_bit = UINT64_C(1) << 31;

static struct outcome multiply(struct strand *strand, uint64_t product)
{
    strand->y = (uint32_t)(product >> 32);
    return (struct outcome){.result = product};
}

static int64_t divide_signed(int64_t dividend, int64_t divisor)
{
    return divisor == -1 ? (int64_t)(0 - (uint64_t)dividend) : dividend / divisor;
}

/* The 32-bit divisions saturate. */
static struct outcome divide_32(const struct strand *strand, uint64_t a, uint64_t b, bool is_signed)
{
    uint64_t dividend = (uint64_t)strand->y << 32 | (uint32_t)a;
    if (!is_signed) {
        uint64_t quotient = dividend / (uint32_t)b;
        return (struct outcome){earlier(quotient, UINT32_MAX), quotient > UINT32_MAX ? icc_bit : 0, 0};
    }
    bool too_big = (int64_t)dividend == INT64_MIN && (int32_t)b == -1;
    int64_t quotient = too_big ? INT64_MAX : (int64_t)dividend / (int32_t)b;
    int64_t limited = quotient > INT32_MAX ? INT32_MAX : quotient < INT32_MIN ? INT32_MIN : quotient;
    return (struct outcome){(uint64_t)limited, limited != quotient ? icc_bit : 0, 0};
}

static struct outcome multiply_step(struct strand *strand, uint64_t a, uint64_t b)
{
    unsigned flags = condition_flags(&strand->codes, ICC_SHIFT);
    uint64_t sign = !(flags & FLAG_N) != !(flags & FLAG_V) ? icc_bit : 0;
    uint64_t addend = strand->y & 1 ? (uint32_t)b : 0;
    strand->y = (uint32_t)(a << 31 | strand->y >> 1);
    return add(sign | (uint32_t)a >> 1, addend, 0);
}

static struct outcome tagged(unsigned op3, uint64_t a, uint64_t b)
{
    struct outcome outcome = op3 == OP3_TADDCC || op3 == OP3_TADDCCTV ? add(a, b, 0) : subtract(a, b, 0);
    outcome.overflows |= (a | b) & 3 ? icc_bit : 0;
    return outcome;
}

static struct outcome compute(struct strand *strand, unsigned op3, uint64_t a, uint64_t b)
{
    uint64_t carry = condition_flags(&strand->codes, ICC_SHIFT) & FLAG_C;
    switch (op3) {
    case OP3_ADD:
    case OP3_ADDC:
        return add(a, b, op3 == OP3_ADDC ? carry : 0);
    case OP3_SUBC:
        return subtract(a, b, carry);
    case OP3_XOR:
        return (struct outcome){.result = a ^ b};
    case OP3_ANDN:
        return (struct outcome){.result = a & ~b};
    case OP3_ORN:
        return (struct outcome){.result = a | ~b};
    case OP3_XNOR:
        return (struct outcome){.result = a ^ ~b};
    case OP3_UMUL:
        return multiply(strand, (uint64_t)(uint32_t)a * (uint32_t)b);
    case OP3_SMUL:
        return multiply(strand, (uint64_t)((int64_t)(int32_t)a * (int32_t)b));
    case OP3_UDIV:
    case OP3_SDIV:
        return divide_32(strand, a, b, op3 == OP3_SDIV);
    case OP3_SDIVX:
        return (struct outcome){.result = (uint64_t)divide_signed((int64_t)a, (int64_t)b)};
    case OP3_MULSCC:
        return multiply_step(strand, a, b);
    default:
        return tagged(op3, a, b);
    }
}

bool strand_execute_arithmetic(struct strand *strand, const struct instruction *instruction, uint32_t word)
{
    unsigned op3 = field_op3(word);
    bool sets_codes = op3 >= OP3_SETS_CODES && op3 != OP3_SDIVX;
    if (op3 < OP3_TADDCC)
        op3 &= ~OP3_SETS_CODES;
    if (sets_codes && (op3 == OP3_MULX || op3 == OP3_UDIVX))
        return strand_illegal(strand, word);

    /* UDIVX comes here only to fault. */
    uint64_t b = second_operand(strand->r, instruction);
    if (op3 == OP3_UDIVX || (op3 == OP3_SDIVX && !b) || ((op3 == OP3_UDIV || op3 == OP3_SDIV) && !(uint32_t)b)) {
        context_fail(strand->context, FAILURE_FAULT, "division by zero");
        return false;
    }
    struct outcome outcome = compute(strand, op3, strand->r[instruction->rs1], b);
    if ((op3 == OP3_TADDCCTV || op3 == OP3_TSUBCCTV) && outcome.overflows & icc_bit) {
        context_fail(strand->context, FAILURE_FAULT, "tag overflow");
        return false;
    }
    strand->r[instruction->rd] = outcome.result;
    if (sets_codes)
        condition_set_ccr(&strand->codes,
                          flags_from(outcome.result, outcome.overflows, outcome.carries, XCC_SHIFT) << 4 |
                              flags_from(outcome.result, outcome.overflows, outcome.carries, ICC_SHIFT));
    return true;
}
