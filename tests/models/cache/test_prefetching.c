/* The stream prefetcher and the PREFETCH instruction: what they fetch, what they refuse, and what they count. */
#include "models/cache/prefetching.h"
#include "models/cache/protection.h"
#include "models/cache/walk.h"
#include "tests/models/cache/requests.h"

#define STREAM "machine.l2.prefetcher=stream machine.l2.size=64KiB "

enum {
    WEAK = 0,
    STRONG = 20,
};

static void prefetch(unsigned variant, uint64_t base, int64_t offset)
{
    execute(0, with_registers(OP_MEMORY, OP3_PREFETCH, variant, BASE, 0, OFFSET), base, offset, 0);
    assert_equal(last_trap(0), (uint64_t)NO_TRAP);
    assert_equal(last_cycles(0), 1);
}

static uint64_t scan_cycles(const char *prefetcher, unsigned dram_cycles)
{
    rig_init(format(STREAM "machine.l2.prefetcher=%s machine.dram.controller_latency=%u", prefetcher, dram_cycles));
    uint64_t start = idle_cycle(), cycle = start;
    for (uint64_t line = 0; line < 900; line++)
        cycle = read_at(0, plain_line(line), cycle);
    return cycle - start;
}

/* The line that the core waits for and the 8 beyond it are in flight together, so 900 lines take about 100 fetches. */
START_TEST(with_a_prefetcher_the_time_still_follows_drams_latency)
{
    uint64_t added = scan_cycles("stream", 5000) - scan_cycles("stream", 2000);
    ck_assert_uint_ge(added / 3000, 100);
    ck_assert_uint_le(added / 3000, 120);
    ck_assert_uint_gt(COUNTED(hardware_prefetches_late), 90);
    ck_assert_uint_lt(2 * scan_cycles("stream", 56), scan_cycles("none", 56));
}

START_TEST(a_stream_runs_either_way_and_its_counts_add_up)
{
    rig_init(STREAM);
    uint64_t misses = COUNTED(l2_demand_misses), step = _i ? UINT64_MAX : 1;
    for (uint64_t i = 0; i < 40; i++)
        read_at(0, plain_line(100 + i * step), idle_cycle());
    assert_equal(COUNTED(l2_demand_misses) - misses, 3);
    assert_equal(COUNTED(hardware_prefetches), 37 + 8);
    assert_equal(COUNTED(hardware_prefetches_useful), 37);
    assert_equal(COUNTED(hardware_prefetches_late), 0);

    /* A line that is overwritten was no use, and one from before a region is not that region's. */
    request_at(0, plain_line(100 + 40 * step), TO_OVERWRITE, idle_cycle());
    prefetching_restart_counts(CACHES);
    read_at(0, plain_line(100 + 41 * step), idle_cycle());
    assert_equal(COUNTED(hardware_prefetches_useful), 37);
    assert_caches_are_sound();
}

START_TEST(block_inits_and_scattered_misses_start_no_stream)
{
    rig_init(STREAM);
    for (uint64_t i = 0; i < 20; i++) {
        request_at(0, plain_line(i), TO_OVERWRITE, idle_cycle());
        read_at(0, plain_line(100 + 3 * i), idle_cycle());
    }
    assert_equal(COUNTED(hardware_prefetch_requests), 0);
}

START_TEST(a_stream_stops_at_the_end_of_a_page_or_of_mapped_memory)
{
    rig_init(_i ? STREAM "machine.tlb.page_size=4KiB" : STREAM);
    uint64_t start = UINT64_C(1) << 30, end = start + (_i ? 4096 : MAPPING_BYTES);
    memory_map(&rig.hardware.memory, start, MAPPING_BYTES, READ_WRITE);
    for (uint64_t line = end - 10 * LINE_BYTES; line < end; line += LINE_BYTES)
        read_at(0, line, idle_cycle());
    assert_equal(COUNTED(hardware_prefetches), 7);
    ck_assert(!is_in_l2(end));
}

/* An L2 of one line, and of one set with random victims. */
START_TEST(a_prefetch_never_evicts_the_line_that_caused_it)
{
    rig_init(_i ? STREAM "machine.l2.size=128 machine.l2.ways=2 machine.l2.replacement=random"
                : STREAM "machine.l2.size=64 machine.l2.ways=1");
    for (uint64_t line = 0; line < 50; line++) {
        read_at(0, plain_line(line), idle_cycle());
        assert_caches_are_sound();
    }
    ck_assert_uint_gt(COUNTED(hardware_prefetch_requests), 0);
}

static const char *const encodings[] = {"xor", "add", "concatenate"};

START_TEST(streams_run_along_an_object_and_across_objects_but_only_over_lines_that_exist)
{
    rig_init(format(STREAM "machine.address_encoding=%s", encodings[_i]));
    allocate(0, 0, 47);
    for (int64_t offset = 0; offset < 6 * LINE_BYTES; offset += LINE_BYTES)
        read_at(0, object_line(0, offset), idle_cycle());
    assert_equal(COUNTED(hardware_prefetches), 3);
    assert_equal(COUNTED(hardware_prefetches_useful), 3);

    /* OID 20 is free, 21 has no reference line, and none is allocated beyond 24. */
    for (uint64_t oid = 10; oid < 25; oid++)
        if (oid != 20)
            allocate(oid, oid != 21, 0);
    for (uint64_t oid = 10; oid < 20; oid++)
        read_at(0, object_line(oid, -8), idle_cycle());
    for (uint64_t oid = 20; oid < 30; oid++)
        assert_equal(is_in_l2(object_line(oid, -8)), oid >= 22 && oid < 25);
    assert_caches_are_sound();
}

START_TEST(each_variant_fetches_a_line_or_nothing_or_is_illegal)
{
    rig_init("");
    for (unsigned variant = 0; variant < 32; variant++) {
        if (variant >= 5 && variant <= 15)
            continue;
        load(0, OP3_LDX, RIG_NEW_SPACE, 0);
        prefetch(variant, plain_line(variant), 3);
        assert_equal(is_in_l2(plain_line(variant)), variant < 4 || (variant >= 20 && variant < 24));
    }
    assert_equal(COUNTED(software_prefetch_requests), 21);
    assert_equal(COUNTED(software_prefetches), 8);
    assert_stops(execute(0, with_registers(OP_MEMORY, OP3_PREFETCH, _i ? 15 : 5, BASE, 0, G0), RIG_PLAIN, 0, 0),
                 "illegal");
}

START_TEST(prefetcha_fetches_only_from_ordinary_address_spaces)
{
    rig_init("");
    static const unsigned spaces[] = {0x80, 0x81, 0x82, 0x8b, 0x04, 0x84, 0xe2};
    for (unsigned i = 0; i < COUNT_OF(spaces); i++) {
        execute(0, with_registers(OP_MEMORY, OP3_PREFETCH | OP3_ALTERNATE, STRONG, BASE, spaces[i], G0), plain_line(i),
                0, 0);
        assert_equal(is_in_l2(plain_line(i)), i < 4);
    }
}

START_TEST(a_load_that_comes_too_soon_waits_for_the_walk_and_the_line)
{
    rig_init(format("machine.tlb.walkers=%d machine.tlb.miss_latency=3000 machine.dram.controller_latency=1000", _i));
    rig_settle();
    prefetch(WEAK, RIG_PLAIN, 0);
    assert_equal(COUNTED(software_prefetches) + COUNTED(dtlb_misses), 0);
    prefetch(STRONG, RIG_PLAIN, 0);
    uint64_t start = rig.threads[0].begin_cycle;
    assert_equal((read_at(0, plain_line(1), start + 10) - start) / 1000, 4);
    assert_equal((read_at(0, plain_line(0), start + 10) - start) / 1000, 4);
    prefetch(WEAK, plain_line(2), 0);
    read_at(0, plain_line(2), idle_cycle());
    assert_equal(COUNTED(software_prefetches), 2);
    assert_equal(COUNTED(software_prefetches_late), 1);
    assert_equal(COUNTED(software_prefetches_useful), 1);
}

START_TEST(no_address_makes_a_prefetch_fault)
{
    rig_init("");
    uint64_t object = allocate(2, 1, 1);
    protection_set(CACHES, RIG_NEW_SPACE, 1 << PROTECTION_SHIFT, true);
    const struct {
        uint64_t base;
        int64_t offset;
    } useless[] = {
        {0, 0},
        {0, -8},
        {STACKS_BASE, 0},
        {ADDRESS_LIMIT, 0},
        {PAGE_TABLE_BASE, 0},
        {UINT64_MAX, 0},
        {RIG_NEW_SPACE, 0},
        {oid_reference(1), 0},
        {oid_reference(3), 0},
        {oid_reference(OID_MASK), 0},
        {object, 64},
        {object, -72},
        {object, 512},
        {object, -513},
        {object + 1, 0},
    };
    for (size_t i = 0; i < COUNT_OF(useless); i++)
        prefetch(STRONG, useless[i].base, useless[i].offset);
    assert_equal(COUNTED(software_prefetches), 0);

    prefetch(STRONG, RIG_PLAIN | NMT_BIT, 0);
    prefetch(WEAK, object, -1);
    ck_assert(is_in_l2(RIG_PLAIN) && is_in_l2(object_line(2, -8)));
    assert_caches_are_sound();
}

/* Objects 0 to 7 each refer to object 8 more, and all their lines are Dirty in DRAM. */
static void make_parents(const char *settings)
{
    rig_init(settings);
    for (uint64_t oid = 0; oid < 16; oid++)
        allocate(oid, 1, 0);
    for (uint64_t oid = 0; oid < 8; oid++)
        set_dram_word(storage_of(oid), oid_reference(oid + 8));
}

/* By instruction, or by a stream that runs on from the objects before it. */
static void prefetch_parent_3(bool by_stream)
{
    for (uint64_t oid = 0; by_stream && oid < 3; oid++)
        load(0, OP3_LDX, oid_reference(oid), -8);
    if (!by_stream)
        prefetch(STRONG, oid_reference(3), -8);
    rig_settle();
}

START_TEST(a_prefetch_shades_nothing_and_lets_no_dirty_line_past_the_barrier)
{
    make_parents(STREAM);
    gcu_write(0, GCU_MARKING, 1);
    prefetch_parent_3(_i);
    ck_assert(!is_in_l2(object_line(3, -8)) && !ends_up_marked(oid_reference(11)));

    /* Once the marker has cleaned the line it may come, and a line of scalars always may. */
    shade(oid_reference(3));
    ck_assert(ends_up_marked(oid_reference(11)));
    prefetch(STRONG, oid_reference(3), -8);
    prefetch(STRONG, oid_reference(7), 0);
    ck_assert(is_in_l2(object_line(3, -8)) && is_in_l2(object_line(7, 0)) && !ends_up_marked(oid_reference(7)));
}

START_TEST(a_dirty_line_prefetched_before_marking_is_flushed_or_shaded_on_its_way_out)
{
    make_parents(STREAM);
    prefetch_parent_3(_i & 1);
    ck_assert(is_in_l2(object_line(3, -8)));
    gcu_write(0, GCU_MARKING, 1);
    if (_i & 2) {
        flush_caches();
        ck_assert(!is_in_l2(object_line(3, -8)));
    } else {
        load(1, OP3_LDX, oid_reference(3), -8);
    }
    assert_equal(ends_up_marked(oid_reference(11)), !(_i & 2));
}

START_TEST(a_prefetched_line_dies_with_its_object)
{
    make_parents(STREAM);
    prefetch_parent_3(_i);
    ck_assert(is_in_l2(object_line(3, -8)));
    run_pass(PASS_SWEEP);
    prefetch(STRONG, oid_reference(3), -8);
    ck_assert(!is_in_l2(object_line(3, -8)));
    assert_equal(load(0, OP3_LDX, allocate(3, 1, 0), -8), 0);
    assert_caches_are_sound();
}

START_TEST(a_prefetched_line_follows_its_object_and_does_not_disturb_a_relocation)
{
    make_parents(STREAM);
    uint64_t object = oid_reference(3), entry = entry_of(object);
    prefetch_parent_3(_i);
    assert_equal(entry_of(object), entry);
    gcu_do(GCU_RELOCATE, object, storage_of(100), 0);
    assert_equal(load(0, OP3_LDX, object, -8), oid_reference(11));
    store(0, OP3_RAW_STORE, object, -8, 0);
    set_dram_word(storage_of(100), 1);
    rig_settle();
    evict_from_all_caches();
    assert_equal(dram_word(storage_of(100)), 0);
    assert_equal(dram_word(storage_of(3)), oid_reference(11));
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, with_a_prefetcher_the_time_still_follows_drams_latency);
    tcase_add_loop_test(tests, a_stream_runs_either_way_and_its_counts_add_up, 0, 2);
    tcase_add_test(tests, block_inits_and_scattered_misses_start_no_stream);
    tcase_add_loop_test(tests, a_stream_stops_at_the_end_of_a_page_or_of_mapped_memory, 0, 2);
    tcase_add_loop_test(tests, a_prefetch_never_evicts_the_line_that_caused_it, 0, 2);
    tcase_add_loop_test(tests, streams_run_along_an_object_and_across_objects_but_only_over_lines_that_exist, 0,
                        COUNT_OF(encodings));
    tcase_add_loop_test(tests, each_variant_fetches_a_line_or_nothing_or_is_illegal, 0, 2);
    tcase_add_test(tests, prefetcha_fetches_only_from_ordinary_address_spaces);
    tcase_add_loop_test(tests, a_load_that_comes_too_soon_waits_for_the_walk_and_the_line, 0, 2);
    tcase_add_test(tests, no_address_makes_a_prefetch_fault);
    tcase_add_loop_test(tests, a_prefetch_shades_nothing_and_lets_no_dirty_line_past_the_barrier, 0, 2);
    tcase_add_loop_test(tests, a_dirty_line_prefetched_before_marking_is_flushed_or_shaded_on_its_way_out, 0, 4);
    tcase_add_loop_test(tests, a_prefetched_line_dies_with_its_object, 0, 2);
    tcase_add_loop_test(tests, a_prefetched_line_follows_its_object_and_does_not_disturb_a_relocation, 0, 2);
}
