/* Each key under machine.core costs what its description says. */
#include <inttypes.h>

#include "models/isa/opcodes.h"
#include "tests/models/core/bare.h"
#include "tests/support/test.h"

/* Unlike the defaults and each other, so that a cost can only come from its own key. */
enum {
    LOAD = 4,
    PENALTY = 7,
    MULTIPLY = 11,
    DIVIDE = 43,
    FLOAT = 13,
    FLOAT_DIVIDE = 59,
    TRAP = 17,
    WINDOW_TRAP = 23,
    WINDOWS = 5,

    SPILL_OR_FILL = WINDOW_TRAP + 16,
};

static uint64_t cycles_in_loop(const char *body, int rounds)
{
    char *program =
        bare_program(format("mov %d, %%g4; mov 1, %%g5; 9: %s; subcc %%g4, 1, %%g4; bne 9b; nop", rounds, body));
    char *config = scratch_file(
        "machine.yaml",
        format("machine: {dram: {model: simple}, core: {load_latency: %d, branch_penalty: %d, multiply_latency: %d, "
               "divide_latency: %d, float_latency: %d, float_divide_latency: %d, "
               "trap_latency: %d, window_trap_latency: %d, register_windows: %d}}",
               LOAD, PENALTY, MULTIPLY, DIVIDE, FLOAT, FLOAT_DIVIDE, TRAP, WINDOW_TRAP, WINDOWS));
    return field_count(run_result("exec %s --config %s", program, config), "cycles");
}

/* The difference between two runs leaves out all cold misses, which cost the same in both if DRAM has no refresh. */
static void assert_costs(const char *body, uint64_t expected_cycles)
{
    enum {
        ROUNDS = 100,
        LOOP_CYCLES = 3 + PENALTY
    };
    uint64_t cycles = cycles_in_loop(body, 2 * ROUNDS) - cycles_in_loop(body, ROUNDS);
    ck_assert_msg(cycles == ROUNDS * (LOOP_CYCLES + expected_cycles), "%s: costs %.2f cycles, not %" PRIu64, body,
                  (double)cycles / ROUNDS - LOOP_CYCLES, expected_cycles);
}

#define SAVE "save %sp, -192, %sp;"

static const struct {
    const char *body;
    uint64_t cycles;
} costs[] = {
    {"add %o0, 1, %o0; sllx %o0, 3, %o0; addccc %o0, %o0, %o0; movrz %o0, 1, %o1; stx %o0, [%g1]", 5},

    /* A load delays only an instruction that reads its result, and only by what is left of its latency. */
    {"ldx [%g1], %o0; add %o0, 1, %o1", LOAD + 1},
    {"ldx [%g1], %o0; add %o2, 1, %o1", 2},
    {"ldx [%g1], %o0; nop; nop; add %o1, %o0, %o1", LOAD + 1},
    {"ldx [%g1], %o0; nop; nop; nop; nop; add %o0, 1, %o1", 6},
    {"ldsb [%g1], %o0; stb %o0, [%g1]", LOAD + 1},
    {"ldx [%g1], %o0; ldx [%g1 + %o0], %o1; brnz %o1, 9b; nop", 2 * LOAD + 2},
    {"ldx [%g1], %o0; mulx %o1, 3, %o1; add %o0, 1, %o1", 2 + MULTIPLY},
    {"ba,a 1f; 1: ldx [%g1], %o0; add %o0, 1, %o1", 2 + PENALTY + LOAD + 1},
    {"ldx [%g1], %o0; ba,a 1f; add %o0, 1, %o1; 1:", 3 + PENALTY},
    {"ldd [%g1], %o0; add %o1, 1, %o2", LOAD + 1},
    {"ldx [%g1], %o1; std %o0, [%g1]", LOAD + 1},
    {"ldx [%g1], %o0; fmovrdz %o0, %f0, %f2", LOAD + 1},
    {"ldd [%g1], %f2; fnegd %f2, %f4", LOAD + 1},
    {"ldd [%g1], %f2; fnegs %f3, %f4", LOAD + 1},
    {"ld [%g1], %f3; std %f2, [%g1]", LOAD + 1},
    {"ld [%g1], %f2; fnegs %f3, %f4", 2},
    {"ldd [%g1], %f0; fnegd %f2, %f4", 2},
    {"ldd [%g1], %f34; fnegd %f2, %f4", 2},

    /* An annulled instruction still takes its cycle. */
    {"ba 1f; nop; nop; 1:", 2 + PENALTY},
    {"ba,a 1f; nop; nop; 1:", 2 + PENALTY},
    {"brnz %g5, 1f; nop; nop; 1:", 2 + PENALTY},
    {"fbe 1f; nop; nop; 1:", 2 + PENALTY},
    {"brz %g5, 1f; nop; nop; 1:", 3},
    {"brz,a %g5, 1f; udivx %g5, 1, %o0; nop; 1:", 3},
    {"call 1f; nop; nop; 1:", 2 + PENALTY},
    {"rd %pc, %o0; jmp %o0 + 16; nop; nop", 3 + PENALTY},
    {"rd %pc, %o0;" SAVE "return %i0 + 20; nop; nop", 4 + PENALTY},

    {"mulx %o0, 3, %o0", MULTIPLY},
    {"umul %o0, 3, %o0; smulcc %o0, 3, %o0", 2ull * MULTIPLY},
    {"udivx %o0, 3, %o0", DIVIDE},
    {"sdivx %o0, 3, %o0; udivcc %o0, 3, %o0; sdiv %o0, 3, %o0", 3ull * DIVIDE},
    {"faddd %f0, %f2, %f4", FLOAT},
    {"fmuls %f0, %f1, %f2; fdtox %f0, %f2; fcmpd %f0, %f2", 3ull * FLOAT},
    {"fdivd %f0, %f2, %f4; fsqrts %f0, %f1", 2ull * FLOAT_DIVIDE},
    {"fmovd %f0, %f2; fabss %f0, %f1; fmovdne %icc, %f0, %f2", 3},

    /* V9 keeps two windows back: the current one, and one that overlaps the oldest. */
    {".rept 3;" SAVE ".endr; .rept 3; restore; .endr", 6},
    {".rept 4;" SAVE ".endr; .rept 4; restore; .endr", 8 + 2 * SPILL_OR_FILL},
    {".rept 9;" SAVE ".endr; .rept 9; restore; .endr", 18 + 12 * SPILL_OR_FILL},
    {SAVE "flushw; restore", 3 + 2 * SPILL_OR_FILL},
};

START_TEST(sequence_costs_its_latencies)
{
    assert_costs(costs[_i].body, costs[_i].cycles);
}
END_TEST

static char *strand_instruction(enum strand_function function, unsigned rs1, unsigned rs2)
{
    return format(".word %#x", 3u << 30 | OP3_STRAND << 19 | rs1 << 14 | function << FUNCTION_SHIFT | rs2);
}

/* The load's offset is too large for an object ID, so it traps. The handler makes its base 0, and it is issued again.
 */
START_TEST(trap_costs_its_latency_each_way)
{
    assert_costs(format("call 1f; add %%o7, 16, %%o0; .word 0, 0; wr %%g0, 0, %%asr%d; %s;"
                        "1: wr %%o0, 0, %%asr%d; mov 10, %%o1; sllx %%o1, 60, %%o1; ldx [%%o1 + %%g1], %%g0",
                        ASR_TRAP_BASE, strand_instruction(STRAND_RETRY, 0, 0), ASR_TRAP_VECTOR),
                 9 + PENALTY + 2 * TRAP);
}
END_TEST

/* Strand 0 starts strand 1 and waits. Strand 1 wakes it and halts. */
START_TEST(start_and_wake_cost_the_wake_latency)
{
    enum {
        G1 = 1,
        G5 = 5
    };
    char *program = bare_program(
        format("brnz %%o0, 1f; mov 1, %%g5; %s; %s; ba,a 2f; 1: %s; %s; 2:", strand_instruction(STRAND_START, G5, G5),
               strand_instruction(STRAND_WAIT, G1, 0), strand_instruction(STRAND_WAKE, G1, G5),
               strand_instruction(STRAND_HALT, 0, 0)));
    uint64_t cycles[2];
    for (int i = 0; i < 2; i++)
        cycles[i] =
            field_count(run_result("exec %s --set machine.core.wake_latency=%d", program, 2000 + 500 * i), "cycles");
    ck_assert_uint_eq(cycles[1] - cycles[0], 2ull * 500);
}
END_TEST

START_TEST(annulled_instructions_spills_and_fills_are_not_counted)
{
    json_t *empty = run_result("exec %s", bare_program(""));
    json_t *result = run_result("exec %s", bare_program("bn,a .; nop;" SAVE "flushw; restore"));
    ck_assert_uint_eq(field_count(result, "instructions") - field_count(empty, "instructions"), 4);
    ck_assert_uint_eq(field_count(result, "core.window_spills"), 1);
    ck_assert_uint_eq(field_count(result, "core.window_fills"), 1);
    ck_assert_uint_eq(field_count(result, "caches.l1d.accesses") - field_count(empty, "caches.l1d.accesses"), 32);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, sequence_costs_its_latencies, 0, COUNT_OF(costs));
    tcase_add_test(tests, trap_costs_its_latency_each_way);
    tcase_add_test(tests, start_and_wake_cost_the_wake_latency);
    tcase_add_test(tests, annulled_instructions_spills_and_fills_are_not_counted);
}
