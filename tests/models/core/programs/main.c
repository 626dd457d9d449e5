#include <stddef.h>

#include "tests/models/core/programs/programs.h"
#include "workloads/yardsticks/linux.h"

/* GCC may call these two even in a freestanding program. Volatile keeps it from turning them into calls of themselves.
 */
void *memcpy(void *to, const void *from, size_t size);
void *memset(void *to, int byte, size_t size);

void *memcpy(void *to, const void *from, size_t size)
{
    for (size_t i = 0; i < size; i++)
        ((volatile char *)to)[i] = ((const char *)from)[i];
    return to;
}

void *memset(void *to, int byte, size_t size)
{
    for (size_t i = 0; i < size; i++)
        ((volatile char *)to)[i] = (char)byte;
    return to;
}

static uint64_t checksum;

uint64_t sample(unsigned index)
{
    static const uint64_t boundaries[] = {0,         1,         2,          63,          0x80,
                                          0xffff,    INT32_MAX, UINT32_MAX, 0x100000000, INT64_MAX,
                                          INT64_MIN, INT32_MIN, -1,         -7,          0x80000000};
    return index < sizeof boundaries / sizeof *boundaries ? boundaries[index]
                                                          : index * 0xd1342543de82ef95 >> index % 4 * 9;
}

void mix(uint64_t value)
{
    checksum = (checksum ^ checksum >> 29) * 0x100000001b3 + value;
}

void mix_double(double value)
{
    /* All NaNs count as one, because QEMU 7.2 does not propagate them as V9 does. */
    union {
        double value;
        uint64_t bits;
    } pun = {value};
    mix(__builtin_isnan(value) ? 1 : pun.bits);
}

void report(void)
{
    print_hex(checksum);
    checksum = 0;
}

void _start(void) // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
{
    exercise_integers();
    exercise_calls();
    exercise_floats();
    linux_call(LINUX_EXIT, 0, 0, 0);
}
