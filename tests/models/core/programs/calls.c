#include <stdarg.h>

#include "tests/models/core/programs/programs.h"

OPAQUE static uint64_t jump_table(uint64_t selector, uint64_t value)
{
    switch (selector) {
    case 0:
        return value + 17;
    case 1:
        return value * 5;
    case 2:
        return sample(value % SAMPLES);
    case 3:
    case 4:
        return value >> 3;
    case 5:
        return ~value;
    case 6:
        mix(value);
        return 9;
    case 8:
        return value ^ 0x123456789a;
    default:
        return selector;
    }
}

OPAQUE static void computed_goto(uint64_t program)
{
    static const void *const targets[] = {&&done, &&odd, &&even, &&odd};
odd:
    mix(1);
even:
    program >>= 2;
    mix(program);
    goto *targets[program % 4];
done:;
}

/* Takes `count` triples of an int, a double and a long, which outrun the argument registers. */
OPAQUE static void variadic(int count, ...)
{
    va_list arguments;
    va_start(arguments, count);
    for (; count > 0; count--) {
        mix((uint64_t)va_arg(arguments, int));
        mix_double(va_arg(arguments, double));
        mix(va_arg(arguments, uint64_t));
    }
    va_end(arguments);
}

struct in_registers {
    float x;
    int32_t tag;
    double y;
};

struct in_memory {
    uint64_t words[40];
};

OPAQUE static struct in_registers turn(struct in_registers point)
{
    return (struct in_registers){(float)point.y, -point.tag, point.x};
}

OPAQUE static struct in_memory append(struct in_memory list, uint64_t value)
{
    list.words[value % 40] += value;
    return list;
}

OPAQUE static uint64_t stack_arrays(unsigned length)
{
    volatile uint8_t variable[length + 1];
    volatile uint64_t *allocated = __builtin_alloca(sizeof(uint64_t) * (length + 1));
    _Alignas(64) volatile uint8_t beyond_an_immediate_offset[5000];
    for (unsigned i = 0; i <= length; i++) {
        variable[i] = (uint8_t)i;
        allocated[i] = sample(i);
        beyond_an_immediate_offset[4999 - i] = (uint8_t)~i;
    }
    uint64_t inner = length ? stack_arrays(length - 1) : 0;
    return inner * 3 + variable[length / 2] + allocated[length / 3] + beyond_an_immediate_offset[4999 - length];
}

OPAQUE static uint64_t ackermann(uint64_t m, uint64_t n)
{
    return m == 0 ? n + 1 : ackermann(m - 1, n == 0 ? 1 : ackermann(m, n - 1));
}

/* Each frame keeps values in registers across its call, so a wrong spill or fill shows. */
OPAQUE static uint64_t descend(uint64_t depth, uint64_t a, uint64_t b, uint64_t c, uint64_t d, uint64_t e, uint64_t f)
{
    if (depth == 0)
        return f;
    uint64_t below = descend(depth - 1, b + 1, c ^ a, d * 3, e - b, f + depth, a);
    return ((((below ^ a) + b) * (c | 1) ^ d) - e) ^ f;
}

/* Clang, which only lints this file, lacks these two on SPARC. */
#ifdef __clang__
#define LONG_JUMP(buffer) __builtin_trap()
#define SET_JUMP(buffer) ((buffer)[0] != 0)
#else
#define LONG_JUMP(buffer) __builtin_longjmp(buffer, 1)
#define SET_JUMP(buffer) __builtin_setjmp(buffer)
#endif

static void *escape[5];

/* A non-local jump flushes the windows, and abandons those in between. */
OPAQUE static void escape_from(unsigned depth)
{
    if (depth == 0)
        LONG_JUMP(escape);
    escape_from(depth - 1);
    mix(depth);
}

OPAQUE static uint64_t catch_escape(unsigned depth)
{
    volatile uint64_t kept = sample(depth);
    if (SET_JUMP(escape) == 0)
        escape_from(depth);
    return kept;
}

void exercise_calls(void)
{
    struct in_memory list = {{0}};
    for (unsigned i = 0; i < SAMPLES; i++) {
        uint64_t value = sample(i);
        mix(jump_table(i % 11, value));
        computed_goto(value);
        variadic(3, (int)value, 0.5 * i, value, -1, -2.25, ~value, (int)i, (double)value, value + 1);
        struct in_registers point = turn((struct in_registers){(float)i, (int16_t)value, 1.5});
        mix_double(point.x + point.y * point.tag);
        list = append(list, value);
        mix(list.words[i]);
    }
    report();
    mix(stack_arrays(20));
    mix(ackermann(2, 40));
    mix(descend(5000, 1, 2, 3, 4, 5, 6));
    report();
    for (unsigned depth = 0; depth < SAMPLES; depth++)
        mix(catch_escape(depth));
    report();
}
