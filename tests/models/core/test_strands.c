/* Strands that share a pipeline, wait for one another, and run probes. */
#include "tests/models/operations.h"

#define FLAG RIG_PLAIN

static uint64_t cycles_to_run(unsigned strands)
{
    uint64_t begin = NEVER, end = 0;
    for (unsigned i = 0; i < strands; i++)
        rig_start(i);
    rig_settle();
    for (unsigned i = 0; i < strands; i++) {
        ck_assert(rig.threads[i].finished);
        begin = earlier(begin, rig.threads[i].begin_cycle);
        end = later(end, rig.threads[i].end_cycle);
    }
    return end - begin;
}

/* Each strand of one core runs the instruction 200 times, on a new line each time. */
static uint64_t cycles_of_loop(uint32_t word, unsigned strands, int quantum)
{
    rig_init(
        format("machine.cores=1 machine.strands_per_core=4 machine.core.branch_penalty=0 sim.quantum=%d", quantum));
    LOAD_PROGRAM(word, add_word(EXPECTED, EXPECTED, -1), branch_unless_zero_word(EXPECTED, -2),
                 add_word(OFFSET, OFFSET, LINE_BYTES));
    for (unsigned i = 0; i < strands; i++) {
        set_operands(i, RIG_PLAIN + i * 201 * LINE_BYTES, 0, 0);
        rig.threads[i].r[EXPECTED] = 200;
    }
    return cycles_to_run(strands);
}

START_TEST(strands_hide_each_others_misses)
{
    int quantum = _i ? 200 : 1;
    uint64_t alone = cycles_of_loop(memory_word(OP3_LDX, 0), 1, quantum);
    uint64_t together = cycles_of_loop(memory_word(OP3_LDX, 0), 4, quantum);
    ck_assert_uint_gt(alone, 200 * 100);
    ck_assert_uint_lt(together, alone * 5 / 4);
}

START_TEST(a_core_issues_one_instruction_a_cycle)
{
    int quantum = _i ? 200 : 1;
    assert_equal(cycles_of_loop(NOP, 1, quantum), 800);
    uint64_t together = cycles_of_loop(NOP, 4, quantum);
    ck_assert_uint_ge(together, 4 * 800);
    ck_assert_uint_le(together, 4 * (800 + 40)); /* with the rig's own instructions */
}

/* Two cores each store to one line 2,000 times. */
static uint64_t cycles_of_competing_stores(const char *settings)
{
    rig_init(settings);
    LOAD_PROGRAM(memory_word(OP3_STX, 0), add_word(EXPECTED, EXPECTED, -1), branch_unless_zero_word(EXPECTED, -2), NOP);
    for (unsigned i = 0; i < 2; i++) {
        set_operands(i, RIG_PLAIN, i * WORD_BYTES, 0);
        rig.threads[i].r[EXPECTED] = 2000;
    }
    return cycles_to_run(2);
}

START_TEST(running_ahead_does_not_hide_competition_for_a_line)
{
    const char *machine = "machine.core.store_buffer_entries=0";
    uint64_t lock_step = cycles_of_competing_stores(format("%s sim.quantum=1", machine));
    uint64_t running_ahead = cycles_of_competing_stores(format("%s sim.quantum=50", machine));
    ck_assert_uint_gt(lock_step, 2000 * 10);
    ck_assert_uint_gt(running_ahead, lock_step * 95 / 100);
    ck_assert_uint_lt(running_ahead, lock_step * 105 / 100);
}

/* One hand-over of the line serves a whole buffer of stores. */
START_TEST(nor_does_it_with_store_buffers)
{
    uint64_t lock_step = cycles_of_competing_stores("sim.quantum=1 machine.core.store_buffer_entries=4");
    uint64_t running_ahead = cycles_of_competing_stores("sim.quantum=50 machine.core.store_buffer_entries=4");
    ck_assert_uint_lt(lock_step, cycles_of_competing_stores("sim.quantum=1 machine.core.store_buffer_entries=0") / 2);
    ck_assert_uint_gt(lock_step, 2000 * 6); /* a turn of the loop takes 6 when nothing holds it up */
    ck_assert_uint_gt(running_ahead, lock_step * 95 / 100);
    ck_assert_uint_lt(running_ahead, lock_step * 105 / 100);
}

/* A strand with EXPECTED at 0 waits, and any other wakes. */
static void load_wait_or_wake(const char *settings)
{
    rig_init(settings);
    for (unsigned core = 0; core < PARAMETERS.cores; core++)
        load(core, OP3_LDX, FLAG, 0);
    LOAD_PROGRAM(branch_unless_zero_word(EXPECTED, 4), NOP, memory_word(OP3_STRAND, STRAND_WAIT), branch_word(2, true),
                 memory_word(OP3_STRAND, STRAND_WAKE));
}

static void wake(unsigned strand, uint64_t address, int64_t count)
{
    set_operands(strand, address, count, 0);
    rig.threads[strand].r[EXPECTED] = 1;
    rig_run(strand);
    rig_settle();
}

START_TEST(wake_takes_the_longest_waiting_first)
{
    load_wait_or_wake("machine.core.wake_latency=500 machine.core.branch_penalty=0");
    static const unsigned waiters[] = {3, 2, 1};
    for (size_t i = 0; i < COUNT_OF(waiters); i++) {
        set_operands(waiters[i], FLAG, 0, 0);
        rig_start(waiters[i]);
        rig_settle();
    }
    wake(0, FLAG + WORD_BYTES, 3);
    wake(0, FLAG, 0);
    for (size_t woken = 0; woken < COUNT_OF(waiters); woken++) {
        ck_assert(!rig.threads[waiters[woken]].finished);
        wake(0, FLAG, 1);
        ck_assert(rig.threads[waiters[woken]].finished);
        /* The waiter still has its annulling branch to run. */
        assert_equal(rig.threads[waiters[woken]].end_cycle, rig.threads[0].end_cycle + 500 + 2);
    }
}

START_TEST(a_wait_ends_at_its_timeout_or_at_once_if_the_word_differs)
{
    rig_init(_i ? "sim.quantum=1" : "");
    store(0, OP3_STX, FLAG, 0, 7);
    execute(0, memory_word(OP3_STRAND, STRAND_WAIT), FLAG, 0, 8);
    assert_equal(last_cycles(0), 1);
    static const int64_t timeouts[] = {1, 50, 1000000000};
    for (size_t i = 0; i < COUNT_OF(timeouts); i++) {
        execute(0, memory_word(OP3_STRAND, STRAND_WAIT), FLAG, timeouts[i], 7);
        assert_equal(last_cycles(0), 1 + timeouts[i]);
    }
}

START_TEST(a_strand_that_timed_out_takes_no_wake)
{
    load_wait_or_wake("");
    set_operands(1, FLAG, 300, 0);
    set_operands(2, FLAG, 0, 0);
    rig_start(1);
    rig_settle();
    rig_start(2);
    rig_settle();
    wake(0, FLAG, 1);
    ck_assert(rig.threads[2].finished);
}

START_TEST(a_wake_cuts_a_timeout_short)
{
    load_wait_or_wake("");
    set_operands(1, FLAG, 1000000, 0);
    rig_start(1);
    rig.cycle += 1000;
    wake(0, FLAG, 1);
    ck_assert_uint_gt(last_cycles(1), 1000);
    ck_assert_uint_lt(last_cycles(1), 1100);
}

START_TEST(start_runs_only_a_halted_strand)
{
    rig_init("");
    /* Strand 1 runs the same program, and so tries to start itself. */
    set_operands(1, 1, 1, 9);
    assert_equal(execute(0, memory_word(OP3_STRAND, STRAND_START), 1, 1, 9), true);
    rig_settle();
    ck_assert(rig.threads[1].finished);
    assert_equal(rig.threads[1].r[DATUM], false);
    assert_stops(execute(0, memory_word(OP3_STRAND, STRAND_START), 4, 0, 0), "no strand 4");
}

START_TEST(probes_cost_nothing)
{
    rig_init("");
    uint32_t probe = with_immediate(OP_MEMORY, OP3_PROBE, PROBE_COUNT, BASE, 0);
    uint64_t first = COUNTED(instructions);
    execute(0, NOP, 21, 0, 0);
    uint64_t second = COUNTED(instructions);
    LOAD_PROGRAM(probe, NOP, probe);
    rig_run(0);
    assert_equal(rig.amount_counted, 42);
    assert_equal(last_cycles(0), 1);
    assert_equal(COUNTED(instructions) - second, second - first);
}

START_TEST(every_operand_of_a_new_instruction_waits_for_its_load)
{
    const struct {
        unsigned loaded;
        uint32_t user;
    } cases[] = {
        {OFFSET, memory_word(OP3_LDR, 0)},
        {DATUM, memory_word(OP3_STR, 0)},
        {DATUM, memory_word(OP3_CASR, EXPECTED)},
        {EXPECTED, memory_word(OP3_CASR, EXPECTED)},
        {EXPECTED, memory_word(OP3_CAS_FIELD, EXPECTED)},
        {EXPECTED, memory_word(OP3_RAW_CAS, EXPECTED)},
        {DATUM, memory_word(OP3_LINE, LINE_SET_NGC)},
        {DATUM, memory_word(OP3_LINE, LINE_CAS_OGC)},
    };
    rig_init("machine.core.load_latency=3");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        store(0, OP3_STX, RIG_PLAIN, 0, 0);
        LOAD_PROGRAM(with_immediate(OP_MEMORY, OP3_LDR, cases[i].loaded, BASE, 0), cases[i].user);
        rig_run(0);
        ck_assert_msg(last_cycles(0) == 3 + 1, "case %zu took %" PRIu64 " cycles", i, last_cycles(0));
    }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, strands_hide_each_others_misses, 0, 2);
    tcase_add_loop_test(tests, a_core_issues_one_instruction_a_cycle, 0, 2);
    tcase_add_test(tests, running_ahead_does_not_hide_competition_for_a_line);
    tcase_add_test(tests, nor_does_it_with_store_buffers);
    tcase_add_test(tests, wake_takes_the_longest_waiting_first);
    tcase_add_loop_test(tests, a_wait_ends_at_its_timeout_or_at_once_if_the_word_differs, 0, 2);
    tcase_add_test(tests, a_strand_that_timed_out_takes_no_wake);
    tcase_add_test(tests, a_wake_cuts_a_timeout_short);
    tcase_add_test(tests, start_runs_only_a_halted_strand);
    tcase_add_test(tests, probes_cost_nothing);
    tcase_add_test(tests, every_operand_of_a_new_instruction_waits_for_its_load);
}
