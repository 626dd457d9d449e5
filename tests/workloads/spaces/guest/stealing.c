/* The work pool, alone and with thieves. */
#include "tests/support/guest/scenario.h"
#include "workloads/spaces/work.h"

enum {
    ITEMS = 4000
};

static struct budget budget = {.limit_bytes = 1 << 20};
static struct work_pool pool;
static volatile uint64_t times_done[ITEMS + 1];

static void open_pool(uint64_t workers)
{
    chunks_init(&budget);
    work_pool_init(&pool, workers, workers);
}

static uint64_t next_item(void)
{
    uint64_t item = work_pop(&pool);
    return item ? item : work_steal(&pool);
}

static void expect_each_done(uint64_t times)
{
    for (uint64_t item = 1; item <= ITEMS; item++)
        EXPECT(times_done[item] == times);
    EXPECT(!work_remains(&pool) && budget.used_bytes == 0);
}

static void steal_one(ref *unused, uint64_t expected)
{
    (void)unused;
    EXPECT(!work_pop(&pool) && work_steal(&pool) == expected);
}

SCENARIO(the_owner_takes_the_newest_and_a_thief_the_oldest)
{
    open_pool(2);
    for (uint64_t item = 1; item <= 3; item++)
        work_push(&pool, item);
    thread_join(thread_start(steal_one, NULL, 1));
    EXPECT(work_pop(&pool) == 3 && work_remains(&pool));
    EXPECT(work_pop(&pool) == 2 && !work_remains(&pool) && !work_pop(&pool));
    thread_join(thread_start(steal_one, NULL, 0));
    return 0;
}

SCENARIO(a_full_deque_spills_and_loses_nothing)
{
    open_pool(1);
    for (uint64_t item = 1; item <= ITEMS; item++)
        work_push(&pool, item);
    EXPECT(budget.used_bytes > 0);
    while (work_remains(&pool))
        times_done[next_item()]++;
    expect_each_done(1);
    return 0;
}

/* Items form a tree with so many children each. With one, owner and thieves race for every deque's last item. */
static uint64_t drain(uint64_t children)
{
    uint64_t done = 0;
    for (uint64_t item; (item = next_item()) || work_await(&pool);) {
        if (!item)
            continue;
        word_add(&times_done[item], 1);
        done++;
        for (uint64_t child = (item - 1) * children + 2; child <= least(item * children + 1, ITEMS); child++)
            work_offer(&pool, child);
    }
    return done;
}

static uint64_t drain_trees(const struct workload *workload, const struct crew *everyone)
{
    static const uint64_t fan_outs[] = {1, 2, 1000};
    uint64_t done = 0;
    for (uint64_t round = 0; round < 3; round++) {
        if (everyone->rank == 0)
            work_push(&pool, 1);
        done += drain(fan_outs[round]);
        crew_meet(everyone);
        if (everyone->rank == 0) {
            expect_each_done(round + 1);
            work_reset(&pool);
        }
        crew_meet(everyone);
    }
    EXPECT(done > ITEMS / workload->threads / 4);
    return done;
}

SCENARIO(workers_share_the_items_and_do_each_once)
{
    open_pool(workload->threads);
    EXPECT(crew_run(workload, drain_trees) == UINT64_C(3) * ITEMS);
    return 0;
}
