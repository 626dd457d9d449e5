/*
 * Each operation takes its operands apart, works out the result to more bits than any format holds, and rounds once.
 * Where bits are lost on the way, the lowest bit that is kept is set, which is all that rounding needs to know of them.
 */
#include "models/core/ieee.h"

typedef unsigned __int128 uint128;

enum kind {
    ZERO,
    FINITE,
    INFINITE,
    QUIET_NAN,
    SIGNALLING_NAN,
};

struct number {
    enum kind kind;
    bool negative;
    int exponent;         /* a FINITE number is significand * 2^exponent */
    uint64_t significand; /* has its top bit set if FINITE; the fraction, moved to the top, of a NaN */
};

static const struct layout {
    int fraction_bits, bias;
    uint64_t infinity, sign;
} layouts[] = {
    [IEEE_SINGLE] = {23, 127, 0x7f800000, 0x80000000},
    [IEEE_DOUBLE] = {52, 1023, 0x7ff0000000000000, 0x8000000000000000},
};

static struct number unpack(const struct ieee_context *context, uint64_t bits)
{
    const struct layout *layout = &layouts[context->source];
    uint64_t hidden_bit = 1ull << layout->fraction_bits;
    uint64_t fraction = bits & (hidden_bit - 1);
    bool negative = bits & layout->sign;
    if ((bits & layout->infinity) == layout->infinity) {
        enum kind nan = fraction & hidden_bit >> 1 ? QUIET_NAN : SIGNALLING_NAN;
        return (struct number){fraction ? nan : INFINITE, negative, 0, fraction << (64 - layout->fraction_bits)};
    }
    int biased = (int)((bits & layout->infinity) >> layout->fraction_bits);
    uint64_t significand = biased ? hidden_bit | fraction : fraction;
    if (!significand)
        return (struct number){ZERO, negative, 0, 0};
    int shift = __builtin_clzll(significand);
    int exponent = (biased ? biased : 1) - layout->bias - layout->fraction_bits - shift;
    return (struct number){FINITE, negative, exponent, significand << shift};
}

static bool is_nan(struct number number)
{
    return number.kind >= QUIET_NAN;
}

static uint64_t zero(const struct ieee_context *context, bool negative)
{
    return negative ? layouts[context->result].sign : 0;
}

static uint64_t infinity(const struct ieee_context *context, bool negative)
{
    return zero(context, negative) | layouts[context->result].infinity;
}

static uint64_t invalid(struct ieee_context *context)
{
    context->exceptions |= IEEE_INVALID;
    return layouts[context->result].sign - 1;
}

/* At least one operand is a NaN. A signalling one comes before a quiet one, and then the right before the left. */
static uint64_t propagate_nan(struct ieee_context *context, struct number left, struct number right)
{
    struct number nan = left.kind > right.kind ? left : right;
    if (nan.kind == SIGNALLING_NAN)
        context->exceptions |= IEEE_INVALID;
    uint64_t quiet = nan.significand | 1ull << 63;
    return infinity(context, nan.negative) | quiet >> (64 - layouts[context->result].fraction_bits);
}

static uint128 shift_right_sticky(uint128 value, int count)
{
    if (count >= 128)
        return value != 0;
    return value >> count | (value >> count << count != value);
}

/* Rounds significand * 2^exponent, which is not zero. */
static uint64_t round_and_pack(struct ieee_context *context, bool negative, uint128 significand, int exponent)
{
    const struct layout *layout = &layouts[context->result];
    uint64_t high = (uint64_t)(significand >> 64);
    int shift = high ? __builtin_clzll(high) : 64 + __builtin_clzll((uint64_t)significand);
    int biased = exponent + 127 - shift + layout->bias;
    bool tiny = biased < 1;
    int excess_bits = 127 - layout->fraction_bits + (tiny ? 1 - biased : 0);
    uint64_t quarters = (uint64_t)shift_right_sticky(significand << shift, excess_bits - 2);
    unsigned remainder = quarters & 3;
    if (remainder)
        context->exceptions |= tiny ? IEEE_INEXACT | IEEE_UNDERFLOW : IEEE_INEXACT;

    /* The hidden bit adds one to the exponent field, and so does a carry out of the fraction. */
    uint64_t magnitude = (quarters >> 2) + (tiny ? 0 : (uint64_t)(biased - 1) << layout->fraction_bits);
    bool nearest = context->rounding == IEEE_TO_NEAREST;
    bool outward = context->rounding == (negative ? IEEE_DOWNWARD : IEEE_UPWARD);
    magnitude += nearest ? remainder + (magnitude & 1) > 2 : outward && remainder;
    if (magnitude >= layout->infinity) {
        context->exceptions |= IEEE_OVERFLOW | IEEE_INEXACT;
        magnitude = nearest || outward ? layout->infinity : layout->infinity - 1;
    }
    return zero(context, negative) | magnitude;
}

static uint64_t pack(struct ieee_context *context, struct number number)
{
    if (is_nan(number))
        return propagate_nan(context, number, number);
    if (number.kind == FINITE)
        return round_and_pack(context, number.negative, number.significand, number.exponent);
    return number.kind == ZERO ? zero(context, number.negative) : infinity(context, number.negative);
}

/* Compares the magnitudes of two numbers that are not NaNs. */
static bool is_smaller(struct number left, struct number right)
{
    if (left.kind != right.kind)
        return left.kind < right.kind;
    return left.exponent != right.exponent ? left.exponent < right.exponent : left.significand < right.significand;
}

static uint64_t add(struct ieee_context *context, struct number left, struct number right)
{
    if (is_nan(left) || is_nan(right))
        return propagate_nan(context, left, right);
    bool opposed = left.negative != right.negative;
    bool swapped = is_smaller(left, right);
    struct number large = swapped ? right : left;
    struct number small = swapped ? left : right;
    if (opposed && !is_smaller(small, large))
        return large.kind == INFINITE ? invalid(context) : zero(context, context->rounding == IEEE_DOWNWARD);
    if (large.kind == INFINITE || small.kind == ZERO)
        return pack(context, large);
    uint128 base = (uint128)large.significand << 63;
    uint128 change = shift_right_sticky((uint128)small.significand << 63, large.exponent - small.exponent);
    return round_and_pack(context, large.negative, opposed ? base - change : base + change, large.exponent - 63);
}

uint64_t ieee_add(struct ieee_context *context, uint64_t left, uint64_t right)
{
    return add(context, unpack(context, left), unpack(context, right));
}

uint64_t ieee_subtract(struct ieee_context *context, uint64_t left, uint64_t right)
{
    struct number negated = unpack(context, right);
    if (!is_nan(negated))
        negated.negative = !negated.negative;
    return add(context, unpack(context, left), negated);
}

uint64_t ieee_multiply(struct ieee_context *context, uint64_t left, uint64_t right)
{
    struct number a = unpack(context, left);
    struct number b = unpack(context, right);
    if (is_nan(a) || is_nan(b))
        return propagate_nan(context, a, b);
    bool negative = a.negative != b.negative;
    bool has_zero = a.kind == ZERO || b.kind == ZERO;
    if (a.kind == INFINITE || b.kind == INFINITE)
        return has_zero ? invalid(context) : infinity(context, negative);
    if (has_zero)
        return zero(context, negative);
    return round_and_pack(context, negative, (uint128)a.significand * b.significand, a.exponent + b.exponent);
}

uint64_t ieee_divide(struct ieee_context *context, uint64_t left, uint64_t right)
{
    struct number a = unpack(context, left);
    struct number b = unpack(context, right);
    if (is_nan(a) || is_nan(b))
        return propagate_nan(context, a, b);
    bool negative = a.negative != b.negative;
    if (a.kind == FINITE && b.kind == FINITE) {
        uint128 dividend = (uint128)a.significand << 63;
        uint128 quotient = dividend / b.significand;
        quotient |= quotient * b.significand != dividend;
        return round_and_pack(context, negative, quotient, a.exponent - 63 - b.exponent);
    }
    if (a.kind == b.kind)
        return invalid(context);
    if (a.kind == FINITE && b.kind == ZERO)
        context->exceptions |= IEEE_DIVISION_BY_ZERO;
    return a.kind > b.kind ? infinity(context, negative) : zero(context, negative);
}

uint64_t ieee_square_root(struct ieee_context *context, uint64_t operand)
{
    struct number number = unpack(context, operand);
    if (number.negative && number.kind != ZERO && !is_nan(number))
        return invalid(context);
    if (number.kind != FINITE)
        return pack(context, number);
    int shift = number.exponent & 1 ? 63 : 64;
    uint128 square = (uint128)number.significand << shift;
    uint64_t root = 0;
    for (uint64_t bit = 1ull << 63; bit; bit >>= 1)
        if ((uint128)(root | bit) * (root | bit) <= square)
            root |= bit;
    root |= (uint128)root * root != square;
    return round_and_pack(context, false, root, (number.exponent - shift) / 2);
}

uint64_t ieee_convert(struct ieee_context *context, uint64_t operand)
{
    return pack(context, unpack(context, operand));
}

uint64_t ieee_from_integer(struct ieee_context *context, int64_t integer)
{
    uint64_t magnitude = integer < 0 ? -(uint64_t)integer : (uint64_t)integer;
    return integer ? round_and_pack(context, integer < 0, magnitude, 0) : 0;
}

uint64_t ieee_to_integer(struct ieee_context *context, uint64_t operand, int bits)
{
    struct number number = unpack(context, operand);
    if (number.kind == ZERO)
        return 0;
    uint64_t limit = (1ull << (bits - 1)) - !number.negative;
    uint128 halves = ~(uint128)0;
    if (number.kind == FINITE && number.exponent <= 0)
        halves = shift_right_sticky((uint128)number.significand << 1, -number.exponent);
    uint64_t magnitude = (uint64_t)(halves >> 1);
    if (magnitude > limit) {
        context->exceptions |= IEEE_INVALID;
        magnitude = limit;
    } else if (halves & 1) {
        context->exceptions |= IEEE_INEXACT;
    }
    return number.negative ? -magnitude : magnitude;
}

enum ieee_order ieee_compare(struct ieee_context *context, uint64_t left, uint64_t right, bool must_be_ordered)
{
    struct number a = unpack(context, left);
    struct number b = unpack(context, right);
    if (is_nan(a) || is_nan(b)) {
        if (must_be_ordered || a.kind == SIGNALLING_NAN || b.kind == SIGNALLING_NAN)
            context->exceptions |= IEEE_INVALID;
        return IEEE_UNORDERED;
    }
    if (left == right || (a.kind == ZERO && b.kind == ZERO))
        return IEEE_EQUAL;
    bool less = a.negative != b.negative ? a.negative : is_smaller(a, b) != a.negative;
    return less ? IEEE_LESS : IEEE_GREATER;
}
