#include <stdlib.h>

#include "tests/models/rig.h"

enum {
    NODES = 4,
    LATENCY = 9,
    BUFFER_ENTRIES = 5,
    MESSAGES = 100,
};

static struct network network;
static uint64_t arrivals[MESSAGES]; /* by payload, in cycles from the start */
static unsigned receivers[MESSAGES];
static uint64_t start, message_cycles;

static void receive(void *owner, unsigned node, uint64_t payload, uint64_t cycle)
{
    (void)owner;
    assert_equal(arrivals[payload], 0);
    arrivals[payload] = cycle - start;
    receivers[payload] = node;
}

static void make_network(int index)
{
    static const unsigned widths[] = {8, 4, 3, 1}, cycles[] = {1, 2, 3, 8};
    rig_init(format("machine.gcu.count=%d machine.network.latency=%d machine.network.width=%u "
                    "machine.network.buffer_entries=%d",
                    NODES, LATENCY, widths[index], BUFFER_ENTRIES));
    network_init(&network, &rig.hardware.context, receive, NULL);
    message_cycles = cycles[index];
    start = rig.cycle;
}

/* A message crosses two links. */
static uint64_t arrival_behind(uint64_t messages)
{
    return 2 * (message_cycles + LATENCY) + messages * message_cycles;
}

START_TEST(a_sender_is_limited_by_its_link_and_held_by_its_buffer)
{
    make_network(_i);
    for (uint64_t i = 0; i < MESSAGES; i++) {
        uint64_t resumed = network_send(&network, 0, 1 + i % 3, i, start) - start;
        assert_equal(resumed, i > BUFFER_ENTRIES ? (i - BUFFER_ENTRIES) * message_cycles : 0);
    }
    rig_settle();
    uint64_t transit_cycles = 0;
    for (uint64_t i = 0; i < MESSAGES; i++) {
        assert_equal(receivers[i], 1 + i % 3);
        assert_equal(arrivals[i], arrival_behind(i));
        transit_cycles += arrivals[i];
    }
    assert_equal(COUNTED(network_messages), MESSAGES);
    assert_equal(COUNTED(network_transit_cycles), transit_cycles);
}

START_TEST(a_receiver_is_limited_by_its_link)
{
    make_network(_i);
    for (uint64_t i = 0; i < MESSAGES; i++)
        network_send(&network, 1 + i % 3, 0, i, start);
    rig_settle();
    uint64_t last = 0;
    for (uint64_t i = 0; i < MESSAGES; i++)
        last = later(last, arrivals[i]);
    assert_equal(last, arrival_behind(MESSAGES - 1));
}

START_TEST(separate_pairs_do_not_meet)
{
    make_network(_i);
    for (uint64_t i = 0; i < MESSAGES; i++)
        network_send(&network, i % NODES, (i + 1) % NODES, i, start);
    rig_settle();
    for (uint64_t i = 0; i < MESSAGES; i++)
        assert_equal(arrivals[i], arrival_behind(i / NODES));
}

START_TEST(a_message_does_not_wait_for_one_sent_in_its_future)
{
    make_network(_i);
    for (uint64_t i = MESSAGES; i-- > 0;)
        network_send(&network, 0, 1, i, start + 50 * i);
    rig_settle();
    for (uint64_t i = 0; i < MESSAGES; i++)
        assert_equal(arrivals[i], 50 * i + arrival_behind(0));
}

static void make_shape(const char *topology, unsigned nodes, unsigned width, unsigned buffer_entries)
{
    rig_init(format("machine.network.topology=%s machine.gcu.count=%u machine.network.latency=%d "
                    "machine.network.width=%u machine.network.buffer_entries=%u",
                    topology, nodes, LATENCY, width, buffer_entries));
    network_init(&network, &rig.hardware.context, receive, NULL);
    message_cycles = 8 / width;
    start = rig.cycle;
}

static const struct shape {
    const char *topology;
    int nodes, columns;
} shapes[] = {
    {"ring", 2, 0}, {"ring", 5, 0}, {"ring", 8, 0}, {"mesh", 2, 2}, {"mesh", 3, 2}, {"mesh", 7, 3}, {"mesh", 9, 3},
};

static uint64_t distance(const struct shape *shape, int from, int to)
{
    if (!shape->columns)
        return earlier(abs(from - to), shape->nodes - abs(from - to));
    return abs(from % shape->columns - to % shape->columns) + abs(from / shape->columns - to / shape->columns);
}

START_TEST(a_lone_message_pays_for_each_hop_of_a_shortest_route)
{
    const struct shape *shape = &shapes[_i / 2];
    make_shape(shape->topology, shape->nodes, _i % 2 ? 8 : 2, BUFFER_ENTRIES);
    uint64_t hops = 0;
    for (int pair = 0; pair < shape->nodes * shape->nodes; pair++) {
        int from = pair / shape->nodes, to = pair % shape->nodes;
        if (from == to)
            continue;
        start = rig.cycle;
        network_send(&network, from, to, pair, start);
        rig_settle();
        assert_equal(receivers[pair], to);
        assert_equal(arrivals[pair], distance(shape, from, to) * (message_cycles + LATENCY));
        hops += distance(shape, from, to);
    }
    assert_equal(COUNTED(network_hops), hops);
    assert_equal(COUNTED(network_blocked_cycles), 0);
}

/* Two streams on nine nodes, whose routes share a link or do not. */
static const struct {
    const char *topology;
    unsigned from[2], to[2];
    bool share;
} streams[] = {
    {"crossbar", {0, 1}, {2, 3}, false}, {"ring", {0, 1}, {2, 3}, true},  {"ring", {0, 2}, {2, 0}, false},
    {"mesh", {0, 1}, {4, 7}, true},      {"mesh", {0, 3}, {4, 5}, false}, /* along the row first */
};

START_TEST(streams_that_share_a_link_get_half_of_it_each)
{
    make_shape(streams[_i].topology, 9, 1, MESSAGES);
    for (uint64_t i = 0; i < MESSAGES; i++)
        network_send(&network, streams[_i].from[i % 2], streams[_i].to[i % 2], i, start);
    rig_settle();
    uint64_t last = later(arrivals[MESSAGES - 1], arrivals[MESSAGES - 2]);
    if (streams[_i].share)
        ck_assert_uint_ge(last, MESSAGES * message_cycles);
    else
        assert_equal(last, arrival_behind(MESSAGES / 2 - 1));
}

/* Unit 1 fills its link to unit 2, and unit 0's message for 2 has to wait for it at router 1. */
START_TEST(a_full_buffer_holds_up_the_link_before_it)
{
    enum {
        BURST = 40,
        LATER = 50,
    };
    uint64_t entries = _i ? BURST : 2;
    make_shape("ring", 8, 1, entries);
    for (uint64_t i = 0; i < BURST; i++)
        network_send(&network, 1, 2, i, start);
    network_send(&network, 0, 2, BURST, start);
    /* Running a strand lets the network run that far, and no further. */
    rig.cycle += LATER;
    LOAD_PROGRAM(NOP);
    rig_run(0);
    uint64_t sent = rig.cycle - start;
    ck_assert_uint_lt(sent, (BURST - 2) * message_cycles);
    network_send(&network, 0, 1, BURST + 1, rig.cycle);
    rig_settle();
    uint64_t left = _i ? sent : (BURST - entries) * message_cycles;
    assert_equal(arrivals[BURST + 1], left + message_cycles + LATENCY);
    assert_equal(COUNTED(network_blocked_cycles) > 0, !_i);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_sender_is_limited_by_its_link_and_held_by_its_buffer, 0, 4);
    tcase_add_loop_test(tests, a_receiver_is_limited_by_its_link, 0, 4);
    tcase_add_loop_test(tests, separate_pairs_do_not_meet, 0, 4);
    tcase_add_loop_test(tests, a_message_does_not_wait_for_one_sent_in_its_future, 0, 4);
    tcase_add_loop_test(tests, a_lone_message_pays_for_each_hop_of_a_shortest_route, 0, 2 * COUNT_OF(shapes));
    tcase_add_loop_test(tests, streams_that_share_a_link_get_half_of_it_each, 0, COUNT_OF(streams));
    tcase_add_loop_test(tests, a_full_buffer_holds_up_the_link_before_it, 0, 2);
}
