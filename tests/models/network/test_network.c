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

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_sender_is_limited_by_its_link_and_held_by_its_buffer, 0, 4);
    tcase_add_loop_test(tests, a_receiver_is_limited_by_its_link, 0, 4);
    tcase_add_loop_test(tests, separate_pairs_do_not_meet, 0, 4);
    tcase_add_loop_test(tests, a_message_does_not_wait_for_one_sent_in_its_future, 0, 4);
}
