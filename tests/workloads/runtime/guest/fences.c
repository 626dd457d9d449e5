/* Each scenario runs one race many times, with the two sides ever differently aligned. */
#include "tests/support/guest/scenario.h"
#include "workloads/spaces/work.h"

enum {
    ROUNDS = 200,
    LONGEST_DELAY_CYCLES = 400,
    SLOW_STORES = 4,
    ROUND_ITEMS = 2,
};

static void compute_for(uint64_t cycles)
{
    for (uint64_t end = clock_cycles() + cycles; clock_cycles() < end;)
        continue;
}

static void compute_a_while(uint64_t *random)
{
    compute_for(draw(random, LONGEST_DELAY_CYCLES));
}

static volatile uint64_t cold_lines[ROUNDS][SLOW_STORES][LINE_WORDS];

/* These miss, and so keep the stores behind them in the buffer. */
static void store_slowly(uint64_t round)
{
    for (unsigned i = 0; i < SLOW_STORES; i++)
        cold_lines[round][i][0] = 1;
}

static volatile uint64_t handshakes_done OWN_LINE;

/* It does not go to sleep at once, which would empty the buffer. */
static void block_behind_slow_stores(uint64_t round)
{
    store_slowly(round);
    thread_block();
    compute_for(LONGEST_DELAY_CYCLES);
    while (handshakes_done == round)
        word_wait(&handshakes_done, round, 0);
    thread_unblock();
}

static uint64_t block_or_shake_hands(const struct workload *workload, const struct crew *pair)
{
    (void)workload;
    uint64_t random = scramble(pair->rank);
    for (uint64_t round = 0; round < ROUNDS; round++) {
        crew_meet(pair);
        compute_a_while(&random);
        if (pair->rank == 0) {
            handshake(NULL);
            word_signal(&handshakes_done);
        } else {
            block_behind_slow_stores(round);
        }
    }
    return 0;
}

SCENARIO(a_handshake_meets_a_thread_that_is_blocking)
{
    return crew_run(workload, block_or_shake_hands);
}

static struct work_pool pool;

/* Items are added up in a register, since an atomic would be a fence. */
static uint64_t pop_or_steal(const struct workload *workload, const struct crew *everyone)
{
    (void)workload;
    uint64_t random = scramble(everyone->rank);
    for (uint64_t round = 0; round < ROUNDS; round++) {
        for (uint64_t item = 1; everyone->rank == 0 && item <= ROUND_ITEMS; item++)
            work_push(&pool, item);
        crew_meet(everyone);
        compute_a_while(&random);
        if (everyone->rank == 0)
            store_slowly(round);
        uint64_t sum = 0;
        for (uint64_t item; (item = everyone->rank == 0 ? work_pop(&pool) : work_steal(&pool));) {
            sum += item;
            compute_a_while(&random);
        }
        insist(crew_total(everyone, sum) == ROUND_ITEMS * (ROUND_ITEMS + 1) / 2, "an item was not taken exactly once");
    }
    return 0;
}

SCENARIO(an_owner_pops_while_thieves_steal)
{
    work_pool_init(&pool, workload->threads, workload->threads);
    return crew_run(workload, pop_or_steal);
}

static uint64_t announce_and_look(const struct workload *workload, const struct crew *pair)
{
    uint64_t random = scramble(pair->rank);
    ref *flags = root_push(allocate(0, 2 * LINE_BYTES));
    crew_broadcast(pair, flags);
    for (uint64_t round = 1; round <= ROUNDS; round++) {
        compute_a_while(&random);
        store_word(*flags, pair->rank * LINE_WORDS, round);
        if (scenario_argument(workload))
            store_load_fence();
        bool sees_other = load_word(*flags, !pair->rank * LINE_WORDS) == round;
        insist(crew_total(pair, sees_other) > 0, "neither thread saw the other's store");
    }
    root_pop(1);
    return 0;
}

/* The argument says whether they fence. */
SCENARIO(two_mutators_store_and_then_load)
{
    return crew_run(workload, announce_and_look);
}
