#include "models/core/float.h"

#include "models/core/condition.h"
#include "models/core/format.h"
#include "models/core/ieee.h"

enum {
    FSR_CEXC = 0x1f,
    FSR_AEXC_SHIFT = 5,
    FSR_TEM = 0x1f << 23,
    FSR_RD_SHIFT = 30,
};

/* The rounding direction, fcc0, aexc and cexc. NS reads as zero, since there is no nonstandard mode. */
static const uint64_t fsr_low_fields = 0xc0000fff;
static const uint64_t fsr_high_fields = 0x3full << 32;

enum action {
    NONE,
    MOVE,
    NEGATE,
    ABSOLUTE,
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    SQUARE_ROOT,
    CONVERT,
    FROM_INTEGER,
    TO_INTEGER,
    MOVE_ON_CONDITION,
    MOVE_ON_REGISTER,
    COMPARE,
    COMPARE_ORDERED,
};

/* An integer operand goes by the format that has its width. */
struct operation {
    enum action action;
    enum ieee_format source, result;
};

/* By the opf field. */
static const struct operation fpop1[512] = {
    [0x01] = {MOVE, IEEE_SINGLE, IEEE_SINGLE},         [0x02] = {MOVE, IEEE_DOUBLE, IEEE_DOUBLE},
    [0x05] = {NEGATE, IEEE_SINGLE, IEEE_SINGLE},       [0x06] = {NEGATE, IEEE_DOUBLE, IEEE_DOUBLE},
    [0x09] = {ABSOLUTE, IEEE_SINGLE, IEEE_SINGLE},     [0x0a] = {ABSOLUTE, IEEE_DOUBLE, IEEE_DOUBLE},
    [0x29] = {SQUARE_ROOT, IEEE_SINGLE, IEEE_SINGLE},  [0x2a] = {SQUARE_ROOT, IEEE_DOUBLE, IEEE_DOUBLE},
    [0x41] = {ADD, IEEE_SINGLE, IEEE_SINGLE},          [0x42] = {ADD, IEEE_DOUBLE, IEEE_DOUBLE},
    [0x45] = {SUBTRACT, IEEE_SINGLE, IEEE_SINGLE},     [0x46] = {SUBTRACT, IEEE_DOUBLE, IEEE_DOUBLE},
    [0x49] = {MULTIPLY, IEEE_SINGLE, IEEE_SINGLE},     [0x4a] = {MULTIPLY, IEEE_DOUBLE, IEEE_DOUBLE},
    [0x4d] = {DIVIDE, IEEE_SINGLE, IEEE_SINGLE},       [0x4e] = {DIVIDE, IEEE_DOUBLE, IEEE_DOUBLE},
    [0x81] = {TO_INTEGER, IEEE_SINGLE, IEEE_DOUBLE},   [0x82] = {TO_INTEGER, IEEE_DOUBLE, IEEE_DOUBLE},
    [0x84] = {FROM_INTEGER, IEEE_DOUBLE, IEEE_SINGLE}, [0x88] = {FROM_INTEGER, IEEE_DOUBLE, IEEE_DOUBLE},
    [0xc4] = {FROM_INTEGER, IEEE_SINGLE, IEEE_SINGLE}, [0xc8] = {FROM_INTEGER, IEEE_SINGLE, IEEE_DOUBLE},
    [0xc6] = {CONVERT, IEEE_DOUBLE, IEEE_SINGLE},      [0xc9] = {CONVERT, IEEE_SINGLE, IEEE_DOUBLE},
    [0xd1] = {TO_INTEGER, IEEE_SINGLE, IEEE_SINGLE},   [0xd2] = {TO_INTEGER, IEEE_DOUBLE, IEEE_SINGLE},
    [0x69] = {MULTIPLY, IEEE_SINGLE, IEEE_DOUBLE},
};

static enum action fpop2_action(uint32_t word)
{
    unsigned codes = bits_of(word, 11, 3);
    if (bits_of(word, 7, 4) == 0)
        return codes == 5 || codes == 7 || bits_of(word, 18, 1) ? NONE : MOVE_ON_CONDITION;
    if (bits_of(word, 7, 3) == 1)
        return bits_of(word, 10, 2) == 0 || bits_of(word, 13, 1) ? NONE : MOVE_ON_REGISTER;
    if (bits_of(word, 8, 6) == 0x0a)
        return bits_of(word, 7, 1) ? COMPARE_ORDERED : COMPARE;
    return NONE;
}

static struct operation decode(uint32_t word)
{
    if (field_op3(word) == OP3_FPOP1)
        return fpop1[bits_of(word, 5, 9)];
    enum ieee_format format = bits_of(word, 5, 2);
    return (struct operation){format == IEEE_SINGLE || format == IEEE_DOUBLE ? fpop2_action(word) : NONE, format,
                              format};
}

enum float_cost float_classify(uint32_t word)
{
    switch (decode(word).action) {
    case NONE:
        return FLOAT_ILLEGAL;
    case MOVE:
    case NEGATE:
    case ABSOLUTE:
    case MOVE_ON_CONDITION:
    case MOVE_ON_REGISTER:
        return FLOAT_MOVE;
    case DIVIDE:
    case SQUARE_ROOT:
        return FLOAT_DIVIDE;
    default:
        return FLOAT_ARITHMETIC;
    }
}

static uint64_t words_of(enum ieee_format format, unsigned field)
{
    return format == IEEE_SINGLE ? UINT64_C(1) << field : UINT64_C(3) << float_double_index(field);
}

uint64_t float_words_read(uint32_t word)
{
    struct operation operation = decode(word);
    bool has_rs1 = (operation.action >= ADD && operation.action <= DIVIDE) || operation.action >= COMPARE;
    return words_of(operation.source, field_rs2(word)) | (has_rs1 ? words_of(operation.source, field_rs1(word)) : 0);
}

bool float_reads_integer(uint32_t word)
{
    return decode(word).action == MOVE_ON_REGISTER;
}

static uint64_t read_register(const struct float_unit *unit, enum ieee_format format, unsigned field)
{
    if (format == IEEE_SINGLE)
        return unit->words[field];
    const uint32_t *halves = &unit->words[float_double_index(field)];
    return (uint64_t)halves[0] << 32 | halves[1];
}

static void write_register(struct float_unit *unit, enum ieee_format format, unsigned field, uint64_t value)
{
    if (format == IEEE_SINGLE) {
        unit->words[field] = (uint32_t)value;
        return;
    }
    uint32_t *halves = &unit->words[float_double_index(field)];
    halves[0] = (uint32_t)(value >> 32);
    halves[1] = (uint32_t)value;
}

static unsigned fcc_shift(unsigned fcc)
{
    return fcc ? 30 + 2 * fcc : 10;
}

bool float_condition_holds(const struct float_unit *unit, unsigned fcc, unsigned condition)
{
    enum {
        L = 1 << IEEE_LESS,
        G = 1 << IEEE_GREATER,
        U = 1 << IEEE_UNORDERED
    };
    static const uint8_t never_to_unordered[8] = {0, L | G | U, L | G, U | L, L, U | G, G, U};
    unsigned order = unit->fsr >> fcc_shift(fcc) & 3;
    return (never_to_unordered[condition & 7] >> order & 1) != condition >> 3;
}

static bool move_condition_holds(const struct float_unit *unit, uint32_t word, unsigned ccr)
{
    enum {
        ICC = 4
    };
    unsigned codes = bits_of(word, 11, 3);
    unsigned condition = bits_of(word, 14, 4);
    if (codes < ICC)
        return float_condition_holds(unit, codes, condition);
    return condition_truth_table(condition) >> (codes == ICC ? ccr & 15 : ccr >> 4) & 1;
}

static uint64_t compute(struct ieee_context *context, enum action action, uint64_t left, uint64_t right)
{
    uint64_t sign = context->source == IEEE_SINGLE ? 1ull << 31 : 1ull << 63;
    switch (action) {
    case NEGATE:
        return right ^ sign;
    case ABSOLUTE:
        return right & ~sign;
    case ADD:
        return ieee_add(context, left, right);
    case SUBTRACT:
        return ieee_subtract(context, left, right);
    case MULTIPLY:
        return ieee_multiply(context, left, right);
    case DIVIDE:
        return ieee_divide(context, left, right);
    case SQUARE_ROOT:
        return ieee_square_root(context, right);
    case CONVERT:
        return ieee_convert(context, right);
    case FROM_INTEGER:
        return ieee_from_integer(context, context->source == IEEE_SINGLE ? (int32_t)right : (int64_t)right);
    case TO_INTEGER:
        return ieee_to_integer(context, right, context->result == IEEE_SINGLE ? 32 : 64);
    default:
        return right;
    }
}

void float_execute(struct float_unit *unit, uint32_t word, unsigned ccr, uint64_t rs1_value)
{
    struct operation operation = decode(word);
    struct ieee_context context = {operation.source, operation.result, unit->fsr >> FSR_RD_SHIFT & 3, 0};
    uint64_t left = read_register(unit, operation.source, field_rs1(word));
    uint64_t right = read_register(unit, operation.source, field_rs2(word));
    bool writes = true;
    if (operation.action == MOVE_ON_CONDITION) {
        writes = move_condition_holds(unit, word, ccr);
    } else if (operation.action == MOVE_ON_REGISTER) {
        writes = register_condition_holds(bits_of(word, 10, 3), rs1_value);
    } else if (operation.action == COMPARE || operation.action == COMPARE_ORDERED) {
        uint64_t order = ieee_compare(&context, left, right, operation.action == COMPARE_ORDERED);
        unsigned shift = fcc_shift(bits_of(word, 25, 2));
        unit->fsr = (unit->fsr & ~(3ull << shift)) | order << shift;
        writes = false;
    }
    if (writes)
        write_register(unit, operation.result, field_rd(word), compute(&context, operation.action, left, right));
    unit->fsr = (unit->fsr & ~(uint64_t)FSR_CEXC) | context.exceptions | context.exceptions << FSR_AEXC_SHIFT;
}

bool float_load_fsr(struct float_unit *unit, uint64_t value, bool wide)
{
    if (value & FSR_TEM)
        return false;
    unit->fsr = (value & fsr_low_fields) | ((wide ? value : unit->fsr) & fsr_high_fields);
    return true;
}
