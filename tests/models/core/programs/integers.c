#include <stdatomic.h>

#include "tests/models/core/programs/programs.h"

static void words(uint64_t a, uint64_t b)
{
    mix(a * b + (a << b % 64) + (a >> b % 64) + (uint64_t)((int64_t)a >> b % 64));
    mix((a & ~b) + (a | ~b) + ~(a ^ b) + a / 10 + (uint64_t)((int64_t)b % 1000));
    mix((a < b) + 2 * ((int64_t)a <= (int64_t)b) + 4 * (a == 0) + 8 * ((int64_t)b > 0));
    mix((int64_t)a < 0 ? b : a > b ? a : 5);
    if (b != 0 && (int64_t)b != -1)
        mix(a / b + a % b + (uint64_t)((int64_t)a / (int64_t)b) + (uint64_t)((int64_t)a % (int64_t)b));
}

static void narrow(uint64_t wide_a, uint64_t wide_b)
{
    uint32_t a = (uint32_t)wide_a;
    uint32_t b = (uint32_t)wide_b;
    mix(a * b + (a << b % 32) + (a >> b % 32) + (uint32_t)((int32_t)a >> b % 32));
    mix((uint64_t)((int64_t)(int32_t)a * (int32_t)b) + (uint64_t)a * b);
    mix(a + (a < b) - (b != 0) + ((int32_t)a > (int32_t)b ? a : b));
    mix((uint64_t)((int8_t)a * (int16_t)b + (uint8_t)b - (uint16_t)a));
    if (b != 0 && (int32_t)b != -1)
        mix(a / b + a % b + (uint32_t)((int32_t)a / (int32_t)b) + (uint32_t)((int32_t)a % (int32_t)b));
}

static void mix_wide(unsigned __int128 value)
{
    mix((uint64_t)value);
    mix((uint64_t)(value >> 64));
}

/* Mostly calls into libgcc. */
static void wide(uint64_t a, uint64_t b)
{
    unsigned __int128 x = (unsigned __int128)a << 64 | b;
    unsigned __int128 y = (unsigned __int128)a * b + 3;
    mix_wide(x * y + (x << b % 128) - (y >> a % 128));
    mix_wide(x / y + x % (b | 1) + (x < y));
    mix_wide((unsigned __int128)((__int128)x / ((__int128)b + 2) + ((__int128)x >> a % 128)));
}

static void bit_counts(uint64_t a, uint64_t b)
{
    mix((uint64_t)__builtin_popcountll(a) + (uint64_t)__builtin_popcount((uint32_t)b) * 64);
    mix((uint64_t)__builtin_clzll(a | 1) + (uint64_t)__builtin_ctzll(b | 1ull << 63) * 64);
    mix((uint64_t)__builtin_ffsll((int64_t)a) + (uint64_t)__builtin_parityll(b) * 128);
    mix(__builtin_bswap64(a) + __builtin_bswap32((uint32_t)b) + __builtin_bswap16((uint16_t)a));
}

static void overflows(uint64_t a, uint64_t b)
{
    int64_t result;
    uint64_t unsigned_result;
    int32_t narrow_result;
    mix(__builtin_add_overflow((int64_t)a, (int64_t)b, &result));
    mix(__builtin_mul_overflow((int64_t)a, result, &result));
    mix(__builtin_sub_overflow(a, b, &unsigned_result));
    mix(__builtin_add_overflow((int32_t)a, (int32_t)b, &narrow_result));
    mix((uint64_t)result + unsigned_result + (uint64_t)narrow_result);
}

static void atomics(uint64_t a, uint64_t b)
{
    static _Atomic uint64_t word;
    static _Atomic uint32_t half;
    static _Atomic uint16_t quarters[2];
    static _Atomic uint8_t bytes[4];
    static atomic_flag flag = ATOMIC_FLAG_INIT;
    mix(atomic_exchange(&word, a));
    mix(atomic_compare_exchange_strong(&word, &b, 7));
    mix(atomic_fetch_add(&word, b));
    mix(atomic_exchange(&half, (uint32_t)b));
    mix(atomic_fetch_xor(&half, (uint32_t)a));
    mix(atomic_fetch_sub(&quarters[a % 2], (uint16_t)b));
    mix(atomic_fetch_or(&bytes[b % 4], (uint8_t)a));
    atomic_store(&bytes[a % 4], (uint8_t)b);
    atomic_thread_fence(memory_order_seq_cst);
    mix(atomic_flag_test_and_set(&flag));
    if (a & 1)
        atomic_flag_clear(&flag);
}

static void fields(uint64_t a, uint64_t b)
{
    static volatile struct __attribute__((packed)) {
        uint8_t tag;
        uint64_t unaligned;
        int32_t small : 5, large : 22;
    } record;
    static int16_t shorts[16];
    mix(record.unaligned + (uint64_t)(record.small * record.large));
    record.unaligned = a;
    record.small = (int32_t)(a % 32) - 16;
    record.large = (int16_t)b;
    for (int i = 0; i < 16; i++)
        shorts[i] = (int16_t)(shorts[i] * 3 + (int8_t)(a >> i));
    mix((uint64_t)shorts[b % 16]);
    __builtin_prefetch(&shorts[a % 16]);
}

void exercise_integers(void)
{
    static void (*const parts[])(uint64_t, uint64_t) = {words, narrow, wide, bit_counts, overflows, atomics, fields};
    for (unsigned part = 0; part < sizeof parts / sizeof *parts; part++) {
        for (unsigned i = 0; i < SAMPLES * SAMPLES; i++)
            parts[part](sample(i / SAMPLES), sample(i % SAMPLES));
        report();
    }
}
