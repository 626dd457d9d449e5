#include "tests/models/operations.h"

enum {
    BOTH_PHASES = STRAND_NGC_PHASE | STRAND_OGC_PHASE
};

/* Either way, it has a whole line at offset 0. */
static uint64_t make_base(bool is_object)
{
    rig_init("");
    return is_object ? allocate(3, 8, 15) : RIG_PLAIN + LINE_BYTES;
}

START_TEST(the_other_phase_swaps_dirty_and_clean)
{
    static const enum line_state other[] = {LINE_CLEAN, LINE_BEING_CLEANED, LINE_DIRTY, LINE_FORWARDED};
    uint64_t base = make_base(_i);
    for (enum line_state ngc = 0; ngc < LINE_STATES; ngc++) {
        for (enum line_state ogc = 0; ogc < LINE_FORWARDED; ogc++) {
            set_states(0, base, 63, ngc, ogc);
            for (unsigned bits = 0; bits < STRAND_BIT_PATTERNS; bits++) {
                set_strand_bits(1, bits);
                assert_equal(ngc_of(1, base, 0), bits & STRAND_NGC_PHASE ? other[ngc] : ngc);
                assert_equal(ogc_of(1, base, 0), bits & STRAND_OGC_PHASE ? other[ogc] : ogc);
            }
        }
    }
    assert_equal(ngc_of(0, base, 64), LINE_DIRTY);
    assert_equal(ngc_of(0, base, -1), LINE_DIRTY);
}

START_TEST(compare_and_set_changes_one_field_if_it_matches)
{
    uint64_t base = make_base(_i & 1);
    bool is_ogc = _i & 2;
    unsigned states = is_ogc ? LINE_FORWARDED : LINE_STATES;
    set_strand_bits(0, _i & 4 ? BOTH_PHASES : 0);
    store(0, OP3_STX, base, 0, 77);
    for (unsigned i = 0; i < states * states * states; i++) {
        enum line_state old = i % states, expected = i / states % states, desired = i / states / states;
        set_states(0, base, 0, is_ogc ? LINE_CLEAN : old, is_ogc ? old : LINE_CLEAN);
        uint64_t operand = expected << LINE_CAS_EXPECTED_SHIFT | desired;
        assert_equal(line_do(0, is_ogc ? LINE_CAS_OGC : LINE_CAS_NGC, base, 0, operand), old);
        enum line_state now = old == expected ? desired : old;
        assert_equal(ngc_of(0, base, 0), is_ogc ? LINE_CLEAN : now);
        assert_equal(ogc_of(0, base, 0), is_ogc ? now : LINE_CLEAN);
    }
    assert_equal(load(0, OP3_RAW_LOAD, base, 0), 77);
}

START_TEST(a_state_change_alone_survives_eviction)
{
    uint64_t base = make_base(_i & 1);
    load(0, OP3_LDX, base, 0);
    load(1, OP3_LDX, base, 0);
    line_do(0, _i & 2 ? LINE_CAS_NGC : LINE_SET_NGC, base, 0, LINE_FORWARDED);
    evict_from_all_caches();
    line_do(0, _i & 2 ? LINE_CAS_OGC : LINE_SET_OGC, base, 0, LINE_CLEAN);
    evict_from_all_caches();
    uint64_t misses = COUNTED(l2_misses);
    assert_equal(ngc_of(1, base, 0), LINE_FORWARDED);
    assert_equal(ogc_of(1, base, 0), LINE_CLEAN);
    assert_equal(COUNTED(l2_misses), misses + 1);
}

START_TEST(block_init_zeroes_a_line_and_gives_it_the_strands_states)
{
    unsigned bits = (unsigned)_i / 2;
    uint64_t base = make_base(_i % 2);
    set_strand_bits(0, bits);
    for (unsigned place = 0; place < 3; place++) {
        unsigned writer = place == 0 ? 2 : 1;
        for (int64_t offset = -8; offset <= LINE_BYTES; offset += WORD_BYTES)
            store(writer, OP3_RAW_STORE, base, offset, 1);
        set_states(writer, base, 0, LINE_FORWARDED, LINE_BEING_CLEANED);
        if (place == 2)
            evict_from_all_caches();

        uint64_t reads = COUNTED(dram_reads);
        line_do(0, LINE_BLOCK_INIT, base, 24, 0);
        assert_equal(last_trap(0), NO_TRAP);
        assert_equal(COUNTED(dram_reads), reads);
        evict_from_all_caches();
        assert_equal(ngc_of(0, base, 0), bits & STRAND_NGC_CLEAN ? LINE_CLEAN : LINE_DIRTY);
        assert_equal(ogc_of(0, base, 0), bits & STRAND_OGC_CLEAN ? LINE_CLEAN : LINE_DIRTY);
        for (int64_t offset = -8; offset <= LINE_BYTES; offset += WORD_BYTES)
            assert_equal(load(1, OP3_LDX, base, offset), offset < 0 || offset == LINE_BYTES);
    }
}

/* Odd runs store to the second word, which is an ordinary store. The line starts in another cache, or in none. */
START_TEST(the_block_init_asi_zeroes_a_line_from_its_first_word)
{
    uint64_t base = make_base(false);
    int64_t stored_at = _i & 1 ? WORD_BYTES : 0;
    for (int64_t offset = -8; offset <= LINE_BYTES; offset += WORD_BYTES)
        store(2, OP3_STX, base, offset, 1);
    if (_i & 2)
        evict_from_all_caches();
    uint64_t reads = COUNTED(dram_reads);
    execute(0, memory_word(OP3_STX | OP3_ALTERNATE, ASI_BLOCK_INIT), base, stored_at, 77);
    assert_equal(COUNTED(dram_reads) - reads, stored_at && _i & 2);
    assert_equal(COUNTED(block_inits), !stored_at);
    for (int64_t offset = -8; offset <= LINE_BYTES; offset += WORD_BYTES)
        assert_equal(load(2, OP3_LDX, base, offset),
                     offset == stored_at ? 77 : stored_at || offset < 0 || offset == LINE_BYTES);
}

START_TEST(discard_drops_every_copy_unwritten)
{
    uint64_t base = make_base(_i);
    store(0, OP3_STX, base, 0, 1);
    evict_from_all_caches();
    store(0, OP3_STX, base, 0, 2);
    load(1, OP3_LDX, base, 0);
    line_do(1, LINE_DISCARD, base, 0, 0);
    assert_equal(load(0, OP3_LDX, base, 0), 1);
    assert_equal(load(1, OP3_LDX, base, 0), 1);
}

START_TEST(bad_instructions_are_faults)
{
    const struct {
        uint32_t word;
        uint64_t base, datum;
        const char *reason;
    } cases[] = {
        {memory_word(OP3_LINE, LINE_SET_OGC), RIG_PLAIN, LINE_FORWARDED, "cannot have the state"},
        {memory_word(OP3_LINE, LINE_SET_NGC), RIG_PLAIN, LINE_STATES, "cannot have the state"},
        {memory_word(OP3_LINE, LINE_FUNCTIONS), RIG_PLAIN, 0, "illegal instruction"},
        {memory_word(OP3_GCU, GCU_FUNCTIONS), 0, 0, "illegal instruction"},
        {memory_word(OP3_STRAND, STRAND_FUNCTIONS), 0, 0, "illegal instruction"},
        {memory_word(OP3_PAGE, PAGE_FUNCTIONS), 0, 0, "illegal instruction"},
        {memory_word(OP3_ACCELERATOR, ACCELERATOR_FUNCTIONS), 0, 0, "illegal instruction"},
        {with_immediate(OP_MEMORY, OP3_CASR, DATUM, BASE, 0), RIG_PLAIN, 0, "illegal instruction"},
        {memory_word(OP3_LDR, 0), RIG_PLAIN + 4, 0, "misaligned"},
        {with_immediate(OP_MEMORY, OP3_LDR, DATUM, BASE, -4), oid_reference(1), 0, "misaligned"},
        {memory_word(OP3_LDR, 0), 0, 0, "unmapped"},
        {memory_word(OP3_LDR, 0), UINT64_C(1) << 63, 0, "unmapped"},
        {memory_word(OP3_LDR, 0), encode_address(ENCODING_XOR, 1, 0), 0, "unmapped"},
        {memory_word(OP3_LINE, LINE_BLOCK_INIT), rig_address_of(0), 0, "read-only"},
        {memory_word(OP3_STX | OP3_ALTERNATE, ASI_BLOCK_INIT), line_of(rig_address_of(0)), 0, "read-only"},
        {memory_word(OP3_STX | OP3_ALTERNATE, ASI_BLOCK_INIT), RIG_PLAIN + 4, 0, "misaligned"},
        {memory_word(OP3_LDX | OP3_ALTERNATE, ASI_BLOCK_INIT), RIG_PLAIN, 0, "unsupported address space"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        rig_init("");
        assert_stops(execute(0, cases[i].word, cases[i].base, 0, cases[i].datum), cases[i].reason);
    }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_other_phase_swaps_dirty_and_clean, 0, 2);
    tcase_add_loop_test(tests, compare_and_set_changes_one_field_if_it_matches, 0, 8);
    tcase_add_loop_test(tests, a_state_change_alone_survives_eviction, 0, 4);
    tcase_add_loop_test(tests, block_init_zeroes_a_line_and_gives_it_the_strands_states, 0, 2 * STRAND_BIT_PATTERNS);
    tcase_add_loop_test(tests, the_block_init_asi_zeroes_a_line_from_its_first_word, 0, 4);
    tcase_add_loop_test(tests, discard_drops_every_copy_unwritten, 0, 2);
    tcase_add_test(tests, bad_instructions_are_faults);
}
