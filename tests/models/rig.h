/*
 * The hardware under a scheduler and an observer of the tests' own, running instruction words on chosen strands.
 *
 * A program is wrapped in code that loads a strand's operands and ASRs from its `struct thread` and reports them back,
 * so a strand seems to keep its state from one program to the next. The instruction caches are warm.
 */
#ifndef TESTS_MODELS_RIG_H
#define TESTS_MODELS_RIG_H

#include <inttypes.h>

#include "sim/machine/hardware.h"
#include "tests/support/test.h"

/* The registers that a program's operands are in. */
enum {
    G0 = 0,
    BASE = 9,
    OFFSET,
    DATUM,
    EXPECTED,
    OPERANDS_END
};

enum {
    NO_TRAP = -1,
    NOP = 0x01000000,
    RIG_STRANDS = 256,
    RIG_LOG_BYTES = 4096,
    RIG_SPACE_BYTES = 1 << 20,
};

/* The addresses that strands and GC units are given. */
#define RIG_TABLE METADATA_BASE
#define RIG_LARGE_MARKS (METADATA_BASE + (1 << 20))
#define RIG_DEAD_RINGS (METADATA_BASE + (2 << 20))
#define RIG_PLAIN HEAP_BASE
#define RIG_NEW_SPACE (HEAP_BASE + 1 * (uint64_t)RIG_SPACE_BYTES)
#define RIG_LARGE_SPACE (HEAP_BASE + 2 * (uint64_t)RIG_SPACE_BYTES)
#define RIG_STORAGE (HEAP_BASE + 4 * (uint64_t)RIG_SPACE_BYTES)

struct thread {
    uint64_t r[OPERANDS_END];
    uint64_t asr[ASR_END];
    unsigned handler; /* the index of the trap handler in the program; if 0, a trap ends the program */

    /* Of the last program. */
    bool finished;
    unsigned traps;
    uint64_t begin_cycle, end_cycle;
    unsigned words_given;
};

struct rig {
    struct hardware hardware;
    struct thread threads[RIG_STRANDS];
    uint64_t cycle; /* when the next program starts */
    uint64_t objects_killed, objects_moved;
    uint64_t amount_counted; /* by PROBE_COUNT */
    bool expects_failure;
    char failure[512];
};

extern struct rig rig;

/*
 * A new machine: 2 cores of 2 strands, 1 KiB L1Ds and an 8 KiB L2, changed by KEY=VALUE settings between spaces. It has
 * no prefetcher and no walkers unless they say so, so that the L2 holds only what a test has put there.
 */
void rig_init(const char *settings);

/* No strand may be running or waiting in the last program. */
void rig_load(const uint32_t *words, size_t count);
#define LOAD_PROGRAM(...) rig_load((const uint32_t[]){__VA_ARGS__}, COUNT_OF(((const uint32_t[]){__VA_ARGS__})))
uint64_t rig_address_of(unsigned index);

void rig_start(unsigned strand);
/* Starts the strand and runs the machine until it has finished. GC units may still have work then. */
void rig_run(unsigned strand);
/* Runs until no agent has work, and then lets every bank and link go idle. */
void rig_settle(void);

/* Both push lines out by reading others. */
void evict_from_l1(unsigned core);
void evict_from_all_caches(void);

uint64_t dram_word(uint64_t address);
void set_dram_word(uint64_t address, uint64_t value);

/* From 0 to bound - 1. The sequence is the same in every test, after rig_seed. */
uint64_t random_below(uint64_t bound);
void rig_seed(uint64_t seed);

#define COUNTED(member) (processors_counters(&rig.hardware.processors).member)
#define PARAMETERS (rig.hardware.context.parameters)

/* Unlike Check's own, this costs nothing when it holds, so it can be used in long loops. */
#define assert_equal(actual, expected) assert_equal_at(__FILE__, __LINE__, #actual, actual, expected)
void assert_equal_at(const char *file, int line, const char *what, uint64_t actual, uint64_t expected);

/* The statement must stop the machine, with `text` in the message. */
#define assert_stops(statement, text)       \
    do {                                    \
        rig.expects_failure = true;         \
        statement;                          \
        assert_contains(rig.failure, text); \
    } while (0)

static inline uint32_t with_registers(unsigned op, unsigned op3, unsigned rd, unsigned rs1, unsigned function,
                                      unsigned rs2)
{
    return op << 30 | rd << 25 | op3 << 19 | rs1 << 14 | function << 5 | rs2;
}

static inline uint32_t with_immediate(unsigned op, unsigned op3, unsigned rd, unsigned rs1, int immediate)
{
    return op << 30 | rd << 25 | op3 << 19 | rs1 << 14 | 1U << 13 | ((unsigned)immediate & 0x1fff);
}

/* On BASE, OFFSET and DATUM. */
static inline uint32_t memory_word(unsigned op3, unsigned function)
{
    return with_registers(OP_MEMORY, op3, DATUM, BASE, function, OFFSET);
}

static inline uint32_t add_word(unsigned rd, unsigned rs1, int immediate)
{
    return with_immediate(OP_ARITHMETIC, OP3_ADD, rd, rs1, immediate);
}

/* MEMBAR #StoreLoad. */
static inline uint32_t store_load_fence_word(void)
{
    return with_immediate(OP_ARITHMETIC, OP3_RD, G0, 15, 2);
}

/* BA, by a distance in instructions. */
static inline uint32_t branch_word(int distance, bool annuls)
{
    return (unsigned)annuls << 29 | CONDITION_ALWAYS << 25 | OP2_BICC << 22 | ((unsigned)distance & 0x3fffff);
}

/* BRNZ. */
static inline uint32_t branch_unless_zero_word(unsigned rs1, int distance)
{
    unsigned field = (unsigned)distance & 0xffff;
    return 5U << 25 | OP2_BPR << 22 | (field >> 14) << 20 | rs1 << 14 | (field & 0x3fff);
}

#endif
