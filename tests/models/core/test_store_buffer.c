/* What a store buffer hides and what it does not. Each test runs under sc and under tso, which cost the same. */
#include "tests/models/operations.h"

enum {
    ENTRIES = 4,
    L2 = 19,
    RESULT = 13,
};

#define STORE_AT(offset) with_immediate(OP_MEMORY, OP3_STX, DATUM, BASE, offset)
#define LOAD_AT(offset) with_immediate(OP_MEMORY, OP3_LDX, EXPECTED, BASE, offset)

/* The first lines of `base` are in the L2 alone, and their page is in the TLB. */
static void start(int model, uint64_t base)
{
    rig_init(format("machine.core.memory_model=%s machine.core.store_buffer_entries=%d machine.l2.latency=%d "
                    "machine.core.load_latency=1 machine.l2.size=64KiB",
                    model % 2 ? "tso" : "sc", ENTRIES, L2));
    for (int64_t line = 0; line < 8; line++)
        load(0, OP3_LDX, base, line * LINE_BYTES);
    evict_from_l1(0);
    load(0, OP3_LDX, base, 15 * (int64_t)LINE_BYTES);
    rig_settle();
    set_operands(0, base, 0, 0x1122334455667788);
}

#define CYCLES_OF(...) (LOAD_PROGRAM(__VA_ARGS__), rig_run(0), last_cycles(0))

START_TEST(stores_go_on_until_the_buffer_is_full)
{
    start(_i, RIG_PLAIN);
    assert_equal(CYCLES_OF(STORE_AT(0), STORE_AT(64), STORE_AT(128), STORE_AT(192)), ENTRIES);
    start(_i, RIG_PLAIN);
    assert_equal(CYCLES_OF(STORE_AT(0), STORE_AT(64), STORE_AT(128), STORE_AT(192), STORE_AT(256)), 1 + L2);
    assert_equal(COUNTED(store_buffer_full_cycles), L2 - ENTRIES);
}
END_TEST

START_TEST(a_hit_holds_an_entry_behind_a_miss)
{
    start(_i, RIG_PLAIN);
    assert_equal(CYCLES_OF(STORE_AT(0), STORE_AT(960), STORE_AT(960), STORE_AT(960), STORE_AT(960)), 1 + L2);
}
END_TEST

START_TEST(misses_leave_in_turn_but_block_inits_overlap)
{
    start(_i, RIG_PLAIN);
    assert_equal(CYCLES_OF(STORE_AT(0), STORE_AT(64), store_load_fence_word()), 1 + 2 * L2);
    assert_equal(COUNTED(fences), 1);
    start(_i, RIG_PLAIN);
    uint32_t block_init = memory_word(OP3_LINE, LINE_BLOCK_INIT);
    assert_equal(CYCLES_OF(block_init, add_word(OFFSET, OFFSET, 64), block_init, store_load_fence_word()), 3 + L2);
}
END_TEST

START_TEST(only_some_instructions_drain_it)
{
    const struct {
        uint32_t word;
        bool drains;
    } followers[] = {
        {store_load_fence_word(), true},
        {store_load_fence_word() ^ 0xf, false}, /* the other three orders */
        {with_immediate(OP_MEMORY, OP3_LDSTUB, RESULT, BASE, 960), true},
        {with_registers(OP_MEMORY, OP3_RAW_CAS, RESULT, BASE, G0, OFFSET), true},
        {with_registers(OP_MEMORY, OP3_LINE, RESULT, BASE, LINE_READ_NGC, OFFSET), true},
        {with_registers(OP_MEMORY, OP3_STRAND, G0, BASE, STRAND_WAKE, G0), true},
        {with_registers(OP_ARITHMETIC, OP3_RD, RESULT, ASR_MARKING_POINTER, 0, G0), true},
        {with_immediate(OP_ARITHMETIC, OP3_WR, ASR_STRAND_BITS, G0, 0), true},
        {with_registers(OP_ARITHMETIC, OP3_RD, RESULT, ASR_TRAP_CAUSE, 0, G0), false},
        {LOAD_AT(960), false},
    };
    for (size_t i = 0; i < COUNT_OF(followers); i++) {
        start(_i, RIG_PLAIN);
        rig.threads[0].r[OFFSET] = 960;
        ck_assert_msg(CYCLES_OF(STORE_AT(0), followers[i].word) == (followers[i].drains ? 1 + L2 : 2), "row %zu", i);
    }
}
END_TEST

START_TEST(a_load_is_forwarded_only_if_one_store_covers_it)
{
    start(_i, RIG_PLAIN);
    assert_equal(CYCLES_OF(STORE_AT(0), with_immediate(OP_MEMORY, OP3_LDUH, EXPECTED, BASE, 2)), 2);
    assert_equal(rig.threads[0].r[EXPECTED], 0x3344);
    assert_equal(COUNTED(loads_forwarded), 1);

    start(_i, RIG_PLAIN);
    assert_equal(CYCLES_OF(STORE_AT(0), with_immediate(OP_MEMORY, OP3_STB, G0, BASE, 1), LOAD_AT(0)), 1 + L2);
    assert_equal(rig.threads[0].r[EXPECTED], 0x1100334455667788);

    start(_i, RIG_PLAIN);
    assert_equal(CYCLES_OF(STORE_AT(0), LOAD_AT(8)), 1 + L2);
    assert_equal(COUNTED(l1d_merged), 1);

    start(_i, RIG_PLAIN); /* its barrier needs the line's state */
    assert_equal(CYCLES_OF(STORE_AT(0), with_immediate(OP_MEMORY, OP3_LDR, EXPECTED, BASE, 0)), 1 + L2);
}
END_TEST

START_TEST(a_block_init_follows_earlier_stores_to_its_line)
{
    start(_i, RIG_PLAIN);
    CYCLES_OF(STORE_AT(8), memory_word(OP3_LINE, LINE_BLOCK_INIT));
    assert_equal(load(1, OP3_LDX, RIG_PLAIN, 8), 0);
}
END_TEST

START_TEST(a_store_that_could_trap_waits_for_its_line)
{
    static const struct {
        uint64_t base, strand_bits, log_room_words;
        unsigned op3;
        bool waits;
    } stores[] = {
        {RIG_NEW_SPACE, 0, 100, OP3_STX, true},
        {RIG_NEW_SPACE, 0, 100, OP3_STR, true},
        {RIG_NEW_SPACE, 0, 100, OP3_RAW_STORE, false},
        {RIG_NEW_SPACE, STRAND_NGC_CLEAN, 100, OP3_STR, false},
        {RIG_LARGE_SPACE, 0, ENTRIES + 1, OP3_STR, false},
        {RIG_LARGE_SPACE, 0, ENTRIES, OP3_STR, true},
        {RIG_LARGE_SPACE, STRAND_OGC_CLEAN, 0, OP3_STR, false},
    };
    for (size_t i = 0; i < COUNT_OF(stores); i++) {
        start(_i, stores[i].base);
        uint64_t *asr = rig.threads[0].asr;
        asr[ASR_MARKING_LIMIT] = asr[ASR_MARKING_POINTER] + stores[i].log_room_words * WORD_BYTES;
        set_strand_bits(0, stores[i].strand_bits);
        ck_assert_msg(CYCLES_OF(memory_word(stores[i].op3, 0)) == (stores[i].waits ? 1 + L2 : 1), "row %zu", i);
        assert_equal(COUNTED(guarded_store_cycles), stores[i].waits ? L2 : 0);
    }
}
END_TEST

START_TEST(a_fence_waits_for_the_marking_log_too)
{
    start(_i, RIG_LARGE_SPACE);
    line_do(0, LINE_SET_OGC, RIG_LARGE_SPACE, 0, LINE_CLEAN);
    load(0, OP3_LDX, rig.threads[0].asr[ASR_MARKING_POINTER], LINE_BYTES); /* for its page */
    rig_settle();
    set_operands(0, RIG_LARGE_SPACE, 0, RIG_LARGE_SPACE);
    ck_assert_uint_gt(CYCLES_OF(memory_word(OP3_STR, 0), store_load_fence_word()), L2);
    assert_equal(COUNTED(marking_log_entries), 1);
}
END_TEST

/* Strand 0 stores and then spins, while strand 1 changes the line's state and reads the word. */
START_TEST(under_tso_a_barrier_sees_the_state_that_the_store_finds_when_it_leaves)
{
    rig_init("machine.core.memory_model=tso sim.quantum=1 machine.l2.latency=500");
    set_states(0, RIG_LARGE_SPACE, 0, LINE_DIRTY, LINE_DIRTY);
    set_states(1, RIG_LARGE_SPACE, 0, LINE_DIRTY, LINE_DIRTY);
    load(0, OP3_LDX, RIG_LARGE_SPACE, 64);
    rig_settle();
    enum {
        STRAND_NUMBER = 8
    };
    LOAD_PROGRAM(branch_unless_zero_word(STRAND_NUMBER, 8), NOP,
                 /* strand 0: three misses go before its reference */
                 STORE_AT(128), STORE_AT(192), STORE_AT(256), memory_word(OP3_STR, 0), branch_word(7, true), NOP,
                 /* strand 1 */
                 branch_unless_zero_word(EXPECTED, 0), add_word(EXPECTED, EXPECTED, -1),
                 memory_word(OP3_LINE, LINE_SET_NGC), LOAD_AT(0), NOP, branch_unless_zero_word(EXPECTED, 0),
                 add_word(EXPECTED, EXPECTED, -1));
    set_operands(0, RIG_LARGE_SPACE, 0, 7);
    rig.threads[0].r[EXPECTED] = 2000;
    set_operands(1, RIG_LARGE_SPACE, 0, LINE_CLEAN);
    rig.threads[1].r[EXPECTED] = 10;
    rig_start(0);
    rig_start(1);
    rig_settle();
    assert_equal(rig.threads[1].r[EXPECTED], UINT64_MAX); /* it read 0, and its loop took one from that */
    assert_equal(COUNTED(lines_dirtied), 1);
    assert_equal(ngc_of(1, RIG_LARGE_SPACE, 0), LINE_DIRTY);
    assert_equal(load(1, OP3_LDX, RIG_LARGE_SPACE, 0), 7);
}
END_TEST

START_TEST(a_second_strand_waits_for_a_line_that_is_on_its_way)
{
    rig_init(format("machine.cores=1 sim.quantum=1 machine.lines_arrive=%d", _i));
    load(0, OP3_LDX, RIG_PLAIN, 64);
    rig_settle();
    LOAD_PROGRAM(LOAD_AT(0));
    set_operands(0, RIG_PLAIN, 0, 0);
    set_operands(1, RIG_PLAIN, 0, 0);
    rig_start(0);
    rig_start(1);
    rig_settle();
    assert_equal(COUNTED(l1d_merged), (uint64_t)_i);
    assert_equal(earlier(last_cycles(0), last_cycles(1)) > PARAMETERS.l2.latency_cycles, (uint64_t)_i);
}
END_TEST

START_TEST(a_niagaras_block_init_leaves_a_cached_line_as_it_was)
{
    rig_init("machine.core.block_init=no-fetch");
    uint32_t block_init = memory_word(OP3_STX | OP3_ALTERNATE, ASI_BLOCK_INIT);
    store(0, OP3_STX, RIG_PLAIN, 8, 5);
    execute(0, block_init, RIG_PLAIN, 0, 7);
    assert_equal(load(0, OP3_LDX, RIG_PLAIN, 0), 7);
    assert_equal(load(0, OP3_LDX, RIG_PLAIN, 8), 5);
    evict_from_all_caches();
    uint64_t reads = COUNTED(dram_reads);
    execute(0, block_init, RIG_PLAIN, 0, 9);
    assert_equal(load(0, OP3_LDX, RIG_PLAIN, 8), 0);
    assert_equal(COUNTED(dram_reads), reads);
}
END_TEST

START_TEST(tso_is_refused_without_a_buffer)
{
    assert_refused(run("$MXSIM config --set machine.core.memory_model=tso --set machine.core.store_buffer_entries=0"),
                   "so tso would be sc");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, stores_go_on_until_the_buffer_is_full, 0, 2);
    tcase_add_loop_test(tests, a_hit_holds_an_entry_behind_a_miss, 0, 2);
    tcase_add_loop_test(tests, misses_leave_in_turn_but_block_inits_overlap, 0, 2);
    tcase_add_loop_test(tests, only_some_instructions_drain_it, 0, 2);
    tcase_add_loop_test(tests, a_load_is_forwarded_only_if_one_store_covers_it, 0, 2);
    tcase_add_loop_test(tests, a_block_init_follows_earlier_stores_to_its_line, 0, 2);
    tcase_add_loop_test(tests, a_store_that_could_trap_waits_for_its_line, 0, 2);
    tcase_add_loop_test(tests, a_fence_waits_for_the_marking_log_too, 0, 2);
    tcase_add_test(tests, under_tso_a_barrier_sees_the_state_that_the_store_finds_when_it_leaves);
    tcase_add_loop_test(tests, a_second_strand_waits_for_a_line_that_is_on_its_way, 0, 2);
    tcase_add_test(tests, a_niagaras_block_init_leaves_a_cached_line_as_it_was);
    tcase_add_test(tests, tso_is_refused_without_a_buffer);
}
