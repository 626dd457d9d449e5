/* The root reader, the queues, the marker and the tracer; NMT faults; and the registers' guards. */
#include "tests/models/accelerator/device.h"
#include "tests/models/rig.h"

enum {
    OBJECTS = 1500,
    MAX_SLOTS = 12,
    ROOT_COUNT = 20,
};

static struct node {
    uint64_t object, slot_count;
    struct node *targets[MAX_SLOTS];
    bool is_reachable;
} nodes[OBJECTS];

static void reach(struct node *node)
{
    if (!node || node->is_reachable)
        return;
    node->is_reachable = true;
    for (uint64_t i = 0; i < node->slot_count; i++)
        reach(node->targets[i]);
}

/* It has cycles, shared objects, nulls and garbage. The first nodes are the roots. */
static void build_graph(void)
{
    rig_seed(1);
    uint64_t top = page_at(0);
    for (struct node *node = nodes; node < nodes + OBJECTS; node++) {
        *node = (struct node){.slot_count = random_below(MAX_SLOTS + 1)};
        node->object = place(&top, node->slot_count, random_below(16));
    }
    for (struct node *node = nodes; node < nodes + OBJECTS; node++) {
        for (uint64_t i = 0; i < node->slot_count; i++) {
            node->targets[i] = random_below(2) ? &nodes[random_below(OBJECTS)] : NULL;
            set_dram_word(slot_of(node->object, i), node->targets[i] ? node->targets[i]->object : 0);
        }
    }
    for (uint64_t i = 0; i < ROOT_COUNT; i++) {
        set_dram_word(ROOTS + i * WORD_BYTES, nodes[i].object);
        reach(&nodes[i]);
    }
}

/* Requires exactly what is reachable to be marked, healed and counted. Returns the cycles that it took. */
static uint64_t mark_graph(const char *settings)
{
    device_init(settings);
    build_graph();
    uint64_t cycles = mark_from_roots(ROOT_COUNT);
    uint64_t live_bytes[PAGES] = {0};
    uint64_t reachable = 0;
    for (const struct node *node = nodes; node < nodes + OBJECTS; node++) {
        assert_equal(is_marked(node->object), node->is_reachable);
        uint64_t colour = node->is_reachable ? NMT_BIT : 0;
        for (uint64_t i = 0; i < node->slot_count; i++)
            assert_equal(word_at(slot_of(node->object, i)), node->targets[i] ? node->targets[i]->object | colour : 0);
        if (node->is_reachable)
            live_bytes[(node->object - page_at(0)) / PAGE_BYTES] += header_object_bytes(word_at(node->object));
        reachable += node->is_reachable;
    }
    ck_assert(reachable > OBJECTS / 2 && reachable < OBJECTS);
    assert_equal(COUNTED(accelerator_objects_marked), reachable);
    for (uint64_t page = 0; page < PAGES; page++)
        assert_equal(word_at(RECORD_FIELD(page, live_bytes)), live_bytes[page]);
    return cycles;
}

START_TEST(a_full_mark_queue_spills_and_loses_nothing)
{
    mark_graph("machine.accelerator.mark_queue_entries=8192");
    assert_equal(COUNTED(accelerator_spills), 0);
    static const unsigned sizes[] = {1, 3, 8, 13, 64};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        mark_graph(format("machine.accelerator.mark_queue_entries=%u", sizes[i]));
        ck_assert_uint_gt(COUNTED(accelerator_spills), OBJECTS / 2);
        ck_assert_uint_gt(unit_read(ACCELERATOR_SPILL_PEAK), 0);
        ck_assert_uint_le(unit_read(ACCELERATOR_SPILL_PEAK), COUNTED(accelerator_spills) * WORD_BYTES);
    }
}
END_TEST

START_TEST(less_of_each_resource_makes_marking_slower)
{
    static const char *const keys[] = {"mark_queue_entries", "trace_queue_entries", "marker_requests",
                                       "tracer_requests", "tlb_entries"};
    uint64_t cycles = mark_graph("machine.tlb.page_size=64KiB");
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        ck_assert_msg(mark_graph(format("machine.tlb.page_size=64KiB machine.accelerator.%s=1", keys[i])) > cycles,
                      "%s made no difference", keys[i]);
}
END_TEST

enum {
    LONG_SLOTS = 2048
};

static uint64_t mark_long_object(const char *settings)
{
    device_init(settings);
    uint64_t top = page_at(0);
    uint64_t array = place(&top, LONG_SLOTS, 0);
    for (uint64_t i = 0; i < LONG_SLOTS; i++)
        set_dram_word(slot_of(array, i), place(&top, 0, 7));
    set_dram_word(ROOTS, array);
    uint64_t cycles = mark_from_roots(1);
    assert_equal(COUNTED(accelerator_objects_marked), LONG_SLOTS + 1);
    return cycles;
}

/* The long object keeps its entry in the trace queue until the tracer has finished with it. */
START_TEST(the_marker_runs_ahead_while_the_tracer_is_on_a_long_object)
{
    const char *slow_tracer = "machine.accelerator.tracer_requests=1";
    uint64_t decoupled_cycles = mark_long_object(slow_tracer);
    ck_assert_uint_gt(COUNTED(accelerator_marked_ahead), LONG_SLOTS * 9 / 10);
    uint64_t coupled_cycles = mark_long_object(format("%s machine.accelerator.trace_queue_entries=1", slow_tracer));
    assert_equal(COUNTED(accelerator_marked_ahead), 0);
    ck_assert_uint_lt(decoupled_cycles, coupled_cycles);
}
END_TEST

enum {
    LINKS = 50
};

/* With `has_decoys`, each node first names a leaf in the line of the next node's header. */
static uint64_t mark_list(const char *settings, bool has_decoys)
{
    device_init(settings);
    uint64_t slot = ROOTS + WORD_BYTES;
    for (uint64_t i = 0; i < LINKS; i++) {
        uint64_t top = page_at(0) + i * LINE_BYTES;
        uint64_t node = place(&top, 2, 0);
        set_dram_word(slot, node);
        set_dram_word(slot - WORD_BYTES, has_decoys ? place(&top, 0, 0) : 0);
        slot = slot_of(node, 0);
    }
    return mark_from_roots(2);
}

START_TEST(a_second_request_for_a_line_waits_for_the_first)
{
    uint64_t cycles = mark_list("", false);
    ck_assert_uint_ge(mark_list("", true), cycles);
}
END_TEST

START_TEST(a_reference_comes_no_sooner_for_having_been_spilled)
{
    uint64_t cycles = mark_list("", true);
    ck_assert_uint_gt(mark_list("machine.accelerator.mark_queue_entries=1", true), cycles);
    assert_equal(COUNTED(accelerator_spills), LINKS);
}
END_TEST

START_TEST(an_nmt_fault_heals_register_and_slot_and_tells_the_marker)
{
    device_init("");
    uint64_t top = page_at(0);
    uint64_t object = place(&top, 1, 0);
    uint64_t child = place(&top, 0, 0);
    set_dram_word(slot_of(object, 0), child);
    set_dram_word(ROOTS, object);
    unit_write(ACCELERATOR_MARKING, MARKING_HELD);

    assert_equal(barrier(object, ROOTS, NMT_BIT), object | NMT_BIT);
    assert_equal(barrier(word_at(ROOTS), ROOTS, NMT_BIT), object | NMT_BIT);
    assert_equal(COUNTED(nmt_faults), 1);
    assert_equal(unit_read(ACCELERATOR_REPORTS), 1);
    rig_settle();
    ck_assert(!is_marked(object));
    mark_from_roots(0);
    ck_assert(is_marked(object) && is_marked(child));
}
END_TEST

START_TEST(a_slot_is_left_alone_if_it_has_changed_or_the_strand_has_not_flipped)
{
    device_init("");
    uint64_t object = page_at(0) | NMT_BIT;
    set_dram_word(ROOTS, object);
    assert_equal(barrier(page_at(1), ROOTS, NMT_BIT), page_at(1) | NMT_BIT);
    assert_equal(word_at(ROOTS), object);
    assert_equal(barrier(object, ROOTS, 0), page_at(0));
    assert_equal(word_at(ROOTS), object);
}
END_TEST

START_TEST(commands_and_faults_take_the_command_latency)
{
    uint64_t command_cycles[2], fault_cycles[2];
    for (unsigned i = 0; i < 2; i++) {
        device_init(format("machine.accelerator.command_latency=%u", 10 + 100 * i));
        command_cycles[i] = last_cycles(0);
        barrier(page_at(0), 0, NMT_BIT);
        fault_cycles[i] = last_cycles(0);
    }
    assert_equal(command_cycles[1] - command_cycles[0], 100);
    assert_equal(fault_cycles[1] - fault_cycles[0], 100);
}
END_TEST

static const struct {
    struct {
        uint64_t name, value;
    } writes[3]; /* the last is at fault */
    unsigned count;
    const char *reason;
} misuses[] = {
    {{{ACCELERATOR_REGISTERS, 0}}, 1, "no such register"},
    {{{ACCELERATOR_BUSY, 0}}, 1, "read only"},
    {{{ACCELERATOR_NEXT_PAGE, 0}}, 1, "read only"},
    {{{ACCELERATOR_PAGE_SHIFT, 12}}, 1, "from 8 KiB"},
    {{{ACCELERATOR_SPILL_BASE, SPILLS + WORD_BYTES}}, 1, "start of a line"},
    {{{ACCELERATOR_COLOUR, 1}}, 1, "NMT bit or 0"},
    {{{ACCELERATOR_MARK, 0}}, 1, "from 1 to 127"},
    {{{ACCELERATOR_MARK, LAST_MARK + 1}}, 1, "from 1 to 127"},
    {{{ACCELERATOR_MARKING, MARKING_ON + 1}}, 1, "no such state"},
    {{{ACCELERATOR_RELOCATION, RELOCATION_MOVING}}, 1, "only start the planning"},
    {{{ACCELERATOR_HEAP_BASE, RIG_PLAIN + LINE_BYTES}, {ACCELERATOR_MARKING, MARKING_ON}}, 2, "start of a page"},
    {{{ACCELERATOR_MARKING, MARKING_ON}, {ACCELERATOR_MARK, 1}}, 2, "it is marking"},
    {{{ACCELERATOR_MARKING, MARKING_ON}, {ACCELERATOR_RELOCATION, RELOCATION_PLANNING}}, 2, "it is marking"},
    {{{ACCELERATOR_RELOCATION, RELOCATION_PLANNING}, {ACCELERATOR_TABLES, TABLES}}, 2, "it is relocating"},
    {{{ACCELERATOR_ROOT_COUNT, 1}, {ACCELERATOR_ROOTS, ROOTS}}, 2, "roots left"},
    {{{ACCELERATOR_ROOT_COUNT, 1}, {ACCELERATOR_MARKING, MARKING_OFF}}, 2, "marking left"},
    {{{ACCELERATOR_ROOTS, ROOTS + 1}, {ACCELERATOR_ROOT_COUNT, 1}, {ACCELERATOR_MARKING, MARKING_ON}},
     3,
     "bad address"},
};

START_TEST(bad_use_of_a_register_is_a_fault)
{
    for (size_t i = 0; i < COUNT_OF(misuses); i++) {
        device_init("");
        for (unsigned j = 0; j < misuses[i].count; j++) {
            rig.expects_failure = j + 1 == misuses[i].count;
            unit_write(misuses[i].writes[j].name, misuses[i].writes[j].value);
        }
        assert_stops(rig_settle(), misuses[i].reason);
    }
    rig_init("");
    assert_stops(unit_read(ACCELERATOR_REGISTERS), "no register");
    rig_init("");
    assert_stops(unit_write(ACCELERATOR_MARKING, MARKING_ON), "must be set first");
}
END_TEST

START_TEST(a_root_that_names_no_object_stops_the_machine)
{
    device_init("");
    set_dram_word(ROOTS, page_at(0));
    unit_write(ACCELERATOR_ROOTS, ROOTS);
    unit_write(ACCELERATOR_ROOT_COUNT, 1);
    assert_stops(unit_write(ACCELERATOR_MARKING, MARKING_ON); rig_settle(), "no header");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_full_mark_queue_spills_and_loses_nothing);
    tcase_add_test(tests, less_of_each_resource_makes_marking_slower);
    tcase_add_test(tests, the_marker_runs_ahead_while_the_tracer_is_on_a_long_object);
    tcase_add_test(tests, a_second_request_for_a_line_waits_for_the_first);
    tcase_add_test(tests, a_reference_comes_no_sooner_for_having_been_spilled);
    tcase_add_test(tests, an_nmt_fault_heals_register_and_slot_and_tells_the_marker);
    tcase_add_test(tests, a_slot_is_left_alone_if_it_has_changed_or_the_strand_has_not_flipped);
    tcase_add_test(tests, commands_and_faults_take_the_command_latency);
    tcase_add_test(tests, bad_use_of_a_register_is_a_fault);
    tcase_add_test(tests, a_root_that_names_no_object_stops_the_machine);
}
