/* MOESI, with data and GC bits, for physical and object lines. */
#include "models/cache/invariants.h"
#include "tests/models/operations.h"

static uint64_t tag_of(uint64_t base, int64_t offset)
{
    return line_of(is_oid(base) ? encode_address(ENCODING_XOR, reference_oid(base), offset) : base + (uint64_t)offset);
}

static char state_in(unsigned core, uint64_t tag)
{
    static const char letters[] = {[INVALID] = 'I', [SHARED] = 'S', [EXCLUSIVE] = 'E', [OWNED] = 'O', [MODIFIED] = 'M'};
    const struct l1_line *copy = l1_find(&rig.hardware.caches.l1d[core], tag);
    return letters[copy ? copy->coherence : INVALID];
}

START_TEST(each_transition)
{
    /* A core reads, writes or evicts, and then the three cores' states are these. */
    static const char *const steps[] = {
        "0r EII", "0r EII", "0w MII", "1r OSI", "2r OSS", "0w MII", "1w IMI", "0r SOI", "0w MII", "1r OSI",
        "0e ISI", "2r ISS", "1w IMI", "1e III", "2r IIE", "0r SIS", "1w IMI", "1e III", "0r EII", "2w IIM",
    };
    rig_init("machine.cores=3");
    uint64_t base = _i ? allocate(1, 0, 1) : RIG_PLAIN;
    uint64_t value = 0;
    for (size_t i = 0; i < COUNT_OF(steps); i++) {
        unsigned core = (unsigned)(steps[i][0] - '0');
        if (steps[i][1] == 'r')
            assert_equal(load(core, OP3_LDX, base, 0), value);
        else if (steps[i][1] == 'w')
            store(core, OP3_STX, base, 0, ++value);
        else
            evict_from_l1(core);
        uint64_t tag = tag_of(base, 0);
        char states[] = {state_in(0, tag), state_in(1, tag), state_in(2, tag), 0};
        ck_assert_msg(strcmp(states, steps[i] + 3) == 0, "step %zu (%s) left %s", i, steps[i], states);
    }
    assert_equal(dram_word(_i ? storage_of(1) : base), 0);
    evict_from_all_caches();
    assert_equal(dram_word(_i ? storage_of(1) : base), value);
}

START_TEST(gc_bits_go_wherever_the_line_goes)
{
    rig_init("");
    uint64_t base = _i ? allocate(1, 0, 1) : RIG_PLAIN;
    for (unsigned i = 0; i < LINE_STATES * LINE_FORWARDED; i++) {
        set_states(0, base, 0, i % LINE_STATES, i / LINE_STATES);
        for (unsigned stage = 0; stage < 3; stage++) {
            uint64_t transfers = COUNTED(peer_transfers), misses = COUNTED(l2_misses);
            assert_equal(ngc_of(1, base, 0), i % LINE_STATES);
            assert_equal(ogc_of(1, base, 0), i / LINE_STATES);
            assert_equal(COUNTED(peer_transfers) - transfers, stage == 0);
            assert_equal(COUNTED(l2_misses) - misses, stage == 2);
            evict_from_l1(0);
            evict_from_l1(1);
            if (stage == 1)
                evict_from_all_caches();
        }
    }
}

enum {
    LINES = 48,
    STEPS = 6000
};

/* The oracle: one copy of each line. */
static struct line {
    uint64_t base;
    int64_t offset;
    uint64_t words[LINE_WORDS];
    uint64_t ngc, ogc;
} lines[LINES];

/* Objects have three whole lines each, and lie back to back off the DRAM's line boundaries. */
static void make_lines(void)
{
    for (unsigned i = 0; i < LINES / 2; i++) {
        if (i % 3 == 0)
            allocate_at(i / 3, RIG_STORAGE + 24 + i * LINE_BYTES, 16, 7);
        lines[i] = (struct line){.base = oid_reference(i / 3), .offset = ((int64_t)i % 3 - 2) * LINE_BYTES};
        lines[LINES / 2 + i] = (struct line){.base = RIG_PLAIN, .offset = (int64_t)i * LINE_BYTES};
    }
}

/* While marking, the translator changes the OGC state of object lines, and the oracle does not follow it. */
static void take_random_step(bool marking, bool may_dirty)
{
    /* Half of the steps are by cores that share a bit of the directory, if there are enough. */
    unsigned core = (unsigned)((random_below(2) ? random_below(4096) : random_below(3) * 64) % PARAMETERS.cores);
    struct line *line = &lines[random_below(2) ? random_below(LINES) : random_below(4) * 11];
    uint64_t *word = &line->words[random_below(LINE_WORDS)];
    int64_t offset = line->offset + (word - line->words) * WORD_BYTES;
    uint64_t value = random_below(UINT32_MAX);
    uint64_t choice = random_below(may_dirty ? 16 : 14);
    if (choice < 6) {
        assert_equal(load(core, OP3_RAW_LOAD, line->base, offset), *word);
    } else if (choice < 8) {
        store(core, OP3_RAW_STORE, line->base, offset, *word = value);
    } else if (choice == 8) {
        assert_equal(cas(core, OP3_RAW_CAS, line->base, offset, *word + value % 2, value), *word);
        *word = value % 2 ? *word : value;
    } else if (choice == 9) {
        line_do(core, LINE_SET_NGC, line->base, offset, line->ngc = value % LINE_STATES);
    } else if (choice < 13) {
        assert_equal(ngc_of(core, line->base, offset), line->ngc);
        if (!marking || !is_oid(line->base))
            assert_equal(ogc_of(core, line->base, offset), line->ogc);
    } else if (choice == 13 && marking) {
        line_do(core, LINE_COPY_BACK, line->base, offset, 0);
    } else if (choice == 14) {
        line_do(core, LINE_SET_OGC, line->base, offset, line->ogc = value % 2 ? LINE_CLEAN : LINE_DIRTY);
    } else if (choice == 15) {
        line_do(core, LINE_BLOCK_INIT, line->base, offset, 0);
        *line = (struct line){.base = line->base, .offset = line->offset};
    }
    assert_equal(directory_check_invariants(&rig.hardware.caches), true);
}

static void flush_among_accesses(void)
{
    for (uint64_t step = 0; gcu_do(GCU_FLUSH, step, 0, 0); step++)
        for (unsigned i = 0; i < 3; i++)
            take_random_step(true, false);
    for (unsigned core = 0; core < PARAMETERS.cores; core++)
        for (const struct line *line = lines; is_oid(line->base); line++)
            if (state_in(core, tag_of(line->base, line->offset)) != 'I')
                assert_equal(ogc_of(core, line->base, line->offset), LINE_CLEAN);
}

static const char *const machines[] = {
    "machine.cores=1 machine.l1d.size=64 machine.l1d.ways=1 machine.l2.size=64 machine.l2.ways=1",
    "machine.cores=4 machine.l1d.size=256 machine.l2.size=1KiB",
    "machine.cores=4 machine.l1d.size=256 machine.l2.size=1KiB machine.l2.replacement=random",
    "machine.cores=8 machine.l1d.size=512 machine.l1d.ways=1 machine.l2.size=4KiB",
    "machine.cores=64 machine.l1d.size=128 machine.l2.size=2KiB",
    "machine.cores=65 machine.l1d.size=128 machine.l2.size=4KiB",
    "machine.cores=130 machine.l1d.size=256 machine.l2.size=2KiB",
};

START_TEST(random_accesses_match_a_flat_memory)
{
    bool marking = _i % 2;
    rig_init(format("machine.strands_per_core=1 %s", machines[_i / 2]));
    rig_seed((uint64_t)_i);
    make_lines();
    gcu_write(0, GCU_MARKING, marking);
    for (unsigned step = 1; step <= STEPS; step++) {
        take_random_step(marking, true);
        if (step % 16 == 0)
            assert_equal(caches_check_invariants(&rig.hardware.caches), true);
        if (marking && step % 1000 == 0)
            flush_among_accesses();
    }
    evict_from_all_caches();
    for (unsigned i = 0; i < LINES * LINE_WORDS; i++) {
        unsigned half = LINES / 2 * LINE_WORDS;
        uint64_t address = (i < half ? RIG_STORAGE + 24 : RIG_PLAIN) + i % half * WORD_BYTES;
        assert_equal(dram_word(address), lines[i / LINE_WORDS].words[i % LINE_WORDS]);
    }
}

START_TEST(racing_increments_are_all_kept)
{
    enum {
        STRANDS = 140,
        INCREMENTS = 10
    };
    rig_init(format("machine.cores=70 %s", _i & 2 ? "sim.quantum=1" : "sim.quantum=20 sim.jitter=true"));
    uint64_t base = _i & 1 ? allocate(1, 0, 0) : RIG_PLAIN;
    LOAD_PROGRAM(with_immediate(OP_MEMORY, OP3_LDX, EXPECTED, BASE, 0), add_word(DATUM, EXPECTED, 1),
                 with_registers(OP_MEMORY, OP3_CAS_FIELD, DATUM, BASE, EXPECTED, G0),
                 with_registers(OP_ARITHMETIC, OP3_SUB, DATUM, DATUM, 0, EXPECTED), branch_unless_zero_word(DATUM, -4),
                 NOP, add_word(OFFSET, OFFSET, -1), branch_unless_zero_word(OFFSET, -7), NOP);
    for (unsigned strand = 0; strand < STRANDS; strand++) {
        set_operands(strand, base, INCREMENTS, 0);
        rig_start(strand);
    }
    rig_settle();
    assert_equal(load(0, OP3_LDX, base, 0), STRANDS * INCREMENTS);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_transition, 0, 2);
    tcase_add_loop_test(tests, gc_bits_go_wherever_the_line_goes, 0, 2);
    tcase_add_loop_test(tests, random_accesses_match_a_flat_memory, 0, 2 * COUNT_OF(machines));
    tcase_add_loop_test(tests, racing_increments_are_all_kept, 0, 4);
}
