/* Each policy's order of victims, seen through an L2 of one set of four ways. */
#include <string.h>

#include "models/cache/l2.h"
#include "tests/models/rig.h"

enum {
    WAYS = 4,
    LETTERS = 26,
    DRAWS = 4000,
};

static struct caches *const caches = &rig.hardware.caches;

static uint64_t line_numbered(uint64_t number)
{
    return RIG_PLAIN + number * LINE_BYTES;
}

static void start(const char *settings)
{
    rig_init(format("machine.l2.size=256 machine.l2.ways=4 machine.l1d.size=64 machine.l1d.ways=1 %s", settings));
    uint64_t cycle = rig.cycle;
    for (unsigned way = 0; way < WAYS; way++)
        if (caches->l2_tags[way] != NO_LINE)
            caches_discard(caches, caches->l2_tags[way], &cycle);
}

static uint64_t request(uint64_t number)
{
    uint64_t cycle = rig.cycle;
    caches_device_request(caches, line_numbered(number), false, &cycle);
    return (uint64_t)l2_find(caches, line_numbered(number));
}

/* A small letter asks for that line, and a capital discards it. Returns the lines that requests evicted, in order. */
static char *victims_of(const char *steps)
{
    char *victims = format("%s", "");
    for (const char *step = steps; *step; step++) {
        uint64_t cycle = rig.cycle;
        uint64_t before[WAYS];
        memcpy(before, caches->l2_tags, sizeof before);
        if (*step < 'a') {
            caches_discard(caches, line_numbered((uint64_t)(*step - 'A')), &cycle);
            continue;
        }
        uint64_t way = request((uint64_t)(*step - 'a'));
        if (before[way] != NO_LINE && before[way] != caches->l2_tags[way])
            victims = format("%s%c", victims, (int)('a' + (before[way] - RIG_PLAIN) / LINE_BYTES));
    }
    return victims;
}

#define SRRIP "machine.l2.replacement=srrip"

static const struct {
    const char *settings, *steps, *victims;
} orders[] = {
    {"", "abcdefgh", "abcd"},
    {"", "abcdcaefgh", "bdca"},
    /* A scan of four lines pushes out the two that are in use; under SRRIP it replaces only itself. */
    {"", "abbacdefab", "bacd"},
    {SRRIP, "abbacdefab", "cd"},
    /* The two age once for every two victims, so they last for four with 2 bits, and for twelve with 3. */
    {SRRIP, "abbacdefghij", "cdefab"},
    {SRRIP " machine.l2.srrip_bits=3", "abbacdefghijklmnopqr", "cdefghijklmnab"},
    /* With 1 bit, a hit is worth no more than an insertion. */
    {SRRIP " machine.l2.srrip_bits=1", "abbacdefgh", "abcd"},
    /* Among equals it takes the first way, where LRU would take the oldest. */
    {SRRIP, "abcddcbaef", "ab"},
    /* No policy evicts while there is an empty way. */
    {"", "abcdCef", "a"},
    {SRRIP, "abcdcCef", "a"},
    {"machine.l2.replacement=random", "abcdCeBfAgDh", ""},
};

START_TEST(victims_come_in_the_policys_order)
{
    start(orders[_i].settings);
    ck_assert_str_eq(victims_of(orders[_i].steps), orders[_i].victims);
}

static char *random_victims(const char *settings)
{
    start(format("machine.l2.replacement=random %s", settings));
    return victims_of("abcdefghijklmnopqrstuvwxyz");
}

START_TEST(random_victims_follow_their_own_seed_alone)
{
    char *victims = random_victims("");
    ck_assert_uint_eq(strlen(victims), LETTERS - WAYS);
    ck_assert_str_eq(victims, random_victims("sim.jitter=true sim.seed=9"));
    ck_assert_str_ne(victims, random_victims("machine.l2.random_seed=2"));
}

/* Each count has a mean of 250 and a standard deviation under 18. Taking the ways in turn would leave most at 0. */
START_TEST(a_random_victim_is_independent_of_the_last)
{
    start("machine.l2.replacement=random");
    unsigned pairs[WAYS][WAYS] = {0};
    uint64_t last = 0;
    for (uint64_t number = 0; number < DRAWS; number++) {
        uint64_t way = request(number);
        pairs[last][way]++;
        last = way;
    }
    for (unsigned i = 0; i < WAYS * WAYS; i++)
        ck_assert_msg(pairs[i / WAYS][i % WAYS] > 180 && pairs[i / WAYS][i % WAYS] < 320, "pair %u", i);
}

static uint64_t choose_beyond_the_set(struct replacement *replacement, uint64_t *set)
{
    (void)set;
    return replacement->ways;
}

START_TEST(a_victim_outside_the_set_stops_the_run)
{
    start("");
    caches->l2_policy.choose_victim = choose_beyond_the_set;
    assert_stops(victims_of("abcde"), "a way that does not exist");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, victims_come_in_the_policys_order, 0, COUNT_OF(orders));
    tcase_add_test(tests, random_victims_follow_their_own_seed_alone);
    tcase_add_test(tests, a_random_victim_is_independent_of_the_last);
    tcase_add_test(tests, a_victim_outside_the_set_stops_the_run);
}
