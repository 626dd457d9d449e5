/* The three barrier tables of the Maxwell note (sections 4 and 5), cell by cell, and its summary of them (section 6).
 */
#include "tests/models/operations.h"

enum effect {
    OK,
    DIRTIES = 1,
    LOGS = 2,
    COPIES_BACK = 4,
    TRAPS_NEW = 8,
    TRAPS_OLD = 16,
    FORWARDS = 32,
    ERROR = 64,
};

struct cell {
    bool strand_is_clean;
    enum line_state line;
    unsigned read, write;
};

static const struct cell new_space[] = {
    {false, LINE_DIRTY, OK, DIRTIES},
    {false, LINE_BEING_CLEANED, OK, DIRTIES},
    {false, LINE_FORWARDED, FORWARDS, FORWARDS},
    {false, LINE_CLEAN, OK, DIRTIES},
    {true, LINE_DIRTY, TRAPS_NEW, OK},
    {true, LINE_BEING_CLEANED, TRAPS_NEW, OK},
    {true, LINE_FORWARDED, ERROR, ERROR},
    {true, LINE_CLEAN, OK, OK},
};

static const struct cell oid_tagged[] = {
    {false, LINE_DIRTY, OK, OK},
    {false, LINE_CLEAN, OK, LOGS},
    {true, LINE_DIRTY, COPIES_BACK, OK},
    {true, LINE_CLEAN, OK, OK},
};

static const struct cell pa_tagged[] = {
    {false, LINE_DIRTY, OK, OK},       {false, LINE_BEING_CLEANED, OK, LOGS},     {false, LINE_CLEAN, OK, LOGS},
    {true, LINE_DIRTY, TRAPS_OLD, OK}, {true, LINE_BEING_CLEANED, TRAPS_OLD, OK}, {true, LINE_CLEAN, OK, OK},
};

enum heeds {
    NOTHING,
    ONLY_FORWARDED,
    EVERYTHING
};

/* The word holds BEFORE, and rd AFTER. Both are one byte wide, so that an access of any size to its end sees them. */
enum {
    BEFORE = 0x40,
    AFTER = 0x68,
    SLOT = -8,
};

static const struct operation {
    unsigned op3, size;
    enum heeds heeds;
    bool reads, writes;
    uint64_t expected; /* of a CAS */
} operations[] = {
    {OP3_LDR, 8, EVERYTHING, true, false, 0},           {OP3_STR, 8, EVERYTHING, false, true, 0},
    {OP3_CASR, 8, EVERYTHING, true, true, BEFORE},      {OP3_CASR, 8, EVERYTHING, true, false, 1},
    {OP3_LDX, 8, ONLY_FORWARDED, true, false, 0},       {OP3_LDUW, 4, ONLY_FORWARDED, true, false, 0},
    {OP3_LDSH, 2, ONLY_FORWARDED, true, false, 0},      {OP3_LDUB, 1, ONLY_FORWARDED, true, false, 0},
    {OP3_STX, 8, ONLY_FORWARDED, false, true, 0},       {OP3_STB, 1, ONLY_FORWARDED, false, true, 0},
    {OP3_SWAP, 4, ONLY_FORWARDED, true, true, 0},       {OP3_CAS_FIELD, 8, ONLY_FORWARDED, true, true, BEFORE},
    {OP3_CAS_FIELD, 8, ONLY_FORWARDED, true, false, 1}, {OP3_RAW_LOAD, 8, NOTHING, true, false, 0},
    {OP3_RAW_STORE, 8, NOTHING, false, true, 0},        {OP3_RAW_CAS, 8, NOTHING, true, true, BEFORE},
    {OP3_RAW_CAS, 8, NOTHING, true, false, 1},
};

/* Where the line is when the access is made. */
enum place {
    MODIFIED_IN_L1,
    SHARED_IN_L1,
    IN_PEER,
    IN_L2,
    IN_DRAM,
    PLACES
};

enum {
    ACTOR = 0,
    PEER = 1,
    SIBLING = 2, /* on the actor's core */
    PHASE_PAIRS = 4,
};

struct situation {
    bool is_object;
    unsigned strand_bits;
    enum line_state ngc, ogc; /* as the actor reads them */
    unsigned read, write;
};

static unsigned phase_bits(int pair)
{
    return (pair & 1 ? STRAND_NGC_PHASE : 0) | (pair & 2 ? STRAND_OGC_PHASE : 0);
}

static enum line_state seen_from_phase_0(enum line_state state, bool is_other_phase)
{
    static const enum line_state flipped[] = {
        [LINE_DIRTY] = LINE_CLEAN,
        [LINE_BEING_CLEANED] = LINE_BEING_CLEANED,
        [LINE_CLEAN] = LINE_DIRTY,
        [LINE_FORWARDED] = LINE_FORWARDED,
    };
    return is_other_phase ? flipped[state] : state;
}

static uint64_t prepare_line(const struct situation *s, enum place place)
{
    static uint64_t serial;
    serial++;
    uint64_t base = s->is_object ? allocate(serial, 1, 0) : RIG_PLAIN + serial * LINE_BYTES;
    unsigned writer = place == IN_PEER ? PEER : SIBLING;
    store(writer, OP3_RAW_STORE, base, SLOT, BEFORE);
    set_states(writer, base, SLOT, seen_from_phase_0(s->ngc, s->strand_bits & STRAND_NGC_PHASE),
               seen_from_phase_0(s->ogc, s->strand_bits & STRAND_OGC_PHASE));
    if (place == SHARED_IN_L1)
        load(PEER, OP3_RAW_LOAD, base, SLOT);
    else if (place == IN_L2)
        evict_from_l1(0);
    else if (place == IN_DRAM)
        evict_from_all_caches();
    return base;
}

/* In the errata's order of priority. */
static int trap_among(unsigned effects)
{
    if (effects & (ERROR | FORWARDS))
        return effects & ERROR ? TRAP_CLEAN_MEETS_FORWARDED : TRAP_FORWARDED;
    return effects & TRAPS_NEW ? TRAP_NEW_SPACE_LOAD : effects & TRAPS_OLD ? TRAP_OLD_SPACE_LOAD : NO_TRAP;
}

static void check_access(const struct situation *s, const struct operation *operation, enum place place)
{
    unsigned effects = (operation->reads ? s->read : 0) | (operation->writes ? s->write : 0);
    if (operation->heeds != EVERYTHING)
        effects &= operation->heeds == NOTHING ? 0 : FORWARDS | ERROR;
    int trap = trap_among(effects);
    if (trap != NO_TRAP)
        effects = OK;

    uint64_t base = prepare_line(s, place);
    uint64_t *asr = rig.threads[ACTOR].asr;
    uint64_t log = asr[ASR_MARKING_POINTER];
    uint64_t copy_backs = COUNTED(copy_backs);
    rig.threads[ACTOR].r[EXPECTED] = operation->expected;
    uint32_t word = memory_word(operation->op3, operation->expected ? EXPECTED : 0);
    uint64_t rd = execute(ACTOR, word, base, -(int64_t)operation->size, AFTER);

    assert_equal(last_trap(ACTOR), trap);
    assert_equal(rd, trap == NO_TRAP && operation->reads ? BEFORE : AFTER);
    assert_equal(ngc_of(ACTOR, base, SLOT), effects & DIRTIES ? LINE_DIRTY : s->ngc);
    assert_equal(ogc_of(ACTOR, base, SLOT), effects & COPIES_BACK ? LINE_CLEAN : s->ogc);
    assert_equal(COUNTED(copy_backs) - copy_backs, effects & COPIES_BACK ? 1 : 0);
    if (effects & COPIES_BACK)
        assert_equal(dram_word(storage_of(reference_oid(base))), BEFORE);
    assert_equal(load(PEER, OP3_RAW_LOAD, base, SLOT), trap == NO_TRAP && operation->writes ? AFTER : BEFORE);
    assert_equal(asr[ASR_MARKING_POINTER] - log, effects & LOGS ? WORD_BYTES : 0);
    if (effects & LOGS)
        assert_equal(load(PEER, OP3_LDX, log, 0), AFTER);
    assert_equal(COUNTED(remembered_log_entries), 0);
}

static void enter(const struct situation *s)
{
    gcu_write(0, GCU_PHASE, s->strand_bits & STRAND_OGC_PHASE ? 1 : 0);
    set_strand_bits(ACTOR, s->strand_bits);
}

static void check_everywhere(const struct situation *s)
{
    rig_init("machine.l2.size=2KiB");
    enter(s);
    for (size_t i = 0; i < COUNT_OF(operations); i++)
        for (enum place place = 0; place < PLACES; place++)
            check_access(s, &operations[i], place);
}

/* While one table is tested, the other collector's states are both Dirty, which calls for nothing. */
START_TEST(new_space_cell)
{
    const struct cell *cell = &new_space[_i / PHASE_PAIRS];
    unsigned bits = phase_bits(_i) | (cell->strand_is_clean ? STRAND_NGC_CLEAN : 0);
    check_everywhere(&(struct situation){false, bits, cell->line, LINE_DIRTY, cell->read, cell->write});
    check_everywhere(&(struct situation){true, bits, cell->line, LINE_DIRTY, cell->read, cell->write});
}

static void check_old_space_cell(const struct cell *cell, bool is_object, int phases)
{
    unsigned bits = phase_bits(phases) | (cell->strand_is_clean ? STRAND_OGC_CLEAN : 0);
    check_everywhere(&(struct situation){is_object, bits, LINE_DIRTY, cell->line, cell->read, cell->write});
}

START_TEST(oid_tagged_cell)
{
    check_old_space_cell(&oid_tagged[_i / PHASE_PAIRS], true, _i);
}

START_TEST(pa_tagged_cell)
{
    check_old_space_cell(&pa_tagged[_i / PHASE_PAIRS], false, _i);
}

/* Section 5: trap and clean "should still work" for object lines, as for physical ones. */
START_TEST(an_object_line_can_trap_as_a_physical_one_does)
{
    const struct cell *cell = &pa_tagged[_i / PHASE_PAIRS];
    unsigned bits = STRAND_TRAPS_OLD_LOADS | phase_bits(_i) | (cell->strand_is_clean ? STRAND_OGC_CLEAN : 0);
    check_everywhere(&(struct situation){true, bits, LINE_DIRTY, cell->line, cell->read, cell->write});
}

START_TEST(only_a_new_space_reference_ends_none)
{
    unsigned bits = STRAND_NONE_STATE | phase_bits(_i) | (_i / PHASE_PAIRS ? STRAND_NGC_CLEAN : 0);
    struct situation s = {true, bits, LINE_NONE, LINE_DIRTY, OK, OK};
    check_everywhere(&s);
    for (enum place place = 0; place < PLACES; place++) {
        uint64_t object = prepare_line(&s, place);
        cas(ACTOR, OP3_CASR, object, SLOT, AFTER, RIG_NEW_SPACE);
        assert_equal(ngc_of(ACTOR, object, SLOT), LINE_NONE);
        if (place % 2)
            cas(ACTOR, OP3_CASR, object, SLOT, BEFORE, RIG_NEW_SPACE);
        else
            store(ACTOR, OP3_STR, object, SLOT, RIG_NEW_SPACE);
        assert_equal(ngc_of(ACTOR, object, SLOT), bits & STRAND_NGC_CLEAN ? LINE_CLEAN : LINE_DIRTY);
        assert_equal(COUNTED(none_lines_ended), place + 1);
        assert_equal(COUNTED(remembered_log_entries), place + 1);
    }
}

static void add_effects_from_summary(struct situation *s)
{
    bool ngc_clean = s->strand_bits & STRAND_NGC_CLEAN;
    bool ogc_clean = s->strand_bits & STRAND_OGC_CLEAN;
    bool is_none = s->is_object && s->ngc == LINE_NONE && s->strand_bits & STRAND_NONE_STATE;
    if (s->ngc == LINE_FORWARDED && !is_none)
        s->read = s->write = ngc_clean ? ERROR : FORWARDS;
    if (ngc_clean && s->ngc != LINE_CLEAN && !is_none)
        s->read |= TRAPS_NEW;
    if (ogc_clean && s->ogc != LINE_CLEAN)
        s->read |= s->is_object && !(s->strand_bits & STRAND_TRAPS_OLD_LOADS) ? COPIES_BACK : TRAPS_OLD;
    if (!ngc_clean && !is_none)
        s->write |= DIRTIES;
    if (!ogc_clean && s->ogc != LINE_DIRTY)
        s->write |= LOGS;
}

START_TEST(both_collectors_at_once)
{
    rig_init("");
    for (unsigned i = 0; i < 2 * LINE_STATES * LINE_FORWARDED; i++) {
        struct situation s = {i % 2, (unsigned)_i, i / 2 % LINE_STATES, i / 2 / LINE_STATES, OK, OK};
        if (s.is_object && s.ogc == LINE_BEING_CLEANED && !(s.strand_bits & STRAND_TRAPS_OLD_LOADS))
            continue;
        add_effects_from_summary(&s);
        enter(&s);
        for (size_t j = 0; operations[j].heeds == EVERYTHING; j++) {
            check_access(&s, &operations[j], MODIFIED_IN_L1);
            check_access(&s, &operations[j], IN_PEER);
        }
    }
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, new_space_cell, 0, COUNT_OF(new_space) * PHASE_PAIRS);
    tcase_add_loop_test(tests, oid_tagged_cell, 0, COUNT_OF(oid_tagged) * PHASE_PAIRS);
    tcase_add_loop_test(tests, pa_tagged_cell, 0, COUNT_OF(pa_tagged) * PHASE_PAIRS);
    tcase_add_loop_test(tests, an_object_line_can_trap_as_a_physical_one_does, 0, COUNT_OF(pa_tagged) * PHASE_PAIRS);
    tcase_add_loop_test(tests, only_a_new_space_reference_ends_none, 0, 2 * PHASE_PAIRS);
    tcase_add_loop_test(tests, both_collectors_at_once, 0, STRAND_BIT_PATTERNS);
}
