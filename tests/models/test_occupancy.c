#include "models/occupancy.h"
#include "tests/models/rig.h"

static bool taken[1 << 22];

static uint64_t reserve_one_by_one(uint64_t cycle, uint64_t cycles)
{
    for (; cycles; cycle++) {
        cycles -= !taken[cycle];
        taken[cycle] = true;
    }
    return cycle;
}

START_TEST(requests_out_of_order_get_the_first_free_cycles)
{
    static const uint64_t longest[] = {1, 3, 64, 200};
    static const uint64_t farthest[] = {1, 200, 5000, 300000};
    uint64_t most_cycles = longest[_i % 4], most_ahead = farthest[_i / 4];
    struct scheduler scheduler = {0};
    struct occupancy occupancy;
    occupancy_init(&occupancy, &scheduler);
    rig_seed((uint64_t)_i);
    for (unsigned i = 0; i < 10000; i++) {
        /* Spells of overload, which build a backlog, alternate with slack. */
        scheduler.now += random_below(i / 100 % 2 ? 3 * most_cycles + 1 : most_cycles / 2 + 1);
        uint64_t cycle = scheduler.now + random_below(random_below(4) ? earlier(most_ahead, 100) : most_ahead);
        uint64_t cycles = 1 + random_below(most_cycles);
        assert_equal(occupancy_reserve(&occupancy, cycle, cycles), reserve_one_by_one(cycle, cycles));
    }
    occupancy_release(&occupancy);
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, requests_out_of_order_get_the_first_free_cycles, 0, 16);
}
