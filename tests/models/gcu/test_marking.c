/* GC units marking, terminating and sweeping, driven as the errata's old-space cycle drives them. */
#include "tests/models/operations.h"

enum {
    OBJECTS = 240,
    FANOUT = 20,
};

struct poll {
    bool is_idle;
    uint64_t sent, received;
};

static void poll_unit(struct poll *poll, uint64_t unit)
{
    poll->is_idle &= !gcu_read(unit, GCU_BUSY);
    poll->sent += gcu_read(unit, GCU_SENT);
    poll->received += gcu_read(unit, GCU_RECEIVED);
}

static struct poll poll_units(void)
{
    struct poll poll = {.is_idle = true};
    for (uint64_t unit = 0; unit < PARAMETERS.gcu.count; unit++)
        poll_unit(&poll, unit);
    return poll;
}

static bool is_quiet(struct poll poll)
{
    return poll.is_idle && poll.sent == poll.received;
}

static bool agree_on_quiescence(struct poll first, struct poll second)
{
    return is_quiet(first) && is_quiet(second) && first.sent == second.sent;
}

static void await_quiescence(void)
{
    struct poll last = {0};
    for (struct poll next = poll_units(); !agree_on_quiescence(last, next); next = poll_units())
        last = next;
}

static struct node {
    unsigned edge_count, edges[SMALL_OBJECT_MAX_REFERENCES]; /* OBJECTS stands for a reference that is not an OID */
    bool is_reachable;
} graph[OBJECTS];

static void build_graph(void)
{
    for (unsigned i = 0; i < OBJECTS; i++) {
        graph[i].edge_count = (unsigned)(i % 60 == 0 ? 64 : random_below(4));
        allocate_at(i, storage_of(i) + random_below(8) * 8, graph[i].edge_count, 1);
    }
    for (unsigned i = 0; i < OBJECTS; i++) {
        store(0, OP3_STX, oid_reference(i), 8, oid_reference(random_below(OBJECTS)));
        for (unsigned slot = 0; slot < graph[i].edge_count; slot++) {
            unsigned target = graph[i].edges[slot] = (unsigned)earlier(OBJECTS, random_below(OBJECTS * 3 / 2));
            uint64_t datum = target < OBJECTS ? oid_reference(target) : random_below(2) * RIG_NEW_SPACE;
            store(0, OP3_RAW_STORE, oid_reference(i), slot_offset(slot), datum);
        }
    }
    evict_from_all_caches();
}

static unsigned reach(unsigned index)
{
    if (index == OBJECTS || graph[index].is_reachable)
        return 0;
    graph[index].is_reachable = true;
    unsigned count = 1;
    for (unsigned slot = 0; slot < graph[index].edge_count; slot++)
        count += reach(graph[index].edges[slot]);
    return count;
}

static void collect_from(const unsigned *roots, size_t root_count)
{
    run_pass(PASS_CLEAR);
    gcu_write(0, GCU_MARKING, 1);
    uint64_t expected = COUNTED(objects_marked);
    for (size_t i = 0; i < root_count; i++) {
        expected += reach(roots[i]);
        shade(oid_reference(roots[i]));
    }
    await_quiescence();
    assert_equal(COUNTED(objects_marked), expected);
    gcu_write(0, GCU_MARKING, 0);
    run_pass(PASS_SWEEP);

    uint64_t dead = 0;
    for (unsigned i = 0; i < OBJECTS; i++) {
        uint64_t black = ENTRY_VALID | ENTRY_MARKED | ENTRY_DONE;
        assert_equal(entry_of(oid_reference(i)) & black, graph[i].is_reachable ? black : 0);
        dead += !graph[i].is_reachable;
        graph[i].is_reachable = false;
    }
    ck_assert(dead > 0 && dead < OBJECTS);
    assert_equal(rig.objects_killed, dead);
    assert_equal(COUNTED(objects_swept), dead);
}

static const unsigned queue_sizes[] = {1, 2, 7, 1024};

static const char *const options[] = {
    "",
    "machine.network.topology=ring machine.gcu.mapping=hash machine.gcu.filter_entries=8",
    "machine.network.topology=mesh machine.network.buffer_entries=1 machine.gcu.mapping_block=16",
    "machine.address_encoding=add machine.gcu.table_cache_lines=3 machine.gcu.filter_entries=512",
    "machine.address_encoding=concatenate machine.gcu.mapping=hash machine.gcu.mapping_block=8",
};

START_TEST(exactly_the_reachable_survive_two_cycles)
{
    unsigned units = (unsigned)_i % 8 + 1, entries = queue_sizes[_i / 8];
    rig_init(format("machine.gcu.count=%u machine.gcu.queue_entries=%u machine.gcu.requests_in_flight=%d "
                    "machine.network.latency=%d sim.quantum=%d %s",
                    units, entries, _i % 3 + 1, _i % 5 ? 8 : 700, _i % 7 ? 200 : 1, options[_i % COUNT_OF(options)]));
    rig_seed((uint64_t)_i);
    build_graph();
    static const unsigned roots[] = {0, 60, 0, 7, 120, 239};
    collect_from(roots, COUNT_OF(roots));
    gcu_write(0, GCU_PHASE, 1);
    collect_from(roots + 1, 1);
    if (entries <= 2)
        ck_assert(COUNTED(queue_overflows) > 0 && COUNTED(rescans) > 0);
    if (entries == 1024)
        assert_equal(COUNTED(queue_overflows) + COUNTED(rescans), 0);
    assert_equal(COUNTED(network_messages) > 0, units > 1);
}

START_TEST(a_message_in_flight_unbalances_the_counts)
{
    rig_init("machine.gcu.count=2 machine.network.latency=5000");
    uint64_t object = allocate(ENTRIES_PER_LINE, 0, 0);
    gcu_write(0, GCU_MARKING, 1);
    shade(object);
    struct poll poll = poll_units();
    ck_assert(poll.is_idle);
    assert_equal(poll.sent, 1);
    assert_equal(poll.received, 0);
    await_quiescence();
    ck_assert(entry_of(object) & ENTRY_DONE);
}

/*
 * The root is on its way to unit 1 when unit 0 is polled. Then unit 0 sends two messages, unseen, of which one arrives
 * before unit 1 is polled, and balances the one that unit 1 has sent.
 */
START_TEST(one_poll_can_be_wrong_but_not_two)
{
    rig_init("machine.gcu.count=2 machine.network.latency=5000");
    uint64_t root = allocate(4, 1, 0), child = allocate(0, 1, 0), early = allocate(5, 0, 0), late = allocate(6, 0, 0);
    set_dram_word(storage_of(4), child);
    set_dram_word(storage_of(0), late);
    gcu_write(0, GCU_MARKING, 1);
    shade(root);
    struct poll first = {.is_idle = true};
    poll_unit(&first, 0);
    shade(early);
    rig.cycle += 25000;
    poll_unit(&first, 1);
    ck_assert(is_quiet(first));
    ck_assert(!(entry_of(late) & ENTRY_MARKED));

    ck_assert(!agree_on_quiescence(first, poll_units()));
    await_quiescence();
    ck_assert(entry_of(late) & ENTRY_DONE);
}

static uint64_t large_object(uint64_t index)
{
    return RIG_LARGE_SPACE + index * 3 * LARGE_UNIT_BYTES + 72;
}

static uint64_t large_mark(uint64_t index)
{
    return gcu_do(GCU_UNCACHED_LOAD, RIG_LARGE_MARKS + index * 3 * WORD_BYTES, 0, 0);
}

START_TEST(large_objects_are_marked_even_if_their_queue_is_full)
{
    uint64_t entries = _i ? FANOUT : 3;
    rig_init(format("machine.gcu.count=2 machine.gcu.queue_entries=%" PRIu64, entries));
    uint64_t parent = allocate(1, 2 * FANOUT, 0);
    for (uint64_t slot = 0; slot < 2 * FANOUT; slot++)
        set_dram_word(storage_of(1) + slot * 8, large_object(slot % FANOUT));
    gcu_write(0, GCU_MARKING, 1);
    shade(parent);
    shade(RIG_LARGE_SPACE - 8);
    shade(RIG_LARGE_SPACE + RIG_SPACE_BYTES);
    shade(0);
    rig_settle();
    assert_equal(poll_units().sent, 1 + 2 * FANOUT);
    for (uint64_t i = 0; i <= FANOUT; i++)
        assert_equal(large_mark(i), i < FANOUT ? ENTRY_MARKED : 0);

    bool was_queued[FANOUT] = {0};
    for (uint64_t unit = 0; unit < 2; unit++) {
        for (uint64_t i = 0; i < earlier(entries, FANOUT / 2); i++) {
            ck_assert(gcu_read(unit, GCU_BUSY));
            uint64_t reference = gcu_read(unit, GCU_NEXT_LARGE);
            uint64_t index = (reference - RIG_LARGE_SPACE) / LARGE_UNIT_BYTES / 3;
            ck_assert(index < FANOUT && reference == large_object(index) && !was_queued[index]);
            was_queued[index] = true;
        }
        assert_equal(gcu_read(unit, GCU_NEXT_LARGE), 0);
        assert_equal(gcu_read(unit, GCU_BUSY), entries < FANOUT);
        assert_equal(gcu_read(unit, GCU_LARGE_OVERFLOW), entries < FANOUT);
        assert_equal(gcu_read(unit, GCU_LARGE_OVERFLOW), false);
        assert_equal(gcu_read(unit, GCU_BUSY), false);
    }
}

START_TEST(a_sweep_waits_for_room_in_its_ring)
{
    enum {
        DEAD = 2 * DEAD_RING_RECORDS + 300
    };
    rig_init("machine.gcu.count=1");
    for (uint64_t oid = 0; oid < DEAD; oid++)
        allocate(oid, oid % 5, oid % 3);
    run_pass(PASS_SWEEP);
    uint64_t consumed = 0;
    for (unsigned round = 0; round < 3; round++) {
        uint64_t produced = gcu_read(0, GCU_DEAD_PRODUCED);
        assert_equal(produced, earlier(DEAD, consumed + DEAD_RING_RECORDS));
        assert_equal(gcu_read(0, GCU_BUSY), produced < DEAD);
        for (; consumed < produced; consumed++) {
            uint64_t record = RIG_DEAD_RINGS + consumed % DEAD_RING_RECORDS * DEAD_RECORD_BYTES;
            assert_equal(load(1, OP3_LDX, record, 0), oid_reference(consumed));
            assert_equal(load(1, OP3_LDX, record, 8),
                         entry_make(storage_of(consumed), consumed % 5, consumed % 3) | ENTRY_VALID);
        }
        gcu_write(0, GCU_DEAD_CONSUMED, consumed);
        rig_settle();
    }
    assert_equal(rig.objects_killed, DEAD);
}

START_TEST(a_killed_objects_lines_reach_nobody)
{
    rig_init("machine.gcu.count=2");
    uint64_t ring = RIG_DEAD_RINGS + DEAD_RING_RECORDS * DEAD_RECORD_BYTES;
    uint64_t object = allocate(5, 9, 9);
    for (int64_t offset = -72; offset <= 72; offset += 8)
        store(offset > 0, OP3_STX, object, offset, 1);
    assert_equal(load(0, OP3_LDX, ring, 0), 0);
    run_pass(PASS_SWEEP);
    assert_equal(load(0, OP3_LDX, ring, 0), object);
    assert_equal(gcu_read(0, GCU_DEAD_PRODUCED), 0);
    assert_equal(gcu_read(1, GCU_DEAD_PRODUCED), 1);
    allocate(5, 9, 9);
    for (int64_t offset = -72; offset <= 72; offset += 8)
        assert_equal(load(0, OP3_LDX, object, offset), 0);
}

START_TEST(shading_a_freed_object_is_a_violation)
{
    rig_init("");
    gcu_write(0, GCU_MARKING, 1);
    assert_stops((shade(oid_reference(3)), rig_settle()), "a freed object was sent for marking");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, exactly_the_reachable_survive_two_cycles, 0, 8 * COUNT_OF(queue_sizes));
    tcase_add_test(tests, a_message_in_flight_unbalances_the_counts);
    tcase_add_test(tests, one_poll_can_be_wrong_but_not_two);
    tcase_add_loop_test(tests, large_objects_are_marked_even_if_their_queue_is_full, 0, 2);
    tcase_add_test(tests, a_sweep_waits_for_room_in_its_ring);
    tcase_add_test(tests, a_killed_objects_lines_reach_nobody);
    tcase_add_test(tests, shading_a_freed_object_is_a_violation);
}
