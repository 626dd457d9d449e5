/* User-level traps, and the two logs. */
#include "tests/models/operations.h"

#define STALE RIG_NEW_SPACE
#define COPY (RIG_NEW_SPACE + 1024)

static struct thread *const thread = &rig.threads[0];

static uint32_t retry_word(void)
{
    return with_registers(OP_MEMORY, OP3_STRAND, G0, G0, STRAND_RETRY, G0);
}

static uint32_t write_asr_word(enum asr asr, unsigned rs1)
{
    return with_immediate(OP_ARITHMETIC, OP3_WR, asr, rs1, 0);
}

/* A handler finds the copy's address in EXPECTED. */
static void forward_an_object(const char *settings)
{
    rig_init(settings);
    store(0, OP3_STX, STALE, 8, 100);
    store(0, OP3_STX, COPY, 8, 200);
    line_do(0, LINE_SET_NGC, STALE, 0, LINE_FORWARDED);
    set_operands(0, STALE, 0, 0);
    thread->r[EXPECTED] = COPY;
}

START_TEST(a_trap_is_precise)
{
    forward_an_object("");
    LOAD_PROGRAM(add_word(OFFSET, G0, 8), memory_word(OP3_LDR, 0), add_word(OFFSET, G0, 16));
    rig_run(0);
    assert_equal(last_trap(0), TRAP_FORWARDED);
    assert_equal(thread->r[OFFSET], 8);
    assert_equal(thread->r[DATUM], 0);
    assert_equal(thread->asr[ASR_TRAP_BASE], STALE);
    assert_equal(thread->asr[ASR_TRAP_OFFSET], 8);
    assert_equal(thread->asr[ASR_TRAP_PC], rig_address_of(1));
    assert_equal(thread->asr[ASR_TRAP_NPC], rig_address_of(2));
    assert_equal(COUNTED(forwarded_traps), 1);
}

START_TEST(retry_rewrites_rs1)
{
    forward_an_object(format("machine.core.trap_latency=%d machine.core.branch_penalty=0", 10 * _i));
    LOAD_PROGRAM(with_immediate(OP_MEMORY, OP3_LDR, DATUM, BASE, 8), branch_word(4, false), NOP,
                 write_asr_word(ASR_TRAP_BASE, EXPECTED), retry_word());
    thread->handler = 3;
    uint64_t before = COUNTED(instructions);
    rig_run(0);
    uint64_t with_trap = COUNTED(instructions) - before;
    assert_equal(thread->traps, 1);
    assert_equal(thread->r[BASE], COPY);
    assert_equal(thread->r[DATUM], 200);
    assert_equal(last_cycles(0), 6 + 2 * 10 * _i);

    /* The load counts once, so the trap added only its handler. */
    before = COUNTED(instructions);
    rig_run(0);
    assert_equal(thread->traps, 0);
    assert_equal(COUNTED(instructions) - before, with_trap - 2);
}

START_TEST(a_trap_in_a_delay_slot_resumes_at_the_target)
{
    forward_an_object(_i ? "sim.quantum=1" : "");
    LOAD_PROGRAM(branch_word(5, false), with_immediate(OP_MEMORY, OP3_LDX, DATUM, BASE, 8), add_word(OFFSET, G0, 99),
                 write_asr_word(ASR_TRAP_BASE, EXPECTED), retry_word(), add_word(DATUM, DATUM, 1));
    thread->handler = 3;
    rig_run(0);
    assert_equal(thread->asr[ASR_TRAP_PC], rig_address_of(1));
    assert_equal(thread->asr[ASR_TRAP_NPC], rig_address_of(5));
    assert_equal(thread->r[DATUM], 201);
    assert_equal(thread->r[OFFSET], 0);
}

START_TEST(a_load_into_its_own_base_is_retried)
{
    forward_an_object("");
    LOAD_PROGRAM(with_immediate(OP_MEMORY, OP3_LDR, BASE, BASE, 8), branch_word(3, true),
                 write_asr_word(ASR_TRAP_BASE, EXPECTED), retry_word());
    thread->handler = 2;
    rig_run(0);
    assert_equal(thread->r[BASE], 200);
}

START_TEST(the_standard_atomics_trap_on_forwarded)
{
    forward_an_object("");
    const uint32_t words[] = {memory_word(OP3_CASXA, 0x80), memory_word(OP3_CASA, 0x80), memory_word(OP3_LDSTUB, 0),
                              memory_word(OP3_LDDF, 0), memory_word(OP3_STDF, 0)};
    assert_equal(execute(0, words[_i], STALE, 0, 7), 7);
    assert_equal(last_trap(0), TRAP_FORWARDED);
    assert_equal(load(0, OP3_RAW_LOAD, STALE, 0), 0);
}

START_TEST(offsets_beyond_ten_signed_bits_trap)
{
    rig_init("");
    uint64_t object = allocate(5, 64, 63);
    store(0, OP3_STR, object, -512, 8);
    store(0, OP3_STB, object, 511, 9);
    assert_equal(load(0, OP3_LDR, object, -512), 8);
    assert_equal(load(0, OP3_LDUB, object, 511), 9);

    /* 512 and -520 would encode as the two lines just cached, one of them now Forwarded. */
    line_do(0, LINE_SET_NGC, object, -512, LINE_FORWARDED);
    static const int64_t offsets[] = {512, -520, 1016, INT64_C(1) << 32};
    static const unsigned op3s[] = {OP3_LDR, OP3_STR, OP3_LDX, OP3_STB, OP3_RAW_LOAD, OP3_CASR, OP3_LINE};
    for (size_t i = 0; i < COUNT_OF(offsets) * COUNT_OF(op3s); i++) {
        store(0, op3s[i / COUNT_OF(offsets)], object, offsets[i % COUNT_OF(offsets)], 1);
        assert_equal(last_trap(0), TRAP_OFFSET_RANGE);
        assert_equal(thread->asr[ASR_TRAP_OFFSET], offsets[i % COUNT_OF(offsets)]);
    }
    assert_equal(load(0, OP3_RAW_LOAD, object, -512), 8);
}

START_TEST(a_trap_that_cannot_be_handled_is_a_fault)
{
    forward_an_object("");
    LOAD_PROGRAM(write_asr_word(ASR_TRAP_VECTOR, G0), memory_word(OP3_LDR, 0));
    assert_stops(rig_run(0), "with no handler");

    forward_an_object("");
    LOAD_PROGRAM(NOP, memory_word(OP3_LDR, 0));
    thread->handler = 1;
    assert_stops(rig_run(0), "inside the trap handler");

    rig_init("");
    assert_stops(execute(0, retry_word(), 0, 0, 0), "no instruction to retry");
}

START_TEST(only_old_to_new_stores_are_remembered)
{
    const struct {
        uint64_t datum;
        bool is_new;
    } data[] = {
        {RIG_NEW_SPACE, true},      {RIG_NEW_SPACE + RIG_SPACE_BYTES - 8, true},
        {RIG_NEW_SPACE - 8, false}, {RIG_NEW_SPACE + RIG_SPACE_BYTES, false},
        {oid_reference(1), false},  {0, false},
    };
    rig_init("");
    uint64_t object = allocate(1, 2, 0);
    set_strand_bits(0, (unsigned)_i);
    line_do(0, LINE_BLOCK_INIT, object, -8, 0);
    line_do(0, LINE_BLOCK_INIT, RIG_LARGE_SPACE, 0, 0);
    for (size_t i = 0; i < COUNT_OF(data); i++) {
        uint64_t log = thread->asr[ASR_REMEMBERED_POINTER];
        store(0, OP3_STR, RIG_LARGE_SPACE, 0, data[i].datum);
        store(0, OP3_STX, object, -16, data[i].datum);
        store(0, OP3_RAW_STORE, object, -16, data[i].datum);
        cas(0, OP3_CASR, object, -16, 1, data[i].datum);
        assert_equal(thread->asr[ASR_REMEMBERED_POINTER], log);

        /* No store is filtered for being remembered already. */
        store(0, OP3_STR, object, -16, data[i].datum);
        store(0, OP3_STR, object, -16, data[i].datum);
        cas(0, OP3_CASR, object, -16, data[i].datum, data[i].datum);
        assert_equal(thread->asr[ASR_REMEMBERED_POINTER] - log, data[i].is_new ? 3 * WORD_BYTES : 0);
        for (int64_t offset = 0; offset < 3 * WORD_BYTES; offset += WORD_BYTES)
            assert_equal(load(1, OP3_LDX, log, offset), data[i].is_new ? object : 0);
    }
}

/* A store of a new-space reference to this object's slot needs both logs, and changes the line's state. */
static uint64_t make_clean_object(void)
{
    rig_init("");
    uint64_t object = allocate(1, 1, 0);
    set_states(0, object, -8, LINE_CLEAN, LINE_CLEAN);
    return object;
}

START_TEST(a_full_log_traps_before_the_store)
{
    uint64_t object = make_clean_object();
    bool remembered_is_full = _i % 3 != 0;
    bool marking_is_full = _i % 3 != 1;
    uint64_t remembered = thread->asr[ASR_REMEMBERED_POINTER];
    uint64_t marking = thread->asr[ASR_MARKING_POINTER];
    thread->asr[ASR_REMEMBERED_LIMIT] = remembered + (remembered_is_full ? 0 : WORD_BYTES);
    thread->asr[ASR_MARKING_LIMIT] = marking + (marking_is_full ? 0 : WORD_BYTES);
    assert_equal(execute(0, memory_word(_i < 3 ? OP3_STR : OP3_CASR, G0), object, -8, COPY), COPY);
    assert_equal(last_trap(0), remembered_is_full ? TRAP_REMEMBERED_LOG_FULL : TRAP_MARKING_LOG_FULL);
    assert_equal(thread->asr[ASR_REMEMBERED_POINTER], remembered);
    assert_equal(thread->asr[ASR_MARKING_POINTER], marking);
    assert_equal(load(0, OP3_LDX, remembered, 0) | load(0, OP3_LDX, marking, 0), 0);
    assert_equal(load(0, OP3_RAW_LOAD, object, -8), 0);
    assert_equal(ngc_of(0, object, -8), LINE_CLEAN);

    line_do(0, LINE_SET_NGC, object, -8, LINE_FORWARDED);
    store(0, OP3_STR, object, -8, COPY);
    assert_equal(last_trap(0), TRAP_FORWARDED);
}

START_TEST(a_store_is_logged_once_after_its_handler_makes_room)
{
    uint64_t object = make_clean_object();
    uint64_t remembered = thread->asr[ASR_REMEMBERED_POINTER];
    uint64_t marking = thread->asr[ASR_MARKING_LIMIT] = thread->asr[ASR_MARKING_POINTER];
    LOAD_PROGRAM(memory_word(OP3_STR, 0), branch_word(3, true), write_asr_word(ASR_MARKING_LIMIT, EXPECTED),
                 retry_word());
    set_operands(0, object, -8, COPY);
    thread->r[EXPECTED] = marking + WORD_BYTES;
    thread->handler = 2;
    rig_run(0);
    assert_equal(thread->traps, 1);
    assert_equal(thread->asr[ASR_REMEMBERED_POINTER], remembered + WORD_BYTES);
    assert_equal(thread->asr[ASR_MARKING_POINTER], marking + WORD_BYTES);
    assert_equal(load(1, OP3_LDX, remembered, 0), object);
    assert_equal(load(1, OP3_LDX, marking, 0), COPY);
    assert_equal(load(1, OP3_LDR, object, -8), COPY);
    assert_equal(ngc_of(1, object, -8), LINE_DIRTY);
}

START_TEST(a_log_entry_may_evict_the_line_just_stored_to)
{
    rig_init("machine.l1d.size=64 machine.l1d.ways=1");
    uint64_t object = allocate(1, 1, 0);
    set_states(0, object, -8, LINE_CLEAN, LINE_CLEAN);
    store(0, OP3_STR, object, -8, COPY);
    assert_equal(load(1, OP3_LDR, object, -8), COPY);
    assert_equal(ngc_of(1, object, -8), LINE_DIRTY);
    assert_equal(load(1, OP3_LDX, thread->asr[ASR_REMEMBERED_POINTER], -8), object);
    assert_equal(load(1, OP3_LDX, thread->asr[ASR_MARKING_POINTER], -8), COPY);
}

START_TEST(a_full_log_that_is_not_needed_does_not_trap)
{
    uint64_t object = make_clean_object();
    thread->asr[ASR_REMEMBERED_LIMIT] = thread->asr[ASR_MARKING_LIMIT] = 0;
    assert_equal(cas(0, OP3_CASR, object, -8, 8, COPY), 0);
    assert_equal(last_trap(0), NO_TRAP);
    set_strand_bits(0, STRAND_OGC_CLEAN);
    store(0, OP3_STR, object, -8, object);
    assert_equal(last_trap(0), NO_TRAP);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_trap_is_precise);
    tcase_add_loop_test(tests, retry_rewrites_rs1, 0, 2);
    tcase_add_loop_test(tests, a_trap_in_a_delay_slot_resumes_at_the_target, 0, 2);
    tcase_add_test(tests, a_load_into_its_own_base_is_retried);
    tcase_add_loop_test(tests, the_standard_atomics_trap_on_forwarded, 0, 5);
    tcase_add_test(tests, offsets_beyond_ten_signed_bits_trap);
    tcase_add_test(tests, a_trap_that_cannot_be_handled_is_a_fault);
    tcase_add_loop_test(tests, only_old_to_new_stores_are_remembered, 0, STRAND_BIT_PATTERNS);
    tcase_add_loop_test(tests, a_full_log_traps_before_the_store, 0, 6);
    tcase_add_test(tests, a_store_is_logged_once_after_its_handler_makes_room);
    tcase_add_test(tests, a_log_entry_may_evict_the_line_just_stored_to);
    tcase_add_test(tests, a_full_log_that_is_not_needed_does_not_trap);
}
