/*
 * The new instructions, for stock GCC: assembler macros turn register names into numbers and emit a .word.
 *
 * Every heap access is an asm with the object's base in rs1, so that an OID is never added to an offset and a trap
 * handler can replace the base. The compiler is not told of that: the register still names the same object, and keeping
 * the new name spares later accesses the trap. What it must not do is take a reference for a number that it knows, so
 * references are born through `opaque`.
 */
#ifndef WORKLOADS_RUNTIME_INSTRUCTIONS_H
#define WORKLOADS_RUNTIME_INSTRUCTIONS_H

#include "models/isa/gc_state.h"
#include "models/isa/object.h"
#include "models/isa/opcodes.h"

#define ALWAYS_INLINE static inline __attribute__((always_inline))
#define likely(condition) __builtin_expect(!!(condition), 1)
#define unlikely(condition) __builtin_expect(!!(condition), 0)

/* mx_number sets a symbol to a register's number, or to -1. In mx_emit, `second` is a register or a constant. */
__asm__(".macro mx_number symbol, operand\n"
        "  .set \\symbol, -1\n"
        "  .set .Lmx_n, 0\n"
        "  .irp name, g0,g1,g2,g3,g4,g5,g6,g7,o0,o1,o2,o3,o4,o5,sp,o7,l0,l1,l2,l3,l4,l5,l6,l7,i0,i1,i2,i3,i4,i5,fp,i7\n"
        "    .ifc \\operand,%\\name\n"
        "      .set \\symbol, .Lmx_n\n"
        "    .endif\n"
        "    .set .Lmx_n, .Lmx_n + 1\n"
        "  .endr\n"
        ".endm\n"
        ".macro mx_word op3, rd, first, second, function\n"
        "  mx_number .Lmx_rs1, \\first\n"
        "  mx_number .Lmx_rs2, \\second\n"
        "  .if .Lmx_rs1 < 0 || \\rd < 0\n"
        "    .error \"not a register\"\n"
        "  .elseif .Lmx_rs2 < 0\n"
        "    .set .Lmx_rs2, (1 << 13) | ((\\second) & 0x1fff)\n"
        "  .endif\n"
        "  .word (3 << 30) | (\\rd << 25) | (\\op3 << 19) | (.Lmx_rs1 << 14) | (\\function << 5) | .Lmx_rs2\n"
        ".endm\n"
        ".macro mx_emit op3, rd, first, second, function=0\n"
        "  mx_number .Lmx_rd, \\rd\n"
        "  mx_word \\op3, .Lmx_rd, \\first, \\second, \\function\n"
        ".endm\n"
        ".macro mx_cas op3, rd, first, second, expected\n"
        "  mx_number .Lmx_rs3, \\expected\n"
        "  mx_emit \\op3, \\rd, \\first, \\second, .Lmx_rs3\n"
        ".endm\n");

ALWAYS_INLINE uint64_t opaque(uint64_t value)
{
    __asm__ volatile("" : "+r"(value));
    return value;
}

ALWAYS_INLINE void compiler_barrier(void)
{
    __asm__ volatile("" ::: "memory");
}

/* The heap is reached only through volatile asms, which keep their order, so loads and stores clobber nothing. */
ALWAYS_INLINE uint64_t extended_load(enum extension_op3 op3, uint64_t base, int64_t offset)
{
    uint64_t value;
    __asm__ volatile("mx_emit %3, %0, %1, %2" : "=r"(value) : "r"(base), "rI"(offset), "i"(op3));
    return value;
}

ALWAYS_INLINE void extended_store(enum extension_op3 op3, uint64_t base, int64_t offset, uint64_t value)
{
    __asm__ volatile("mx_emit %3, %r0, %1, %2" : : "rJ"(value), "r"(base), "rI"(offset), "i"(op3));
}

/* Returns what was there. The base has a register of its own, so that a handler cannot change `expected` with it. */
ALWAYS_INLINE uint64_t extended_cas(enum extension_op3 op3, uint64_t base, int64_t offset, uint64_t expected,
                                    uint64_t desired)
{
    __asm__ volatile("mx_cas %4, %0, %1, %r2, %r3"
                     : "+r"(desired), "+&r"(base)
                     : "rJ"(offset), "rJ"(expected), "i"(op3)
                     : "memory");
    return desired;
}

ALWAYS_INLINE uint64_t raw_load(uint64_t base, int64_t offset)
{
    return extended_load(OP3_RAW_LOAD, base, offset);
}

ALWAYS_INLINE void raw_store(uint64_t base, int64_t offset, uint64_t value)
{
    extended_store(OP3_RAW_STORE, base, offset, value);
}

ALWAYS_INLINE uint64_t raw_cas(uint64_t base, int64_t offset, uint64_t expected, uint64_t desired)
{
    return extended_cas(OP3_RAW_CAS, base, offset, expected, desired);
}

/* The ordinary loads and stores, of 1, 2, 4 or 8 bytes, with the base kept in rs1. */
ALWAYS_INLINE uint64_t field_load(unsigned size, uint64_t base, int64_t offset)
{
    uint64_t value;
    if (size == 1)
        __asm__ volatile("ldub [%1 + %2], %0" : "=r"(value) : "r"(base), "rI"(offset));
    else if (size == 2)
        __asm__ volatile("lduh [%1 + %2], %0" : "=r"(value) : "r"(base), "rI"(offset));
    else if (size == 4)
        __asm__ volatile("lduw [%1 + %2], %0" : "=r"(value) : "r"(base), "rI"(offset));
    else
        __asm__ volatile("ldx [%1 + %2], %0" : "=r"(value) : "r"(base), "rI"(offset));
    return value;
}

ALWAYS_INLINE void field_store(unsigned size, uint64_t base, int64_t offset, uint64_t value)
{
    if (size == 1)
        __asm__ volatile("stb %r0, [%1 + %2]" : : "rJ"(value), "r"(base), "rI"(offset));
    else if (size == 2)
        __asm__ volatile("sth %r0, [%1 + %2]" : : "rJ"(value), "r"(base), "rI"(offset));
    else if (size == 4)
        __asm__ volatile("stw %r0, [%1 + %2]" : : "rJ"(value), "r"(base), "rI"(offset));
    else
        __asm__ volatile("stx %r0, [%1 + %2]" : : "rJ"(value), "r"(base), "rI"(offset));
}

/* A LINE, GCU or STRAND instruction whose rd is both an operand and the result, and one that has no result. */
ALWAYS_INLINE uint64_t extended_query(enum extension_op3 op3, unsigned function, uint64_t a, uint64_t b, uint64_t datum)
{
    __asm__ volatile("mx_emit %3, %0, %r1, %r2, %4"
                     : "+r"(datum)
                     : "rJ"(a), "rJ"(b), "i"(op3), "i"(function)
                     : "memory");
    return datum;
}

ALWAYS_INLINE void extended_order(enum extension_op3 op3, unsigned function, uint64_t a, uint64_t b, uint64_t datum)
{
    __asm__ volatile("mx_emit %3, %r0, %r1, %r2, %4"
                     :
                     : "rJ"(datum), "rJ"(a), "rJ"(b), "i"(op3), "i"(function)
                     : "memory");
}

/* One with a result and no operand in rd. */
ALWAYS_INLINE uint64_t extended_read(enum extension_op3 op3, unsigned function, uint64_t a, uint64_t b)
{
    uint64_t result;
    __asm__ volatile("mx_emit %3, %0, %r1, %r2, %4"
                     : "=r"(result)
                     : "rJ"(a), "rJ"(b), "i"(op3), "i"(function)
                     : "memory");
    return result;
}

ALWAYS_INLINE uint64_t asr_read(enum asr name)
{
    uint64_t value;
    __asm__ volatile("rd %%asr%1, %0" : "=r"(value) : "i"(name) : "memory");
    return value;
}

ALWAYS_INLINE void asr_write(enum asr name, uint64_t value)
{
    __asm__ volatile("wr %r0, 0, %%asr%1" : : "rJ"(value), "i"(name) : "memory");
}

ALWAYS_INLINE uint64_t current_cycle(void)
{
    uint64_t cycle;
    __asm__ volatile("rd %%tick, %0" : "=r"(cycle));
    return cycle;
}

ALWAYS_INLINE uint64_t population_count(uint64_t bits)
{
    __asm__("popc %0, %0" : "+r"(bits));
    return bits;
}

#endif
