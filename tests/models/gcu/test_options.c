/* The GC units' optional parts, and the commands that software marking and compaction use. */
#include "tests/models/operations.h"

START_TEST(the_filter_sends_a_reference_once_a_cycle)
{
    enum {
        SLOTS = 16
    };
    rig_init(format("machine.gcu.count=2 machine.gcu.filter_entries=%d", _i ? 64 : 0));
    uint64_t parent = allocate(0, SLOTS, 0), child = allocate(ENTRIES_PER_LINE, 0, 0);
    for (uint64_t slot = 0; slot < SLOTS; slot++)
        set_dram_word(storage_of(0) + slot * WORD_BYTES, child);
    for (uint64_t cycles = 1; cycles <= 2; cycles++) {
        run_pass(PASS_CLEAR);
        gcu_write(0, GCU_MARKING, 1);
        shade(parent);
        ck_assert(ends_up_marked(child));
        assert_equal(COUNTED(network_messages), cycles * (_i ? 1 : SLOTS));
        assert_equal(COUNTED(filtered), cycles * (_i ? SLOTS - 1 : 0));
        gcu_write(0, GCU_MARKING, 0);
        gcu_write(0, GCU_PHASE, cycles % 2);
    }
}

static uint64_t reads_for_entry(uint64_t oid)
{
    uint64_t before = COUNTED(dram_reads);
    entry_of(oid_reference(oid));
    return COUNTED(dram_reads) - before;
}

/* Two units with two lines each hold the first sixteen entries. */
START_TEST(the_table_cache_spares_a_dram_read)
{
    rig_init(format("machine.gcu.count=2 machine.gcu.table_cache_lines=%d", _i ? 2 : 0));
    for (uint64_t oid = 0; oid <= 16; oid++)
        allocate(oid, 0, 0);
    for (uint64_t oid = 0; oid < 16; oid++)
        assert_equal(reads_for_entry(oid), !_i || oid % ENTRIES_PER_LINE == 0);
    run_pass(PASS_CLEAR);
    for (uint64_t oid = 0; oid < 16; oid++)
        assert_equal(reads_for_entry(oid), !_i);
    uint64_t again_cycles = last_cycles(0);
    assert_equal(reads_for_entry(16), 1);
    if (_i)
        ck_assert_uint_lt(again_cycles, last_cycles(0) / 2);
    assert_equal(reads_for_entry(0), 1);
    assert_equal(COUNTED(table_cache_hits), _i ? 12 + 16 : 0);
    assert_equal(COUNTED(table_cache_misses), _i ? 4 + 2 : 0);

    uint64_t hits = COUNTED(table_cache_hits);
    load(0, OP3_LDX, oid_reference(1), 0);
    assert_equal(COUNTED(table_cache_hits) - hits, _i);
}

enum {
    UNITS = 4,
    STRIDE = UNITS * ENTRIES_PER_LINE,
    STRIDED_OBJECTS = 64,
};

static const struct {
    const char *settings;
    uint64_t least[UNITS], most[UNITS];
} mappings[] = {
    {"machine.gcu.mapping=interleave", {64, 0, 0, 0}, {64, 0, 0, 0}},
    {"machine.gcu.mapping_block=16", {16, 16, 16, 16}, {16, 16, 16, 16}},
    {"machine.gcu.mapping_block=512", {32, 32, 0, 0}, {32, 32, 0, 0}},
    {"machine.gcu.mapping=hash", {8, 8, 8, 8}, {24, 24, 24, 24}},
};

START_TEST(the_mapping_decides_who_marks_and_lists_strided_oids)
{
    rig_init(format("machine.gcu.count=%d %s", UNITS, mappings[_i].settings));
    gcu_write(0, GCU_MARKING, 1);
    for (uint64_t i = 0; i < STRIDED_OBJECTS; i++)
        shade(allocate(i * STRIDE, 0, 0));
    rig_settle();
    run_pass(PASS_LIST);
    for (uint64_t unit = 0; unit < UNITS; unit++) {
        uint64_t received = gcu_read(unit, GCU_RECEIVED);
        ck_assert_uint_ge(received, mappings[_i].least[unit]);
        ck_assert_uint_le(received, mappings[_i].most[unit]);
        assert_equal(gcu_read(unit, GCU_DEAD_PRODUCED), received);
    }
    assert_equal(COUNTED(objects_marked), STRIDED_OBJECTS);
}

START_TEST(mark_saves_an_object_from_the_sweep_without_scanning_it)
{
    rig_init("");
    uint64_t parent = allocate(0, 1, 0), child = allocate(1, 0, 0);
    set_dram_word(storage_of(0), child);
    gcu_do(GCU_MARK, parent, 0, 0);
    run_pass(PASS_SWEEP);
    ck_assert(ends_up_marked(parent));
    assert_equal(ogc_of(0, parent, -8), LINE_DIRTY);
    assert_equal(entry_of(child), 0);
    assert_equal(COUNTED(objects_marked), 0);
    assert_stops(gcu_do(GCU_MARK, child, 0, 0), "a freed object was sent for marking");
}

START_TEST(a_listing_has_every_valid_entry_and_waits_for_room)
{
    enum {
        OBJECTS = DEAD_RING_RECORDS + 50
    };
    rig_init("machine.gcu.count=1");
    for (uint64_t i = 0; i < OBJECTS; i++)
        allocate_at(2 * i, storage_of(i), i % 3, 1);
    gcu_do(GCU_MARK, oid_reference(2), 0, 0);
    run_pass(PASS_LIST);
    assert_equal(gcu_read(0, GCU_BUSY), true);
    for (uint64_t i = 0; i < OBJECTS; i++) {
        if (i == gcu_read(0, GCU_DEAD_PRODUCED)) {
            gcu_write(0, GCU_DEAD_CONSUMED, i);
            rig_settle();
        }
        uint64_t record = RIG_DEAD_RINGS + i % DEAD_RING_RECORDS * DEAD_RECORD_BYTES;
        assert_equal(load(1, OP3_LDX, record, 0), oid_reference(2 * i));
        assert_equal(load(1, OP3_LDX, record, 8), entry_of(oid_reference(2 * i)));
    }
    assert_equal(gcu_read(0, GCU_DEAD_PRODUCED), OBJECTS);
    assert_equal(gcu_read(0, GCU_BUSY), false);
    assert_equal(rig.objects_killed, 0);
}

START_TEST(relocation_moves_the_words_and_later_write_backs_follow)
{
    rig_init("");
    uint64_t object = allocate(1, 9, 9), target = storage_of(5) + 24;
    for (int64_t offset = -72; offset <= 72; offset += 8)
        store(0, OP3_STX, object, offset, (uint64_t)(offset + 100));
    set_states(0, object, -8, LINE_CLEAN, LINE_CLEAN);
    evict_from_all_caches();
    store(1, OP3_STX, object, 72, 7);
    set_dram_word(target + 152, 9);

    uint64_t entry = entry_of(object);
    gcu_do(GCU_RELOCATE, object, target, 0);
    assert_equal(entry_of(object), entry_with_storage(entry, target));
    evict_from_all_caches();
    for (int64_t offset = -72; offset < 72; offset += 8)
        assert_equal(dram_word(target + (uint64_t)(offset + 72)), offset + 100);
    assert_equal(dram_word(target + 144), 7);
    assert_equal(dram_word(target + 152), 9);
    assert_equal(dram_word(storage_of(1) + 144), 172);
    assert_equal(ogc_of(0, object, -8), LINE_CLEAN);
    assert_equal(COUNTED(objects_relocated), 1);
}

/* With the table cached and DRAM slow, a miss costs one DRAM access, and a copy at least two: a read and a write. */
START_TEST(a_miss_waits_for_any_copy_of_its_object_in_flight)
{
    enum {
        SLOW_CYCLES = 2000
    };
    rig_init(
        format("machine.gcu.count=1 machine.gcu.table_cache_lines=1 machine.dram.controller_latency=%d", SLOW_CYCLES));
    for (uint64_t oid = 0; oid < 3; oid++)
        entry_of(allocate(oid, 0, 0));
    rig_settle();
    gcu_do(GCU_RELOCATE, oid_reference(0), storage_of(8), 0);
    gcu_do(GCU_RELOCATE, oid_reference(1), storage_of(9), 0);
    ck_assert_uint_lt(last_cycles(0), SLOW_CYCLES / 2);
    load(0, OP3_LDX, oid_reference(_i), 0);
    assert_equal(last_cycles(0) > SLOW_CYCLES * 3 / 2, _i < 2);
}

START_TEST(an_impossible_relocation_is_a_fault)
{
    const uint64_t targets[] = {storage_of(2), storage_of(2) + 4, 0, UINT64_C(1) << 60};
    rig_init("");
    uint64_t object = _i ? allocate(1, 1, 1) : oid_reference(1);
    assert_stops(gcu_do(GCU_RELOCATE, object, targets[_i], 0), "an impossible relocation");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_filter_sends_a_reference_once_a_cycle, 0, 2);
    tcase_add_loop_test(tests, the_table_cache_spares_a_dram_read, 0, 2);
    tcase_add_loop_test(tests, the_mapping_decides_who_marks_and_lists_strided_oids, 0, COUNT_OF(mappings));
    tcase_add_test(tests, mark_saves_an_object_from_the_sweep_without_scanning_it);
    tcase_add_test(tests, a_listing_has_every_valid_entry_and_waits_for_room);
    tcase_add_test(tests, relocation_moves_the_words_and_later_write_backs_follow);
    tcase_add_loop_test(tests, a_miss_waits_for_any_copy_of_its_object_in_flight, 0, 3);
    tcase_add_loop_test(tests, an_impossible_relocation_is_a_fault, 0, 4);
}
