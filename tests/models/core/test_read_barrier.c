/* The read-barrier instruction, and the protection of pages. */
#include <stdlib.h>

#include "models/cache/protection.h"
#include "models/isa/relocation.h"
#include "tests/models/operations.h"

enum {
    PAGE_BYTES = 1 << PROTECTION_SHIFT,
    SLOT_OFFSET = -16,
};

#define HOLDER (RIG_PLAIN + 1024)
#define PAGE (RIG_PLAIN + PAGE_BYTES)
#define COPY (RIG_PLAIN + 4 * (uint64_t)PAGE_BYTES)

static struct thread *const thread = &rig.threads[0];

static uint32_t write_asr_word(enum asr asr, unsigned rs1)
{
    return with_immediate(OP_ARITHMETIC, OP3_WR, asr, rs1, 0);
}

/* The reference is in BASE, and the object that it was loaded from in DATUM. */
static uint32_t barrier_word(void)
{
    return with_immediate(OP_MEMORY, OP3_READ_BARRIER, DATUM, BASE, SLOT_OFFSET);
}

/* Runs one instruction with `mode` in ASR_READ_BARRIER, and returns its trap. */
static int in_mode(uint64_t mode, uint32_t word, uint64_t base)
{
    set_operands(0, base, 0, HOLDER | NMT_BIT);
    thread->r[EXPECTED] = mode;
    LOAD_PROGRAM(write_asr_word(ASR_READ_BARRIER, EXPECTED), word);
    rig_run(0);
    return last_trap(0);
}

static uint64_t barrier_cycles(uint64_t reference)
{
    execute(0, barrier_word(), reference, 0, HOLDER);
    assert_equal(last_trap(0), NO_TRAP);
    return last_cycles(0);
}

static void page_do(enum page_function function, uint64_t start, uint64_t bytes)
{
    execute(0, memory_word(OP3_PAGE, function), start, (int64_t)bytes, 0);
}

START_TEST(a_barrier_that_passes_takes_one_cycle_and_asks_only_the_tlb)
{
    rig_init("machine.tlb.miss_latency=77");
    uint64_t accesses = COUNTED(l1d_accesses);
    assert_equal(barrier_cycles(PAGE), 1 + 77);
    assert_equal(barrier_cycles(PAGE), 1);
    assert_equal(COUNTED(read_barriers), 2);
    assert_equal(COUNTED(dtlb_misses), 1);
    assert_equal(COUNTED(l1d_accesses), accesses);

    uint64_t misses = COUNTED(l1d_misses);
    load(0, OP3_LDX, PAGE, 0);
    assert_equal(COUNTED(l1d_misses), misses + 1);
}

START_TEST(a_barrier_waits_for_its_load_unless_something_comes_between)
{
    rig_init("");
    store(0, OP3_STX, HOLDER, 0, PAGE);
    uint32_t load_word = with_immediate(OP_MEMORY, OP3_LDX, BASE, DATUM, 0);
    LOAD_PROGRAM(load_word, barrier_word(), NOP);
    rig_run(0);
    set_operands(0, 0, 0, HOLDER);
    rig_run(0);
    uint64_t adjacent_cycles = last_cycles(0);
    LOAD_PROGRAM(load_word, NOP, barrier_word());
    rig_run(0);
    assert_equal(last_cycles(0), adjacent_cycles - 1);
}

START_TEST(null_never_traps)
{
    rig_init("");
    assert_equal(barrier_cycles(0), 1);
    assert_equal(in_mode(NMT_BIT, barrier_word(), 0), NO_TRAP);
    assert_equal(COUNTED(dtlb_misses), 0);
}

START_TEST(the_wrong_nmt_bit_traps_with_the_reference_and_its_slot)
{
    uint64_t expected = _i ? NMT_BIT : 0;
    rig_init("");
    assert_equal(in_mode(expected, barrier_word(), PAGE | expected), NO_TRAP);
    assert_equal(in_mode(expected, barrier_word(), PAGE | (expected ^ NMT_BIT)), TRAP_NMT);
    assert_equal(thread->asr[ASR_TRAP_BASE], PAGE | (expected ^ NMT_BIT));
    assert_equal(thread->asr[ASR_TRAP_OFFSET], HOLDER + SLOT_OFFSET);
    assert_equal(COUNTED(nmt_traps), 1);
    assert_equal(COUNTED(read_barriers), 1);
}

START_TEST(a_reference_into_a_protected_page_traps_whatever_its_colour)
{
    rig_init("");
    barrier_cycles(PAGE);
    page_do(PAGE_PROTECT, PAGE, PAGE_BYTES);
    assert_equal(in_mode(0, barrier_word(), PAGE - WORD_BYTES), NO_TRAP);
    assert_equal(in_mode(0, barrier_word(), PAGE + PAGE_BYTES), NO_TRAP);
    assert_equal(in_mode(0, barrier_word(), PAGE), TRAP_PROTECTED_REFERENCE);
    assert_equal(in_mode(NMT_BIT, barrier_word(), PAGE + PAGE_BYTES - WORD_BYTES), TRAP_PROTECTED_REFERENCE);
    assert_equal(COUNTED(protected_reference_traps), 2);
    assert_equal(COUNTED(nmt_traps), 0);
    page_do(PAGE_UNPROTECT, PAGE, PAGE_BYTES);
    assert_equal(in_mode(0, barrier_word(), PAGE), NO_TRAP);
}

static const unsigned accesses[] = {OP3_LDX, OP3_STX, OP3_LDUB, OP3_CAS_FIELD};

/* The line is in the L1 throughout, and GC mode must not leave the way open for the next access. */
START_TEST(only_gc_mode_may_touch_a_protected_page)
{
    uint32_t word = memory_word(accesses[_i], accesses[_i] == OP3_CAS_FIELD ? EXPECTED : 0);
    rig_init("");
    store(0, OP3_STX, PAGE, 0, 7);
    page_do(PAGE_PROTECT, PAGE, PAGE_BYTES);
    assert_equal(in_mode(0, word, PAGE | NMT_BIT), TRAP_PROTECTED_ACCESS);
    assert_equal(in_mode(READ_BARRIER_GC_MODE, memory_word(OP3_LDX, 0), PAGE | NMT_BIT), NO_TRAP);
    assert_equal(thread->r[DATUM], 7);
    assert_equal(in_mode(READ_BARRIER_GC_MODE, word, PAGE), NO_TRAP);
    assert_equal(in_mode(0, word, PAGE), TRAP_PROTECTED_ACCESS);
    assert_equal(COUNTED(protected_access_traps), 2);
}

/* The handler reads the copy's address from the protected page. */
START_TEST(a_healed_register_never_traps_twice)
{
    uint32_t word = _i ? barrier_word() : memory_word(OP3_LDX, 0);
    rig_init("");
    store(0, OP3_STX, PAGE, 0, COPY);
    page_do(PAGE_PROTECT, PAGE, PAGE_BYTES);
    LOAD_PROGRAM(word, word, branch_word(5, false), NOP, with_immediate(OP_MEMORY, OP3_LDX, EXPECTED, BASE, 0),
                 write_asr_word(ASR_TRAP_BASE, EXPECTED),
                 with_registers(OP_MEMORY, OP3_STRAND, G0, G0, STRAND_RETRY, G0));
    thread->handler = 4;
    set_operands(0, PAGE, 0, HOLDER);
    rig_run(0);
    assert_equal(thread->traps, 1);
    assert_equal(thread->r[BASE], COPY);
}

START_TEST(a_change_of_protection_costs_each_core_its_tlb_entry)
{
    rig_init("machine.tlb.page_size=8KiB");
    for (unsigned strand = 0; strand < 2; strand++) {
        load(strand, OP3_LDX, PAGE, 0);
        load(strand, OP3_LDX, COPY, 0);
    }
    page_do(PAGE_PROTECT, PAGE, PAGE_BYTES);
    page_do(PAGE_UNPROTECT, PAGE, PAGE_BYTES);
    assert_equal(COUNTED(pages_protected), 1);
    assert_equal(COUNTED(tlb_entries_shot_down), 2);
    load(1, OP3_LDX, COPY, 0);
    assert_equal(last_cycles(1), 1);
    load(1, OP3_LDX, PAGE, 0);
    assert_equal(last_cycles(1), 1 + PARAMETERS.tlb.miss_latency_cycles);
}

/* Strand 0 sends one while the bystander counts down. Returns the bystander's cycles. */
static uint64_t count_down_through_a_shoot_down(unsigned bystander, uint64_t latency_cycles)
{
    rig_init(format("machine.tlb.shootdown_latency=%" PRIu64, latency_cycles));
    LOAD_PROGRAM(add_word(DATUM, DATUM, -1), branch_unless_zero_word(DATUM, -1), NOP, branch_unless_zero_word(BASE, 3),
                 NOP, memory_word(OP3_PAGE, PAGE_SHOOT_DOWN));
    set_operands(0, 0, 0, 100);
    set_operands(bystander, 1, 0, 1000);
    rig_start(0);
    rig_start(bystander);
    rig_settle();
    assert_equal(COUNTED(shootdowns), 1);
    assert_equal(COUNTED(shootdown_cycles), latency_cycles);
    return last_cycles(bystander);
}

/* Strand 1 has a core to itself. Strand 2 shares the sender's, so a turn more or less may come between. */
START_TEST(a_shoot_down_holds_up_the_sender_and_every_running_strand)
{
    long tolerance = _i == 1 ? 0 : 64;
    uint64_t bystander_cycles = count_down_through_a_shoot_down((unsigned)_i, 0);
    uint64_t sender_cycles = last_cycles(0);
    uint64_t lost_cycles = count_down_through_a_shoot_down((unsigned)_i, 5000) - bystander_cycles;
    ck_assert_int_le(labs((long)lost_cycles - 5000), tolerance);
    ck_assert_int_le(labs((long)(last_cycles(0) - sender_cycles) - 5000), tolerance);
}

START_TEST(a_shoot_down_does_not_wake_an_idle_core)
{
    rig_init("machine.tlb.shootdown_latency=500");
    load(1, OP3_LDX, PAGE, 0);
    page_do(PAGE_SHOOT_DOWN, 0, 0);
    assert_equal(last_cycles(0), 1 + 500);
    assert_equal(COUNTED(shootdown_cycles), 0);
}

/* Strand 0's store misses, and so is still buffered when strand 1 changes the page's protection and reads it. */
START_TEST(protection_lets_no_buffered_store_into_its_page_afterwards)
{
    bool protects = _i;
    rig_init("machine.core.memory_model=tso sim.quantum=1 machine.tlb.miss_latency=0");
    LOAD_PROGRAM(branch_unless_zero_word(OFFSET, 6), NOP, memory_word(OP3_STX, 0), branch_unless_zero_word(EXPECTED, 0),
                 add_word(EXPECTED, EXPECTED, -1), branch_word(7, true),
                 /* strand 1 */
                 branch_unless_zero_word(EXPECTED, 0), add_word(EXPECTED, EXPECTED, -1),
                 write_asr_word(ASR_READ_BARRIER, DATUM),
                 memory_word(OP3_PAGE, protects ? PAGE_PROTECT : PAGE_UNPROTECT),
                 with_immediate(OP_MEMORY, OP3_LDX, DATUM, BASE, 0), NOP);
    set_operands(0, PAGE, 0, 7);
    rig.threads[0].r[EXPECTED] = 2000;
    set_operands(1, PAGE, PAGE_BYTES, READ_BARRIER_GC_MODE);
    rig.threads[1].r[EXPECTED] = 5;
    rig_start(0);
    rig_start(1);
    rig_settle();
    assert_equal(rig.threads[0].traps, 0);
    assert_equal(rig.threads[1].r[DATUM], protects ? 7 : 0);
}

static const uint64_t bad_ranges[][2] = {
    {PAGE + LINE_BYTES, PAGE_BYTES},
    {PAGE, PAGE_BYTES / 2},
    {HEAP_BASE - PAGE_BYTES, PAGE_BYTES},
    {PAGE, ADDRESS_LIMIT},
};

START_TEST(only_whole_pages_of_the_heap_can_be_protected)
{
    rig_init("");
    assert_stops(page_do(PAGE_PROTECT, bad_ranges[_i][0], bad_ranges[_i][1]), "not whole 8 KiB pages of the heap");
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_barrier_that_passes_takes_one_cycle_and_asks_only_the_tlb);
    tcase_add_test(tests, a_barrier_waits_for_its_load_unless_something_comes_between);
    tcase_add_test(tests, null_never_traps);
    tcase_add_loop_test(tests, the_wrong_nmt_bit_traps_with_the_reference_and_its_slot, 0, 2);
    tcase_add_test(tests, a_reference_into_a_protected_page_traps_whatever_its_colour);
    tcase_add_loop_test(tests, only_gc_mode_may_touch_a_protected_page, 0, COUNT_OF(accesses));
    tcase_add_loop_test(tests, a_healed_register_never_traps_twice, 0, 2);
    tcase_add_test(tests, a_change_of_protection_costs_each_core_its_tlb_entry);
    tcase_add_loop_test(tests, a_shoot_down_holds_up_the_sender_and_every_running_strand, 1, 3);
    tcase_add_test(tests, a_shoot_down_does_not_wake_an_idle_core);
    tcase_add_loop_test(tests, protection_lets_no_buffered_store_into_its_page_afterwards, 0, 2);
    tcase_add_loop_test(tests, only_whole_pages_of_the_heap_can_be_protected, 0, COUNT_OF(bad_ranges));
}
