/*
 * A microbenchmark is a bare program that defines measure(), times the machine with %tick and reports what it finds.
 * It reads config keys only to lay out its data and its strands, never a key that it is to recover.
 * scripts/mxtools/validate/formulas.py says what each figure should be.
 */
#ifndef WORKLOADS_MICROBENCHMARKS_HARNESS_H
#define WORKLOADS_MICROBENCHMARKS_HARNESS_H

#include "workloads/runtime/gc_instructions.h"
#include "workloads/runtime/host.h"

enum {
    SAMPLES = 15
};

/* Runs on strand 0. */
void measure(void);

/* Prints three lines: the name, then the figure's numerator and denominator in hexadecimal. */
void report(const char *name, uint64_t total, uint64_t count);

/* Of SAMPLES calls. The first meets cold code, and now and then two unrelated lines meet in a set or a bank. */
uint64_t median(uint64_t (*sample)(uint64_t), uint64_t argument);

/* Memory that nothing has touched, in DRAM rows of its own. It starts a row of channel 0. */
uint64_t fresh_memory(uint64_t bytes);

/* Leaves every DRAM bank with a row open that nobody will ask for again. */
void open_other_rows(void);

/* Calls work(0) to work(count - 1) on strands first, first + step and so on, and returns when all have. */
void run_on_strands(void (*work)(uint64_t), uint64_t count, uint64_t first, uint64_t step);

/* Takes no issue slots. */
void sleep_until(uint64_t cycle);

/* Puts the address's page in the data TLB, and touches no line of it. */
ALWAYS_INLINE void translate(uint64_t address)
{
    __asm__ volatile("mx_emit %1, %%g0, %0, 0" : : "r"(address), "i"(OP3_READ_BARRIER));
}

/*
 * Sets `cycles` to the time that some instructions take. They share a line with both readings of the clock, so that no
 * fetch falls between. They find `address` in %2, and may change %1.
 */
#define TIME(cycles, address, instructions, ...)                                        \
    do {                                                                                \
        uint64_t start_, end_;                                                          \
        __asm__ volatile(".balign 64\n rd %%tick, %0\n" instructions "\n rd %%tick, %1" \
                         : "=&r"(start_), "=&r"(end_)                                   \
                         : "r"(address), ##__VA_ARGS__                                  \
                         : "memory");                                                   \
        (cycles) = end_ - start_ - 1;                                                   \
    } while (0)

/* From a load to the first use of its result. The address may be an OID. */
ALWAYS_INLINE uint64_t time_load(uint64_t address)
{
    uint64_t cycles;
    TIME(cycles, address, "ldx [%2], %1\n add %1, 1, %1");
    return cycles - 1;
}

/* The time that `translate` takes: one cycle, and any TLB miss. */
ALWAYS_INLINE uint64_t time_translation(uint64_t address)
{
    uint64_t cycles;
    TIME(cycles, address, "mx_emit %3, %%g0, %2, 0", "i"(OP3_READ_BARRIER));
    return cycles;
}

/* As time_load, but never with a TLB miss. */
ALWAYS_INLINE uint64_t time_translated_load(uint64_t address)
{
    translate(address);
    return time_load(address);
}

ALWAYS_INLINE void touch(uint64_t address)
{
    field_load(WORD_BYTES, address, 0);
}

#endif
