/* What QEMU 7.2 cannot vouch for in the floating-point unit, by appendix B of the SPARC V9 manual, and its rounding. */
#include <fenv.h>
#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "models/core/float.h"
#include "models/core/ieee.h"
#include "tests/models/core/random/bits.h"
#include "tests/support/test.h"

enum {
    FADDS = 0x41,
    FADDD = 0x42,
    FSUBD = 0x46,
    FMULS = 0x49,
    FMULD = 0x4a,
    FDIVD = 0x4e,
    FSQRTD = 0x2a,
    FSMULD = 0x69,
    FDTOX = 0x82,
    FDTOS = 0xc6,
    FSTOD = 0xc9,
    FDTOI = 0xd2,
};

/* The operation on %f0 and %f2, into %f4. */
static uint32_t fpop1(unsigned opf)
{
    return 0x89a00002 | opf << 5;
}

static uint32_t fpop2(unsigned opf)
{
    return fpop1(opf) | 1u << 19;
}

/* A single is the high half of its 64 bits. */
static uint64_t execute(struct float_unit *unit, unsigned opf, uint64_t left, uint64_t right)
{
    const uint32_t words[] = {left >> 32, (uint32_t)left, right >> 32, (uint32_t)right, 0, 0};
    memcpy(unit->words, words, sizeof words);
    float_execute(unit, fpop1(opf), 0, 0);
    return (uint64_t)unit->words[4] << 32 | unit->words[5];
}

static const struct example {
    unsigned opf, exceptions;
    uint64_t left, right, result;
} examples[] = {
    /* Of two NaNs, a signalling one wins, and otherwise rs2. */
    {FADDD, 0, 0x7ff8000000000002, 0xfff8000000000001, 0xfff8000000000001},
    {FSUBD, 0, 0x7ff8000000000002, 0xfff8000000000001, 0xfff8000000000001},
    {FMULD, IEEE_INVALID, 0x7ff0000000000002, 0x7ff0000000000001, 0x7ff8000000000001},
    {FDIVD, IEEE_INVALID, 0x7ff0000000000001, 0x7ff8000000000002, 0x7ff8000000000001},
    {FADDD, IEEE_INVALID, 0x7ff8000000000002, 0x7ff0000000000001, 0x7ff8000000000001},
    {FADDS, 0, 0x7fc0000200000000, 0xffc0000100000000, 0xffc0000100000000},
    {FSMULD, IEEE_INVALID, 0x7f80000100000000, 0x7fc0000200000000, 0x7ff8000020000000},
    /* A conversion keeps the sign of a NaN and the high bits of its fraction. */
    {FDTOS, IEEE_INVALID, 0, 0xfff0000000000001, 0xffc0000000000000},
    {FSTOD, IEEE_INVALID, 0, 0x7f80000100000000, 0x7ff8000020000000},
    {FSTOD, 0, 0, 0xffc0000100000000, 0xfff8000020000000},
    /* An invalid operation makes a positive NaN of all ones. */
    {FDIVD, IEEE_INVALID, 0, 0, 0x7fffffffffffffff},
    {FMULS, IEEE_INVALID, 0, 0xff80000000000000, 0x7fffffff00000000},
    /* What no integer can hold gives the limit on the side of its sign bit. */
    {FDTOI, IEEE_INVALID, 0, 0xfff8000000000000, 0x8000000000000000},
    {FDTOI, IEEE_INVALID, 0, 0x7ff8000000000000, 0x7fffffff00000000},
    {FDTOX, IEEE_INVALID, 0, 0xfff8000000000000, 0x8000000000000000},
    {FDTOX, IEEE_INVALID, 0, 0x43e0000000000000, 0x7fffffffffffffff},
    {FDTOX, 0, 0, 0xc3e0000000000000, 0x8000000000000000},
    {FDTOI, IEEE_INEXACT, 0, 0xc1e0000000100000, 0x8000000000000000},
    /* A result that is tiny before rounding underflows even if it rounds to a normal number, but not if it is exact. */
    {FMULD, IEEE_UNDERFLOW | IEEE_INEXACT, 0x000fffffffffffff, 0x3ff0000000000001, 0x0010000000000000},
    {FDTOS, IEEE_UNDERFLOW | IEEE_INEXACT, 0, 0x380fffffffffffff, 0x0080000000000000},
    {FMULD, 0, 0x0010000000000000, 0x3fe0000000000000, 0x0008000000000000},
};

START_TEST(follows_the_manual)
{
    const struct example *example = &examples[_i];
    struct float_unit unit = {0};
    ck_assert_uint_eq(execute(&unit, example->opf, example->left, example->right), example->result);
    ck_assert_uint_eq(unit.fsr, example->exceptions << 5 | example->exceptions);
}
END_TEST

union binary64 {
    uint64_t bits;
    double value;
};

/* Volatile, so that the compiler leaves the operation between the calls that set its rounding and read its flags. */
static double host_operation(unsigned opf, volatile double left, volatile double right)
{
    volatile double result = opf == FADDD   ? left + right
                             : opf == FSUBD ? left - right
                             : opf == FMULD ? left * right
                             : opf == FDIVD ? left / right
                                            : sqrt(right);
    return result;
}

static unsigned host_exceptions(void)
{
    static const int in_fsr_order[] = {FE_INEXACT, FE_DIVBYZERO, FE_UNDERFLOW, FE_OVERFLOW, FE_INVALID};
    unsigned exceptions = 0;
    for (unsigned bit = 0; bit < COUNT_OF(in_fsr_order); bit++)
        exceptions |= fetestexcept(in_fsr_order[bit]) ? 1u << bit : 0;
    return exceptions;
}

/* Runs of equal bits make ties, exact results and long carries likely. */
static uint64_t random_finite(struct random *random, uint64_t exponent)
{
    uint64_t fraction = random_bits(random);
    fraction <<= random_below(random, 2) * 40;
    fraction = (random_below(random, 2) ? fraction : ~fraction) >> (12 + random_below(random, 8));
    return random_below(random, 2) << 63 | exponent % 2047 << 52 | fraction;
}

START_TEST(rounds_as_the_host_does)
{
    static const int host_roundings[] = {FE_TONEAREST, FE_TOWARDZERO, FE_UPWARD, FE_DOWNWARD};
    static const unsigned operations[] = {FADDD, FSUBD, FMULD, FDIVD, FSQRTD};
    struct random random = random_from_seed((uint32_t)_i);
    struct float_unit unit = {.fsr = (uint64_t)_i << 30};
    ck_assert_int_eq(fesetround(host_roundings[_i]), 0);
    for (int trial = 0; trial < 200000; trial++) {
        unsigned opf = operations[trial % 5];
        uint64_t exponent = random_below(&random, 2047);
        union binary64 left = {random_finite(&random, exponent)};
        union binary64 right = {random_finite(&random, exponent + random_below(&random, trial % 2 ? 60 : 2047))};
        feclearexcept(FE_ALL_EXCEPT);
        union binary64 expected = {.value = host_operation(opf, left.value, right.value)};
        unsigned exceptions = host_exceptions();
        /* Hosts differ on whether a result that rounds to the smallest normal number is tiny. */
        unsigned compared = fabs(expected.value) == DBL_MIN ? 0x1f & ~IEEE_UNDERFLOW : 0x1f;
        uint64_t actual = execute(&unit, opf, left.bits, right.bits);
        if (actual != (isnan(expected.value) ? INT64_MAX : expected.bits) || (unit.fsr ^ exceptions) & compared)
            ck_abort_msg("opf %#x of %a and %a: expected %a, got %016" PRIx64 " with %%fsr %" PRIx64, opf, left.value,
                         right.value, expected.value, actual, unit.fsr);
    }
}
END_TEST

START_TEST(only_single_and_double_operations_are_legal)
{
    int legal_fpop1 = 0;
    int legal_fpop2 = 0;
    for (unsigned opf = 0; opf < 512; opf++) {
        legal_fpop1 += float_classify(fpop1(opf)) != FLOAT_ILLEGAL;
        legal_fpop2 += float_classify(fpop2(opf)) != FLOAT_ILLEGAL;
    }
    /* In each precision: 8 operations and 5 conversions; moves on 6 sets of codes and 6 tests, and 2 comparisons. */
    ck_assert_int_eq(legal_fpop1, 2 * (8 + 5) + 1 /* FsMULd */);
    ck_assert_int_eq(legal_fpop2, 2 * (6 + 6 + 2));
}
END_TEST

START_TEST(fsr_takes_only_its_writable_fields)
{
    const uint64_t trap_enables = 0x1full << 23;
    struct float_unit unit = {0};
    ck_assert(float_load_fsr(&unit, ~trap_enables, true));
    ck_assert_uint_eq(unit.fsr, 0x3fc0000fff);
    ck_assert(!float_load_fsr(&unit, 1u << 23, true));
    ck_assert_uint_eq(unit.fsr, 0x3fc0000fff);
    ck_assert(float_load_fsr(&unit, 0, false));
    ck_assert_uint_eq(unit.fsr, 0x3f00000000);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, follows_the_manual, 0, COUNT_OF(examples));
    tcase_add_loop_test(tests, rounds_as_the_host_does, IEEE_TO_NEAREST, IEEE_DOWNWARD + 1);
    tcase_add_test(tests, only_single_and_double_operations_are_legal);
    tcase_add_test(tests, fsr_takes_only_its_writable_fields);
}
