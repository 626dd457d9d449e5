#include "tests/models/core/programs/programs.h"

static double real_sample(unsigned index)
{
    static const double specials[] = {0.0,
                                      -0.0,
                                      1.0,
                                      -2.5,
                                      0.1,
                                      1e-310,
                                      1e-40,
                                      1.7e308,
                                      3e38,
                                      4e9,
                                      1e19,
                                      __builtin_inf(),
                                      -__builtin_inf(),
                                      __builtin_nan("")};
    return index < sizeof specials / sizeof *specials ? specials[index] : (double)(int64_t)sample(index) / 1e9;
}

static void doubles(double a, double b)
{
    mix_double(a + b);
    mix_double(a - b);
    mix_double(a * b);
    mix_double(a / b);
    mix_double(-__builtin_fabs(a));
    mix_double(__builtin_sqrt(b));
    mix_double(__builtin_copysign(3, __builtin_isnan(a) ? 1 : a));
}

static void singles(double wide_a, double wide_b)
{
    float a = (float)wide_a;
    float b = (float)wide_b;
    mix_double(a + b);
    mix_double(a - b);
    mix_double(a * b);
    mix_double(a / b);
    mix_double((double)a * (double)b);
    mix_double(-__builtin_fabsf(a));
    mix_double(__builtin_sqrtf(b));
    mix_double(a < b ? a : b);
}

static void comparisons(double a, double b)
{
    mix((a < b) + 2 * (a <= b) + 4 * (a == b) + 8 * (a != b) + 16 * (a > b) + 32 * (a >= b));
    mix(__builtin_isunordered(a, b) + 2 * __builtin_islessgreater(a, b) + 4 * !__builtin_isgreater(a, b));
    mix_double(a > b ? a : b);
    mix_double(sample(a < 1) == 0 ? a : b);
    if (a >= b)
        mix(3);
}

static void to_integers(double a, double b)
{
    if (a > -2e9 && a < 2e9)
        mix((uint64_t)(int32_t)a + (uint64_t)(int32_t)(float)a);
    if (a >= 0 && a < 4.2e9)
        mix((uint64_t)(uint32_t)a + (uint32_t)(float)a);
    if (b > -9e18 && b < 9e18)
        mix((uint64_t)(int64_t)b + (uint64_t)(int64_t)(float)b);
    if (b >= 0 && b < 1.8e19)
        mix((uint64_t)b + (uint64_t)(float)b + (uint64_t)((__int128)(b * 1e9) >> 20));
}

static void from_integer(uint64_t value)
{
    mix_double((double)value + (double)(int64_t)value);
    mix_double((float)value + (float)(int64_t)value);
    mix_double((double)(uint32_t)value + (double)(int32_t)value);
    mix_double((float)(uint32_t)value + (float)(int32_t)value);
}

/* Both are calls into libgcc. */
static void complex_and_power(double a, double b)
{
    _Complex double product = __builtin_complex(a, b) * __builtin_complex(b, 1.5);
    mix_double(__real__ product + __imag__ product);
    mix_double(__builtin_powi(a, b > 0 ? 5 : -3));
}

void exercise_floats(void)
{
    static void (*const parts[])(double, double) = {doubles, singles, comparisons, to_integers, complex_and_power};
    for (unsigned part = 0; part < sizeof parts / sizeof *parts; part++) {
        for (unsigned i = 0; i < SAMPLES * SAMPLES; i++)
            parts[part](real_sample(i / SAMPLES), real_sample(i % SAMPLES));
        report();
    }
    for (unsigned i = 0; i < SAMPLES; i++)
        from_integer(sample(i));
    report();
}
