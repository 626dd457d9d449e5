/* Lines and translations on their way: who waits for them, and how many there can be. */
#include "models/cache/walk.h"
#include "tests/models/cache/requests.h"

/* DRAM's other times are small beside this one, and no bound below depends on them. */
#define SLOW_DRAM \
    "machine.cores=8 machine.tlb.miss_latency=0 machine.l2.peer_latency=0 machine.dram.controller_latency=5000 "

enum {
    DRAM = 5000
};

static uint64_t second_request(unsigned kind, uint64_t line, uint64_t cycle)
{
    if (kind == 0)
        return read_at(1, line, cycle);
    if (kind == 1)
        return request_at(1, line, TO_WRITE, cycle);
    if (kind == 2)
        caches_fetch(CACHES, 1, line, &cycle);
    else
        caches_device_request(CACHES, line, false, &cycle);
    return cycle;
}

START_TEST(a_second_request_waits_for_the_first_ones_fetch)
{
    bool lines_arrive = _i < 4;
    rig_init(lines_arrive ? SLOW_DRAM : SLOW_DRAM "machine.lines_arrive=false");
    uint64_t start = idle_cycle(), reads = COUNTED(dram_reads), misses = COUNTED(l2_misses),
             merged = COUNTED(l2_merged_misses);
    uint64_t arrival = read_at(0, RIG_PLAIN, start);
    assert_equal(second_request((unsigned)_i % 4, RIG_PLAIN, start + 100),
                 lines_arrive ? arrival : start + 100 + PARAMETERS.l2.latency_cycles);
    assert_equal(COUNTED(dram_reads) - reads, 1);
    assert_equal(COUNTED(l2_misses) - misses, 1);
    assert_equal(COUNTED(l2_merged_misses) - merged, lines_arrive);
}

START_TEST(a_line_is_late_until_the_cycle_of_its_arrival)
{
    rig_init(SLOW_DRAM "machine.l2.bank_busy=1");
    uint64_t merged = COUNTED(l2_merged_misses);
    uint64_t arrival = read_at(0, RIG_PLAIN, idle_cycle());
    assert_equal(read_at(1, RIG_PLAIN, arrival - PARAMETERS.l2.latency_cycles), arrival);
    assert_equal(COUNTED(l2_merged_misses) - merged, 0);
    assert_equal(read_at(2, RIG_PLAIN, arrival - PARAMETERS.l2.latency_cycles - 1), arrival);
    assert_equal(COUNTED(l2_merged_misses) - merged, 1);
}

START_TEST(a_core_that_is_behind_waits_for_one_fetch_and_only_once)
{
    rig_init(SLOW_DRAM);
    uint64_t behind = idle_cycle(), ahead = behind + 4 * DRAM;
    uint64_t fetch_cycles = read_at(0, RIG_PLAIN, ahead) - ahead;
    uint64_t arrival = read_at(1, RIG_PLAIN, behind);
    assert_equal(arrival - behind, fetch_cycles);
    assert_equal(request_at(1, RIG_PLAIN, TO_WRITE, arrival) - arrival, PARAMETERS.l2.latency_cycles);
    assert_caches_are_sound();
}

START_TEST(misses_beyond_the_buffers_wait_for_one)
{
    uint64_t buffers = (uint64_t)_i;
    rig_init(format(SLOW_DRAM "machine.l2.miss_buffers=%d", _i));
    uint64_t start = idle_cycle(), waits = COUNTED(l2_buffer_waits);
    for (unsigned core = 0; core < 6; core++)
        assert_equal((read_at(core, plain_line(core), start) - start) / DRAM, 1 + (buffers ? core / buffers : 0));
    assert_equal(COUNTED(l2_buffer_waits) - waits, buffers ? 6 - buffers : 0);

    /* Neither a block-init nor a request that is earlier than all those needs to wait. */
    assert_equal((request_at(6, plain_line(6), TO_OVERWRITE, start + 10) - start) / DRAM, 0);
    assert_equal((read_at(7, plain_line(7), start - 2 * DRAM) - (start - 2 * DRAM)) / DRAM, 1);
}

/* Against a plain table of cycles, with the present moving on and requests up to 300 cycles beyond it. */
START_TEST(servers_give_the_first_free_cycle_and_lose_no_work)
{
    enum {
        COUNT = 3,
        CYCLES = 1 << 16
    };
    static bool is_taken[COUNT][CYCLES];
    memset(is_taken, 0, sizeof is_taken);
    struct scheduler scheduler = {0};
    struct servers servers;
    servers_init(&servers, COUNT, &scheduler);
    rig_seed((uint64_t)_i + 1);
    unsigned waits = 0;
    for (unsigned request = 0; request < 1000; request++) {
        scheduler.now += random_below(30 + 20 * (uint64_t)_i);
        uint64_t asked = scheduler.now + random_below(300), start = asked, expected = asked;
        while (is_taken[0][expected] && is_taken[1][expected] && is_taken[2][expected])
            expected++;
        struct server *server = servers_find(&servers, &start);
        bool *cycles = is_taken[server - servers.all];
        assert_equal(start, expected);
        assert_equal(cycles[start], false);
        waits += start > asked;
        uint64_t length = 1 + random_below(100);
        server_hold(server, start, start + length);
        for (uint64_t cycle = start; length; cycles[cycle++] = true)
            length -= !cycles[cycle];
    }
    ck_assert_uint_gt(waits, 0);
    servers_release(&servers);
}

START_TEST(misses_are_counted_by_what_asked)
{
    rig_init("machine.tlb.walkers=1");
    struct counters before = processors_counters(&rig.hardware.processors);
    read_at(0, plain_line(0), idle_cycle());
    request_at(0, plain_line(1), TO_OVERWRITE, idle_cycle());
    request_at(0, plain_line(2), TO_OVERWRITE, idle_cycle());
    read_at(1, plain_line(0), idle_cycle());
    assert_equal(COUNTED(l2_accesses) - before.l2_accesses, 4);
    assert_equal(COUNTED(l2_misses) - before.l2_misses, 3);
    assert_equal(COUNTED(l2_demand_accesses) - before.l2_demand_accesses, 2);
    assert_equal(COUNTED(l2_demand_misses) - before.l2_demand_misses, 1);
    assert_equal(COUNTED(l2_block_init_misses) - before.l2_block_init_misses, 2);
    assert_equal(COUNTED(walk_reads) - before.walk_reads, 4);
    assert_equal(COUNTED(walk_misses) - before.walk_misses, 1); /* the code's walk has read the top level */
    assert_equal(COUNTED(dram_reads) - before.dram_reads, 2);
}

static uint64_t translate_at(unsigned core, uint64_t address, uint64_t cycle)
{
    caches_translate(CACHES, core, address, &cycle);
    return cycle;
}

static const struct {
    const char *size;
    uint64_t levels;
} pages[] = {{"4KiB", 4}, {"8KiB", 4}, {"64KiB", 3}, {"4MiB", 2}, {"1GiB", 1}};

START_TEST(a_walk_reads_a_line_a_level_and_takes_at_least_the_miss_latency)
{
    rig_init(format("machine.tlb.walkers=1 machine.tlb.miss_latency=50 machine.l2.latency=20 machine.l2.ways=8 "
                    "machine.tlb.page_size=%s",
                    pages[_i].size));
    translate_at(0, RIG_PLAIN, idle_cycle());
    uint64_t start = idle_cycle(), reads = COUNTED(walk_reads), fetched = COUNTED(dram_reads);
    assert_equal(translate_at(0, RIG_PLAIN + PARAMETERS.tlb.page_bytes, start) - start,
                 later(50, pages[_i].levels * 20));
    assert_equal(COUNTED(walk_reads) - reads, pages[_i].levels);
    assert_equal(COUNTED(dram_reads) - fetched, 0);
    translate_at(0, RIG_PLAIN + LINE_WORDS * PARAMETERS.tlb.page_bytes, idle_cycle());
    assert_equal(COUNTED(dram_reads) - fetched, 1);
    assert_caches_are_sound();
}

START_TEST(misses_beyond_a_cores_walkers_wait_for_one)
{
    uint64_t walkers = (uint64_t)_i, latency = 3000;
    rig_init(format("machine.tlb.walkers=%d machine.tlb.miss_latency=3000", _i));
    uint64_t start = idle_cycle();
    for (uint64_t page = 0; page < 5; page++)
        assert_equal(translate_at(0, RIG_PLAIN + page * PARAMETERS.tlb.page_bytes, start) - start,
                     (1 + (walkers ? page / walkers : 0)) * latency);
    assert_equal(translate_at(1, RIG_PLAIN, start) - start, latency);
    /* Another strand of the core wants a page that is being walked. */
    assert_equal(translate_at(0, RIG_PLAIN + LINE_BYTES, start + 10) - start, walkers ? latency : 10);
}

START_TEST(guest_code_cannot_reach_the_page_table)
{
    rig_init("machine.tlb.walkers=1");
    uint64_t line = 0, value;
    for (uint64_t index = 0; index < PARAMETERS.l2.size_bytes / LINE_BYTES; index++)
        if (is_page_table_address(CACHES->l2_tags[index]))
            line = CACHES->l2_tags[index];
    ck_assert(line && !caches_peek_word(CACHES, line, &value));
    assert_stops(load(0, OP3_LDX, line, 0), "unmapped");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_second_request_waits_for_the_first_ones_fetch, 0, 8);
    tcase_add_test(tests, a_line_is_late_until_the_cycle_of_its_arrival);
    tcase_add_test(tests, a_core_that_is_behind_waits_for_one_fetch_and_only_once);
    tcase_add_loop_test(tests, misses_beyond_the_buffers_wait_for_one, 0, 4);
    tcase_add_loop_test(tests, servers_give_the_first_free_cycle_and_lose_no_work, 0, 3);
    tcase_add_test(tests, misses_are_counted_by_what_asked);
    tcase_add_loop_test(tests, a_walk_reads_a_line_a_level_and_takes_at_least_the_miss_latency, 0, COUNT_OF(pages));
    tcase_add_loop_test(tests, misses_beyond_a_cores_walkers_wait_for_one, 0, 3);
    tcase_add_test(tests, guest_code_cannot_reach_the_page_table);
}
