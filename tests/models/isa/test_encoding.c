#include "tests/models/operations.h"

/* Section 3 of the note, under the errata's tag bit. */
static uint64_t field_by_field(enum encoding encoding, uint64_t oid, int64_t offset)
{
    uint64_t bits = (uint64_t)offset % 1024;
    uint64_t encoded = 1;
    if (encoding == ENCODING_CONCATENATE)
        return (encoded << 40 | oid) << 10 | bits;
    encoded = encoded << 4 | oid % 16;
    encoded = encoded << 36 | oid / 16;
    encoded = encoded << 4 | (encoding == ENCODING_XOR ? oid ^ (bits / 64) : oid + bits / 64) % 16;
    return encoded << 6 | bits % 64;
}

START_TEST(every_offset_makes_the_round_trip)
{
    rig_seed(1);
    for (uint64_t i = 0; i < 300; i++) {
        uint64_t oid = i < 40 ? i : i == 40 ? OID_MASK : random_below(1 << 20) << 20 | random_below(1 << 20);
        assert_equal(reference_oid(oid_reference(oid)), oid);
        assert_equal(is_well_formed_oid(oid_reference(oid)), true);
        for (int64_t offset = -512; offset <= 511; offset++) {
            uint64_t encoded = encode_address(_i, oid, offset);
            assert_equal(encoded, field_by_field(_i, oid, offset));
            assert_equal(is_object_address(encoded), true);
            assert_equal(decode_address(_i, encoded).oid, oid);
            assert_equal(decode_address(_i, encoded).offset, offset);
        }
    }
    ck_assert(!is_object_address(ADDRESS_LIMIT - 1));
}

START_TEST(lines_spread_over_the_sets)
{
    enum encoding encoding = _i % 2 ? ENCODING_ADD : ENCODING_XOR;
    uint64_t sets = UINT64_C(16) << _i / 2;
    bool of_one_object[1024] = {0}, of_many[1024] = {0};
    for (int64_t offset = -512; offset < 512; offset += LINE_BYTES) {
        bool *seen = &of_one_object[encode_address(encoding, 12345, offset) / LINE_BYTES % sets];
        assert_equal(*seen, false);
        *seen = true;
    }
    for (uint64_t oid = 4096; oid < 4096 + sets; oid++) {
        bool *seen = &of_many[encode_address(encoding, oid, -8) / LINE_BYTES % sets];
        assert_equal(*seen, false);
        *seen = true;
    }
}

static const char *const encodings[] = {"xor", "add", "concatenate"};

/* They are a quarter of the cache's lines. Concatenation leaves them a sixteenth of its sets. */
START_TEST(small_objects_conflict_only_under_concatenation)
{
    enum {
        OBJECTS = 32
    };
    rig_init(format("machine.address_encoding=%s machine.l1d.size=8KiB machine.l1d.ways=4 machine.l2.size=256KiB",
                    encodings[_i]));
    for (uint64_t oid = 0; oid < OBJECTS; oid++)
        store(0, OP3_STX, allocate(oid, 0, 1), 8, oid + 100);
    uint64_t hits = 0;
    for (uint64_t oid = 0; oid < OBJECTS; oid++) {
        assert_equal(load(0, OP3_LDX, oid_reference(oid), 8), oid + 100);
        hits += last_cycles(0) < PARAMETERS.l2.latency_cycles;
    }
    assert_equal(hits, _i == ENCODING_CONCATENATE ? 0 : OBJECTS);
    evict_from_all_caches();
    for (uint64_t oid = 0; oid < OBJECTS; oid++)
        assert_equal(dram_word(storage_of(oid) + 8), oid + 100);
}

/* Compiled guest code holds these numbers, and docs/instructions.md gives them. */
START_TEST(the_published_numbers_stand)
{
    const unsigned op3s[] = {OP3_LDR,     OP3_STR,  OP3_CASR, OP3_CAS_FIELD, OP3_RAW_LOAD, OP3_RAW_STORE,
                             OP3_RAW_CAS, OP3_LINE, OP3_GCU,  OP3_STRAND,    OP3_PROBE};
    const unsigned published[] = {0x0c, 0x1c, 0x28, 0x29, 0x2a, 0x2b, 0x2c, 0x2e, 0x2f, 0x31, 0x3f};
    ck_assert_mem_eq(op3s, published, sizeof published);
    assert_equal(LINE_DISCARD, 8);
    assert_equal(GCU_FLUSH, 8);
    assert_equal(GCU_RELOCATE, 10);
    assert_equal(PASS_LIST, 4);
    assert_equal(STRAND_NONE_STATE, 16);
    assert_equal(STRAND_TRAPS_OLD_LOADS, 32);
    assert_equal(GCU_LARGE_OVERFLOW, 14);
    assert_equal(STRAND_EVENT_WORD, 5);
    assert_equal(STRAND_REPLAY, 6);
    assert_equal(ASR_TRAP_NPC, 28);
    assert_equal(TRAP_MARKING_LOG_FULL, 6);
    assert_equal(PROBE_VIOLATION, 14);
    assert_equal(oid_reference(1), UINT64_C(0xa000000000000008));
    assert_equal(entry_make(1, 1, 1), 1 << 18 | 1 << 11 | 1 << 4);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, every_offset_makes_the_round_trip, 0, COUNT_OF(encodings));
    tcase_add_loop_test(tests, lines_spread_over_the_sets, 0, 14);
    tcase_add_loop_test(tests, small_objects_conflict_only_under_concatenation, 0, COUNT_OF(encodings));
    tcase_add_test(tests, the_published_numbers_stand);
}
