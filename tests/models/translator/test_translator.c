/* Object lines and their storage, the object table, and the barriers between caches and DRAM. */
#include "tests/models/operations.h"

#define NEIGHBOUR UINT64_C(0x5a5a5a5a5a5a5a5a)

static void check_placement(uint64_t oid, uint64_t storage, int64_t references, int64_t scalar_words)
{
    int64_t low = -8 * references, end = 8 * (1 + scalar_words);
    uint64_t header = storage - (uint64_t)low;
    for (int64_t offset = low - LINE_BYTES; offset < end + LINE_BYTES; offset += 8)
        set_dram_word(header + (uint64_t)offset, NEIGHBOUR);
    uint64_t object = allocate_at(oid, storage, (uint64_t)references, (uint64_t)scalar_words);

    /* The rest of a partial line reads as zero and takes stores, which are never written back. */
    int64_t first_line = low & -LINE_BYTES, end_line = (end + LINE_BYTES - 1) & -LINE_BYTES;
    for (int64_t offset = first_line; offset < end_line; offset += 8)
        assert_equal(cas(0, OP3_RAW_CAS, object, offset, 0, (uint64_t)offset + 1000), 0);
    for (int64_t offset = first_line; offset < end_line; offset += LINE_BYTES)
        line_do(0, LINE_SET_NGC, object, offset, (uint64_t)(offset - first_line) / LINE_BYTES % 3 + 1);
    evict_from_all_caches();

    for (int64_t offset = low - LINE_BYTES; offset < end + LINE_BYTES; offset += 8) {
        bool is_inside = offset >= low && offset < end;
        assert_equal(dram_word(header + (uint64_t)offset), is_inside ? (uint64_t)offset + 1000 : NEIGHBOUR);
        if (offset >= first_line && offset < end_line)
            assert_equal(load(1, OP3_RAW_LOAD, object, offset), is_inside ? offset + 1000 : 0);
    }
    for (int64_t offset = first_line; offset < end_line; offset += LINE_BYTES)
        assert_equal(ngc_of(1, object, offset), (offset - first_line) / LINE_BYTES % 3 + 1);
}

START_TEST(objects_lie_at_any_word_and_spare_their_neighbours)
{
    static const int64_t shapes[][2] = {{0, 0}, {1, 0}, {0, 8}, {3, 2}, {7, 6}, {8, 7}, {9, 9}, {17, 0}, {64, 63}};
    rig_init("");
    for (uint64_t i = 0; i < COUNT_OF(shapes); i++)
        check_placement(i, storage_of(2 * i + 1) + (uint64_t)_i * 8, shapes[i][0], shapes[i][1]);
}

START_TEST(a_straddling_line_costs_two_dram_lines)
{
    rig_init("");
    uint64_t object = allocate_at(1, RIG_STORAGE + (uint64_t)_i * 8, 0, 3);
    uint64_t reads = COUNTED(dram_reads);
    load(0, OP3_LDX, object, 0);
    bool straddles = _i + 4 > LINE_WORDS;
    assert_equal(COUNTED(translator_straddles), straddles);
    assert_equal(COUNTED(dram_reads) - reads, 1 + 1 + straddles);
}

START_TEST(an_object_may_span_two_of_the_hosts_chunks)
{
    rig_init("");
    check_placement(1, RIG_STORAGE + CHUNK_BYTES - 40, 9, 9);
}

START_TEST(a_line_outside_any_object_stops_the_machine)
{
    rig_init("");
    assert_stops(load(0, OP3_LDX, allocate(1, 8, 7), 64), "outside object OID 1");
    rig_init("");
    assert_stops(load(0, OP3_LDR, allocate(1, 8, 7), -72), "outside object OID 1");
    rig_init("");
    line_do(0, LINE_BLOCK_INIT, allocate(1, 0, 0), 64, 0);
    assert_stops(evict_from_all_caches(), "written back, but is outside");
    rig_init("");
    assert_stops(load(0, OP3_LDX, oid_reference(1), 0), "freed object");
}

START_TEST(bad_commands_stop_the_machine)
{
    const struct {
        enum gcu_function function;
        uint64_t a, b;
        const char *reason;
    } cases[] = {
        {GCU_ALLOCATE, oid_reference(1), entry_make(RIG_STORAGE, 1, 1), "in use"},
        {GCU_ALLOCATE, oid_reference(2), entry_make(RIG_STORAGE, 65, 0), "impossible"},
        {GCU_ALLOCATE, oid_reference(2), entry_make(RIG_STORAGE, 0, 64), "impossible"},
        {GCU_ALLOCATE, oid_reference(2), entry_make(0, 0, 0), "impossible"},
        {GCU_ALLOCATE, oid_reference(2), entry_make(RIG_STORAGE + 4, 0, 0), "impossible"},
        {GCU_READ_ENTRY, RIG_PLAIN, 0, "not an OID"},
        {GCU_CAS_ENTRY, oid_reference(1), entry_make(storage_of(1), 1, 1) | ENTRY_VALID, "another size"},
        {GCU_READ, 4 << GCU_UNIT_SHIFT | GCU_BUSY, 0, "does not exist"},
        {GCU_READ, GCU_START, 0, "cannot be read"},
        {GCU_WRITE, GCU_BUSY, 0, "cannot be written"},
        {GCU_WRITE, GCU_START, 99, "unknown pass"},
        {GCU_UNCACHED_LOAD, RIG_PLAIN + 4, 0, "bad address"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        rig_init("machine.gcu.count=4");
        allocate(1, 1, 1);
        assert_stops(gcu_do(cases[i].function, cases[i].a, cases[i].b, 0), cases[i].reason);
    }
}

START_TEST(an_object_cannot_be_moved_to_impossible_storage)
{
    const uint64_t places[] = {0, RIG_STORAGE + 4, ADDRESS_LIMIT - 8, rig_address_of(0) / 8 * 8};
    rig_init("");
    uint64_t object = allocate(1, 1, 1);
    uint64_t entry = entry_of(object);
    assert_stops(gcu_do(GCU_CAS_ENTRY, object, entry, entry_make(places[_i], 1, 1) | ENTRY_VALID), "impossible");
}

START_TEST(a_new_object_takes_its_colours_from_the_strand)
{
    rig_init("");
    set_strand_bits(0, (unsigned)_i);
    uint64_t object = allocate(9, 64, 63);
    uint64_t colour = _i & STRAND_OGC_CLEAN ? ENTRY_MARKED | ENTRY_DONE : 0;
    assert_equal(entry_of(object), entry_make(storage_of(9), 64, 63) | ENTRY_VALID | colour);
    assert_equal(dram_word(RIG_TABLE + 9 * ENTRY_BYTES), entry_of(object));
    for (int64_t offset = -512; offset < 512; offset += LINE_BYTES) {
        assert_equal(ngc_of(0, object, offset), _i & STRAND_NGC_CLEAN ? LINE_CLEAN : LINE_DIRTY);
        assert_equal(ogc_of(0, object, offset), _i & STRAND_OGC_CLEAN ? LINE_CLEAN : LINE_DIRTY);
    }
}

static uint64_t parent, child, other;

/* The parent's slot holds the child, in a Modified, Dirty line of core 0. Marking is off. */
static void make_family(int phase)
{
    rig_init("");
    gcu_write(0, GCU_PHASE, (uint64_t)phase);
    set_strand_bits(0, phase ? STRAND_OGC_PHASE : 0);
    set_strand_bits(1, phase ? STRAND_OGC_PHASE : 0);
    parent = allocate(1, 1, 1);
    child = allocate(6, 0, 0);
    other = allocate(11, 0, 0);
    store(0, OP3_STR, parent, -8, child);
}

static uint64_t load_when_clean(unsigned strand)
{
    rig.threads[strand].asr[ASR_STRAND_BITS] |= STRAND_OGC_CLEAN;
    return load(strand, OP3_LDR, parent, -8);
}

START_TEST(a_fetch_shades_a_dirty_line_once)
{
    make_family(_i);
    store(0, OP3_STX, parent, 8, other);
    set_dram_word(storage_of(1) - 8, other);
    evict_from_all_caches();
    assert_equal(ogc_of(0, parent, -8), LINE_DIRTY);
    evict_from_all_caches();
    ck_assert(!ends_up_marked(child));

    gcu_write(0, GCU_MARKING, 1);
    for (unsigned round = 0; round < 2; round++) {
        load(0, OP3_LDX, parent, 8);
        assert_equal(ogc_of(0, parent, -8), LINE_CLEAN);
        assert_equal(COUNTED(translator_lines_cleaned), 1);
        evict_from_all_caches();
    }
    ck_assert(ends_up_marked(child));
    ck_assert(!ends_up_marked(other));
    ck_assert(!ends_up_marked(parent));
}

START_TEST(a_write_back_trusts_the_cached_state_over_drams)
{
    make_family(_i);
    store(0, OP3_STR, parent, -16, other); /* in the line, but outside the object */
    gcu_write(0, GCU_MARKING, 1);
    shade(parent);
    ck_assert(ends_up_marked(parent));
    ck_assert(!ends_up_marked(child));
    evict_from_all_caches();
    ck_assert(ends_up_marked(child));
    ck_assert(!ends_up_marked(other));
    gcu_write(0, GCU_MARKING, 0);
    assert_equal(ogc_of(0, parent, -8), LINE_CLEAN);
}

START_TEST(a_clean_write_back_shades_nothing)
{
    make_family(_i);
    line_do(0, LINE_SET_OGC, parent, -8, LINE_CLEAN);
    gcu_write(0, GCU_MARKING, 1);
    evict_from_all_caches();
    shade(parent);
    ck_assert(ends_up_marked(parent));
    ck_assert(!ends_up_marked(child));
}

START_TEST(a_unit_marks_from_stale_dram)
{
    make_family(_i);
    evict_from_all_caches();
    store(0, OP3_STR, parent, -8, other);
    gcu_write(0, GCU_MARKING, 1);
    shade(parent);
    ck_assert(ends_up_marked(child));
    ck_assert(!ends_up_marked(other));
    assert_equal(ogc_of(0, parent, -8), LINE_DIRTY);
    assert_equal(load(0, OP3_LDR, parent, -8), other);
}

START_TEST(copy_back_sends_the_line_however_it_is_held)
{
    make_family(_i % 2);
    int holding = _i / 2; /* Modified, Owned, Shared with an owner, Exclusive, Shared without */
    if (holding >= 3)
        evict_from_all_caches();
    load(0, OP3_LDX, parent, -8);
    if (holding != 0 && holding != 3)
        load(1, OP3_LDX, parent, -8);
    gcu_write(0, GCU_MARKING, 1);
    unsigned reader = holding == 2;
    assert_equal(load_when_clean(reader), child);
    assert_equal(ogc_of(reader, parent, -8), LINE_CLEAN);
    assert_equal(dram_word(storage_of(1)), child);
    ck_assert(ends_up_marked(child));
    load_when_clean(reader);
    assert_equal(COUNTED(copy_backs), 1);
}

START_TEST(a_line_from_another_cache_arrives_clean)
{
    make_family(_i & 1);
    if (_i & 2)
        evict_from_l1(0);
    gcu_write(0, GCU_MARKING, 1);
    if (_i & 4)
        store(1, OP3_STX, parent, -8, 0);
    else
        assert_equal(load(1, OP3_LDX, parent, -8), child);
    assert_equal(ogc_of(1, parent, -8), LINE_CLEAN);
    assert_equal(COUNTED(peer_copy_backs), 1);
    ck_assert(ends_up_marked(child));
}

START_TEST(the_flush_takes_dirty_object_lines_and_no_others)
{
    make_family(_i & 1);
    if (_i & 2)
        evict_from_l1(0);
    if (_i & 4)
        load(1, OP3_LDX, parent, -8);
    store(1, OP3_STX, RIG_PLAIN, 0, 1);
    line_do(1, LINE_SET_OGC, other, 0, LINE_CLEAN);
    gcu_write(0, GCU_MARKING, 1);
    flush_caches();
    ck_assert(ends_up_marked(child));
    assert_equal(dram_word(storage_of(1)), child);

    uint64_t misses = COUNTED(l1d_misses);
    load(1, OP3_LDX, RIG_PLAIN, 0);
    load(1, OP3_LDX, other, 0);
    assert_equal(COUNTED(l1d_misses), misses);
    gcu_write(0, GCU_MARKING, 0);
    assert_equal(ogc_of(0, parent, -8), LINE_CLEAN);
    assert_equal(ogc_of(1, parent, -8), LINE_CLEAN);
}

enum interference {
    NO_INTERFERENCE,
    A_FETCH,
    A_WRITE_BACK,
    A_STATE_WRITTEN_BACK,
    A_FETCH_THAT_CLEANS,
    INTERFERENCES
};

START_TEST(relocation_fails_if_the_object_was_modified_meanwhile)
{
    make_family(0);
    evict_from_all_caches();
    uint64_t modified = entry_of(parent);
    uint64_t entry = modified & ~(uint64_t)ENTRY_MODIFIED;
    ck_assert(entry != modified);
    assert_equal(gcu_do(GCU_CAS_ENTRY, parent, modified, entry), modified);
    for (uint64_t offset = 0; offset < 24; offset += 8)
        gcu_do(GCU_UNCACHED_STORE, storage_of(99) + offset, gcu_do(GCU_UNCACHED_LOAD, storage_of(1) + offset, 0, 0), 0);

    gcu_write(0, GCU_MARKING, _i == A_FETCH_THAT_CLEANS);
    if (_i == A_WRITE_BACK)
        store(0, OP3_STX, parent, 8, 5);
    else if (_i == A_STATE_WRITTEN_BACK)
        line_do(0, LINE_SET_NGC, parent, -8, LINE_CLEAN);
    else if (_i != NO_INTERFERENCE)
        load(0, OP3_LDX, parent, -8);
    evict_from_all_caches();

    bool moves = _i <= A_FETCH;
    uint64_t moved = entry_make(storage_of(99), 1, 1) | ENTRY_VALID;
    assert_equal(gcu_do(GCU_CAS_ENTRY, parent, entry, moved), moves ? entry : modified);
    assert_equal(entry_of(parent), moves ? moved : modified);
    set_dram_word(storage_of(moves ? 1 : 99), 0);
    assert_equal(load(1, OP3_LDR, parent, -8), child);
}

START_TEST(uncached_accesses_go_past_the_caches)
{
    rig_init("");
    store(0, OP3_STX, RIG_PLAIN, 0, 1);
    assert_equal(gcu_do(GCU_UNCACHED_LOAD, RIG_PLAIN, 0, 9), 0);
    gcu_do(GCU_UNCACHED_STORE, RIG_PLAIN, 2, 0);
    assert_equal(dram_word(RIG_PLAIN), 2);
    assert_equal(load(0, OP3_LDX, RIG_PLAIN, 0), 1);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, objects_lie_at_any_word_and_spare_their_neighbours, 0, LINE_WORDS);
    tcase_add_loop_test(tests, a_straddling_line_costs_two_dram_lines, 0, LINE_WORDS);
    tcase_add_test(tests, an_object_may_span_two_of_the_hosts_chunks);
    tcase_add_test(tests, a_line_outside_any_object_stops_the_machine);
    tcase_add_test(tests, bad_commands_stop_the_machine);
    tcase_add_loop_test(tests, an_object_cannot_be_moved_to_impossible_storage, 0, 4);
    tcase_add_loop_test(tests, a_new_object_takes_its_colours_from_the_strand, 0, STRAND_BIT_PATTERNS);
    tcase_add_loop_test(tests, a_fetch_shades_a_dirty_line_once, 0, 2);
    tcase_add_loop_test(tests, a_write_back_trusts_the_cached_state_over_drams, 0, 2);
    tcase_add_loop_test(tests, a_clean_write_back_shades_nothing, 0, 2);
    tcase_add_loop_test(tests, a_unit_marks_from_stale_dram, 0, 2);
    tcase_add_loop_test(tests, copy_back_sends_the_line_however_it_is_held, 0, 10);
    tcase_add_loop_test(tests, a_line_from_another_cache_arrives_clean, 0, 8);
    tcase_add_loop_test(tests, the_flush_takes_dirty_object_lines_and_no_others, 0, 8);
    tcase_add_loop_test(tests, relocation_fails_if_the_object_was_modified_meanwhile, 0, INTERFERENCES);
    tcase_add_test(tests, uncached_accesses_go_past_the_caches);
}
