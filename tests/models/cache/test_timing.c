/* The latency of each level against its formula, and the reach of caches and TLBs. */
#include "tests/models/operations.h"

/* Rows open in no time here, so every DRAM access costs the same. */
#define LATENCIES                                                                                         \
    "machine.l2.latency=19 machine.l2.peer_latency=7 machine.l2.bank_busy=5 machine.tlb.miss_latency=61 " \
    "machine.dram.model=simple "                                                                          \
    "machine.dram.controller_latency=100 machine.dram.column=30 machine.dram.burst=11 "                   \
    "machine.dram.precharge=0 machine.dram.activate=0 machine.gcu.translator_latency=3 "                  \
    "machine.core.store_buffer_entries=0 machine.gcu.command_latency=37"

enum {
    HIT = 1,
    L2 = 19,
    PEER = 7,
    BANK_BUSY = 5,
    TLB_MISS = 61,
    DRAM = 100 + 30 + 11,
    TRANSLATOR = 3,
    COMMAND = 37,
    PAGE_BYTES = 8192,
};

static uint64_t cycles_of(unsigned strand, unsigned op3, uint64_t base, int64_t offset)
{
    rig_settle();
    load(strand, op3, base, offset);
    return last_cycles(strand);
}

START_TEST(each_level_adds_its_latency)
{
    rig_init(_i & 2 ? LATENCIES " sim.quantum=1" : LATENCIES);
    bool is_object = _i & 1;
    uint64_t base = is_object ? allocate(1, 0, 15) : RIG_PLAIN;
    uint64_t tlb = is_object ? 0 : TLB_MISS;
    uint64_t memory = is_object ? TRANSLATOR + 2 * DRAM : DRAM; /* the table entry comes first */
    assert_equal(cycles_of(0, OP3_LDX, base, 0), HIT + tlb + L2 + memory);
    assert_equal(cycles_of(0, OP3_LDX, base, 56), HIT);
    assert_equal(cycles_of(0, OP3_STX, base, 0), HIT);
    assert_equal(cycles_of(1, OP3_LDX, base, 0), HIT + tlb + L2 + PEER);
    assert_equal(cycles_of(1, OP3_STX, base, 0), HIT + L2 + PEER);
    assert_equal(cycles_of(0, OP3_STX, base, 0), HIT + L2 + PEER);
    evict_from_l1(0);
    assert_equal(cycles_of(0, OP3_LDX, base, 0), HIT + L2);
    assert_equal(cycles_of(0, OP3_STX, base, 64), HIT + L2 + memory);
}

/* Beyond 64 cores, several share each bit of the directory. */
START_TEST(a_line_that_no_other_core_has_needs_no_upgrade)
{
    rig_init(format("machine.cores=%d", _i));
    load(0, OP3_LDX, RIG_PLAIN, 0);
    evict_from_l1(0);
    load(0, OP3_LDX, RIG_PLAIN, 0);
    assert_equal(cycles_of(0, OP3_STX, RIG_PLAIN, 0), HIT);
}

START_TEST(commands_and_barrier_actions_cost_what_they_use)
{
    rig_init(LATENCIES);
    uint64_t object = allocate(1, 1, 0);
    rig_settle();
    gcu_read(0, GCU_BUSY);
    assert_equal(last_cycles(0), 1 + COMMAND);
    entry_of(object);
    assert_equal(last_cycles(0), 1 + COMMAND + DRAM);

    store(0, OP3_STR, object, -8, RIG_NEW_SPACE);
    store(0, OP3_STR, object, -8, RIG_NEW_SPACE);
    assert_equal(last_cycles(0), 2 * HIT);
    set_strand_bits(0, STRAND_OGC_CLEAN);
    assert_equal(cycles_of(0, OP3_LDR, object, -8), HIT + L2 + TRANSLATOR);
    assert_equal(cycles_of(0, OP3_LDR, object, -8), HIT);
}

START_TEST(requests_to_one_l2_bank_take_turns)
{
    rig_init("machine.cores=4 machine.l2.banks=4 " LATENCIES);
    uint64_t stride = _i ? LINE_BYTES : 4 * LINE_BYTES;
    for (unsigned core = 0; core < 4; core++) {
        load(core, OP3_LDX, RIG_PLAIN + core * stride, 0);
        evict_from_l1(core);
    }
    rig_settle();
    uint64_t total = 0;
    for (unsigned core = 0; core < 4; core++)
        rig_start(core);
    rig_settle();
    for (unsigned core = 0; core < 4; core++)
        total += last_cycles(core);
    assert_equal(total, 4 * (HIT + L2) + (_i ? 0 : (1 + 2 + 3) * BANK_BUSY));
}

/* The counters' change over a second round of the same loads. */
static struct counters second_round(uint64_t base, uint64_t stride, uint64_t count)
{
    struct counters first = {0};
    for (unsigned round = 0; round < 2; round++) {
        first = processors_counters(&rig.hardware.processors);
        for (uint64_t i = 0; i < count; i++)
            load(0, OP3_LDX, base + i * stride, 0);
    }
    return (struct counters){
        .l1d_accesses = COUNTED(l1d_accesses) - first.l1d_accesses,
        .l1d_misses = COUNTED(l1d_misses) - first.l1d_misses,
        .l2_misses = COUNTED(l2_misses) - first.l2_misses,
        .dtlb_misses = COUNTED(dtlb_misses) - first.dtlb_misses,
    };
}

START_TEST(caches_hold_their_size_and_replace_the_least_recent)
{
    rig_init("");
    assert_equal(second_round(RIG_PLAIN, LINE_BYTES, 16).l1d_accesses, 16);
    assert_equal(second_round(RIG_PLAIN, LINE_BYTES, 16).l1d_misses, 0);
    assert_equal(second_round(RIG_PLAIN, LINE_BYTES, 17).l1d_misses, 3);
    assert_equal(second_round(RIG_NEW_SPACE, LINE_BYTES, 128).l2_misses, 0);
    assert_equal(second_round(RIG_LARGE_SPACE, LINE_BYTES, 129).l2_misses, 5);

    /* In one set of two ways, the line that is used again outlasts the one that came after it. */
    static const uint64_t order[] = {0, 1, 0, 2};
    for (size_t i = 0; i < COUNT_OF(order); i++)
        load(0, OP3_LDX, RIG_PLAIN + order[i] * 512, 0);
    assert_equal(cycles_of(0, OP3_LDX, RIG_PLAIN, 0), HIT);
}

START_TEST(a_tlb_reaches_as_many_pages_as_it_has_entries)
{
    uint64_t entries = 1 + 3 * (uint64_t)_i;
    rig_init(format("machine.tlb.page_size=8KiB machine.tlb.data_entries=%" PRIu64, entries));
    assert_equal(second_round(RIG_PLAIN, PAGE_BYTES + LINE_BYTES, entries).dtlb_misses, 0);
    assert_equal(COUNTED(dtlb_misses), entries);

    /* The lines all stay in the L1, which must not hide the TLB. */
    struct counters beyond = second_round(RIG_PLAIN, PAGE_BYTES + LINE_BYTES, entries + 1);
    assert_equal(beyond.l1d_misses, 0);
    ck_assert_uint_gt(beyond.dtlb_misses, 0);
}

START_TEST(objects_bypass_the_tlb_and_can_fill_a_cache)
{
    rig_init("machine.tlb.page_size=8KiB machine.tlb.data_entries=1");
    for (uint64_t oid = 0; oid < 128; oid++)
        allocate(oid, 0, 0);
    uint64_t stride = oid_reference(1) - oid_reference(0);
    assert_equal(second_round(oid_reference(0), stride, 16).l1d_misses, 0);
    assert_equal(second_round(oid_reference(0), stride, 128).l2_misses, 0);
    assert_equal(COUNTED(dtlb_misses), 0);
}

START_TEST(an_instruction_fetch_misses_like_a_load)
{
    rig_init("machine.l1i.size=64 machine.l1i.ways=1 " LATENCIES);
    uint32_t nops[LINE_BYTES / INSTRUCTION_BYTES];
    for (size_t i = 0; i < COUNT_OF(nops); i++)
        nops[i] = NOP;
    rig_load(nops, COUNT_OF(nops));
    rig_run(0);
    assert_equal(last_cycles(0), COUNT_OF(nops) + L2);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, each_level_adds_its_latency, 0, 4);
    tcase_add_loop_test(tests, a_line_that_no_other_core_has_needs_no_upgrade, 64, 66);
    tcase_add_test(tests, commands_and_barrier_actions_cost_what_they_use);
    tcase_add_loop_test(tests, requests_to_one_l2_bank_take_turns, 0, 2);
    tcase_add_test(tests, caches_hold_their_size_and_replace_the_least_recent);
    tcase_add_loop_test(tests, a_tlb_reaches_as_many_pages_as_it_has_entries, 0, 4);
    tcase_add_test(tests, objects_bypass_the_tlb_and_can_fill_a_cache);
    tcase_add_test(tests, an_instruction_fetch_misses_like_a_load);
}
