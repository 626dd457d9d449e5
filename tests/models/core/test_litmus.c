/*
 * The usual litmus tests of memory order. x and y start at 0. Each test runs many times, with random delays and with
 * the two lines in random places, and must give every outcome that its model allows and no other.
 */
#include <string.h>

#include "tests/models/operations.h"

enum {
    MAX_THREADS = 4,
    MAX_WORDS = 60,
    TRIALS = 1500,
    LINGERING_TURNS = 30,
    STRAND_NUMBER = 8,
    ONE = 13,
};

/* A thread is a string of steps: a capital stores 1 to that variable, a small letter loads it, and F is the fence. */
static const struct litmus {
    const char *name, *threads[MAX_THREADS];
    const char *outcome; /* what the loads give, from left to right; sc forbids it */
    bool tso_allows_it;
    unsigned sc_outcomes;
} litmus_tests[] = {
    {"SB", {"Xy", "Yx"}, "00", true, 3},
    {"SB with one fence", {"XFy", "Yx"}, "00", true, 3},
    {"SB with two fences", {"XFy", "YFx"}, "00", false, 3},
    {"SB with forwarding", {"Xxy", "Yyx"}, "1010", true, 3},
    {"MP", {"XY", "yx"}, "10", false, 3},
    {"LB", {"xY", "yX"}, "11", false, 3},
    {"WRC", {"X", "xY", "yx"}, "110", false, 7},
    {"RWC", {"X", "xy", "Yx"}, "100", true, 7},
    {"IRIW", {"X", "Y", "xy", "yx"}, "1010", false, 15},
};

struct program {
    uint32_t words[MAX_WORDS];
    size_t count;
};

static void emit(struct program *program, uint32_t word)
{
    ck_assert_uint_lt(program->count, MAX_WORDS);
    program->words[program->count++] = word;
}

static void emit_delay(struct program *program, unsigned counter)
{
    emit(program, branch_unless_zero_word(counter, 0));
    emit(program, add_word(counter, counter, -1));
}

/* It waits for OFFSET turns of a loop at first, and for EXPECTED before its last step. Loads go to DATUM and EXPECTED.
 */
static void emit_steps(struct program *program, const char *steps)
{
    unsigned result = DATUM;
    for (const char *step = steps; *step; step++) {
        if (step > steps && !step[1])
            emit_delay(program, EXPECTED);
        int offset = strchr("Yy", *step) ? LINE_BYTES : 0;
        if (*step == 'F')
            emit(program, store_load_fence_word());
        else if (strchr("XY", *step))
            emit(program, with_immediate(OP_MEMORY, OP3_STX, ONE, BASE, offset));
        else
            emit(program, with_immediate(OP_MEMORY, OP3_LDX, result++, BASE, offset));
    }
}

/* Each strand skips the other threads' steps. */
static unsigned load_litmus(const struct litmus *litmus)
{
    struct program program = {0};
    emit(&program, add_word(ONE, G0, 1));
    emit_delay(&program, OFFSET);
    unsigned threads = 0;
    for (; threads < MAX_THREADS && litmus->threads[threads]; threads++) {
        size_t skip = program.count;
        emit(&program, NOP);
        emit(&program, add_word(STRAND_NUMBER, STRAND_NUMBER, -1));
        emit_steps(&program, litmus->threads[threads]);
        program.words[skip] = branch_unless_zero_word(STRAND_NUMBER, (int)(program.count - skip));
    }
    /* The end of the program would drain the buffer. */
    emit(&program, add_word(ONE, G0, LINGERING_TURNS));
    emit_delay(&program, ONE);
    rig_load(program.words, program.count);
    return threads;
}

/* Turns of a loop: from none to more than a miss to DRAM takes. */
static uint64_t random_delay(void)
{
    return random_below(UINT64_C(1) << random_below(8));
}

/* The outcome as a binary number. */
static unsigned run_trial(const struct litmus *litmus, unsigned threads, uint64_t x)
{
    for (uint64_t left = random_below(5); left; left--)
        caches_access(&rig.hardware.caches, (unsigned)random_below(PARAMETERS.cores), x + random_below(2) * LINE_BYTES,
                      random_below(2) ? TO_READ : TO_WRITE, &rig.cycle);
    for (unsigned thread = 0; thread < threads; thread++) {
        set_operands(thread, x, (int64_t)random_delay(), 0);
        rig.threads[thread].r[EXPECTED] = random_delay();
        rig_start(thread);
    }
    rig_settle();
    unsigned outcome = 0;
    for (unsigned thread = 0; thread < threads; thread++) {
        unsigned result = DATUM;
        for (const char *step = litmus->threads[thread]; *step; step++)
            if (strchr("xy", *step))
                outcome = 2 * outcome + (unsigned)rig.threads[thread].r[result++];
    }
    return outcome;
}

/* A bit for each that was seen. */
static unsigned outcomes_on(const struct litmus *litmus, const char *machine)
{
    rig_init(machine);
    rig_seed(1);
    unsigned threads = load_litmus(litmus);
    unsigned seen = 0;
    for (uint64_t trial = 0; trial < TRIALS; trial++)
        seen |= 1U << run_trial(litmus, threads, RIG_PLAIN + 2 * trial * LINE_BYTES);
    return seen;
}

/* Strands of one core share their L1D, but not their store buffers. */
static const char *const machines[] = {
    "machine.cores=4 sim.quantum=1",
    "machine.cores=4 sim.quantum=200",
    "machine.cores=2 sim.quantum=20",
};

START_TEST(each_model_gives_exactly_its_outcomes)
{
    const struct litmus *litmus = &litmus_tests[_i / 2];
    bool is_tso = _i % 2;
    unsigned seen = 0;
    for (size_t i = 0; i < COUNT_OF(machines); i++)
        seen |= outcomes_on(litmus, format("%s machine.l2.prefetcher=none machine.core.memory_model=%s", machines[i],
                                           is_tso ? "tso" : "sc"));
    bool is_allowed = is_tso && litmus->tso_allows_it;
    ck_assert_msg((seen >> strtoul(litmus->outcome, NULL, 2) & 1) == is_allowed, "%s: %s is %s", litmus->name,
                  litmus->outcome, is_allowed ? "never seen" : "seen");
    ck_assert_msg((unsigned)__builtin_popcount(seen) == litmus->sc_outcomes + is_allowed, "%s gave the set 0x%x",
                  litmus->name, seen);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_model_gives_exactly_its_outcomes, 0, 2 * COUNT_OF(litmus_tests));
}
