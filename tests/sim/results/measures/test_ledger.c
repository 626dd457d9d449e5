/* Schedules small enough to work out by hand. test_ledger_oracle.c has the random ones. */
#include "sim/results/measures/ledger.h"
#include "tests/support/test.h"

static struct ledger *ledger_of_mutators(unsigned strands)
{
    struct ledger *ledger = ledger_create(strands);
    for (unsigned strand = 0; strand < strands; strand++) {
        ledger_set_mutator(ledger, strand, 0, true);
        ledger_set_activity(ledger, strand, 0, ACTIVITY_MUTATOR);
    }
    return ledger;
}

static void trap(struct ledger *ledger, unsigned strand, uint64_t start, uint64_t end)
{
    ledger_set_activity(ledger, strand, start, ACTIVITY_TRAP);
    ledger_set_activity(ledger, strand, end, ACTIVITY_MUTATOR);
}

static uint64_t most_paused(const struct ledger *ledger, uint64_t window_cycles)
{
    unsigned size = 0;
    while (size + 1 < MMU_WINDOW_SIZES && mmu_window_cycles[size] < window_cycles)
        size++;
    ck_assert_uint_eq(mmu_window_cycles[size], window_cycles);
    return ledger_totals(ledger)->most_paused_cycles[size];
}

START_TEST(silent_strands_are_idle)
{
    struct ledger *ledger = ledger_create(4096);
    ck_assert_uint_eq(ledger_end_region(ledger, 1000), 1000);
    ck_assert_uint_eq(ledger_totals(ledger)->activity_cycles[ACTIVITY_IDLE], 4096000);
    ck_assert_uint_eq(ledger_totals(ledger)->threads, 0);
}
END_TEST

START_TEST(an_unbroken_run_is_one_pause_of_the_kind_that_took_longest)
{
    struct ledger *ledger = ledger_of_mutators(1);
    trap(ledger, 0, 100, 110);
    ledger_set_activity(ledger, 0, 110, ACTIVITY_HANDSHAKE);
    trap(ledger, 0, 150, 160);
    trap(ledger, 0, 161, 165);
    ledger_end_region(ledger, 200);

    const struct ledger_totals *totals = ledger_totals(ledger);
    ck_assert_uint_eq(totals->pauses.count, 2);
    ck_assert_uint_eq(totals->pauses_by_kind[ACTIVITY_HANDSHAKE].total, 60);
    ck_assert_uint_eq(totals->pauses_by_kind[ACTIVITY_TRAP].total, 4);
    ck_assert_uint_eq(totals->activity_cycles[ACTIVITY_TRAP], 24);
}
END_TEST

START_TEST(a_collector_thread_has_no_pauses)
{
    struct ledger *ledger = ledger_create(1);
    trap(ledger, 0, 100, 200);
    ledger_end_region(ledger, 300);
    ck_assert_uint_eq(ledger_totals(ledger)->activity_cycles[ACTIVITY_TRAP], 100);
    ck_assert_uint_eq(ledger_totals(ledger)->pauses.count, 0);
}
END_TEST

START_TEST(the_region_has_its_edges_at_the_strand_furthest_ahead)
{
    struct ledger *ledger = ledger_of_mutators(2);
    trap(ledger, 0, 90, 150);
    ledger_begin_region(ledger, 100);
    trap(ledger, 1, 120, 170);
    ledger_set_activity(ledger, 1, 990, ACTIVITY_TRAP);
    ledger_set_activity(ledger, 0, 1050, ACTIVITY_BLOCKED);
    ck_assert_uint_eq(ledger_end_region(ledger, 1000), 1050 - 150);
    trap(ledger, 0, 1100, 5000);
    ck_assert_uint_eq(ledger_end_region(ledger, 6000), 1050 - 150);

    const struct histogram *pauses = &ledger_totals(ledger)->pauses;
    ck_assert_uint_eq(pauses->count, 2);
    ck_assert_uint_eq(pauses->total, (170 - 150) + (1050 - 990));
}
END_TEST

START_TEST(percentiles_are_nearest_ranks)
{
    struct histogram histogram = {0};
    for (uint64_t length = 10000; length > 0; length -= 10)
        histogram_add(&histogram, length);
    ck_assert_uint_eq(histogram_percentile(&histogram, 100), 1000);
    ck_assert_uint_eq(histogram_percentile(&histogram, 500), 5000);
    ck_assert_uint_eq(histogram_percentile(&histogram, 999), 9990);
    histogram_add(&histogram, 20000);
    ck_assert_uint_eq(histogram_percentile(&histogram, 500), 5010);
    ck_assert_uint_eq(histogram_percentile(&histogram, 999), 10000);
    ck_assert_uint_eq(histogram_percentile(&histogram, 1000), 20000);
}
END_TEST

START_TEST(windows_lie_within_one_thread)
{
    struct ledger *ledger = ledger_of_mutators(2);
    trap(ledger, 0, 2500, 2900);
    ledger_set_mutator(ledger, 0, 3000, false);
    ledger_set_mutator(ledger, 0, 3000, true);
    trap(ledger, 0, 3000, 3300);
    trap(ledger, 1, 2900, 3100);
    ledger_end_region(ledger, 20000);

    ck_assert_uint_eq(ledger_totals(ledger)->threads, 3);
    ck_assert_uint_eq(most_paused(ledger, 1000), 400);
    ck_assert_uint_eq(most_paused(ledger, 3000), 400);
    ck_assert_uint_eq(most_paused(ledger, 10000), 300);
}
END_TEST

START_TEST(a_pause_that_fills_a_window_leaves_nothing_of_it)
{
    struct ledger *ledger = ledger_of_mutators(1);
    trap(ledger, 0, 10, 11);
    trap(ledger, 0, 50, 100050);
    ledger_end_region(ledger, 200000);
    ck_assert_uint_eq(most_paused(ledger, 100000), 100000);
}
END_TEST

START_TEST(times_may_exceed_32_bits)
{
    const uint64_t wrap = UINT64_C(1) << 32;
    struct ledger *ledger = ledger_of_mutators(1);
    trap(ledger, 0, wrap - 300, wrap - 100);
    trap(ledger, 0, wrap + 100, wrap + 400);
    trap(ledger, 0, 2 * wrap + 450, 2 * wrap + 600);
    ledger_end_region(ledger, 3 * wrap);
    ck_assert_uint_eq(most_paused(ledger, 1000), 500);
    ck_assert_uint_eq(most_paused(ledger, 1000000000), 500);

    ledger_begin_region(ledger, 3 * wrap);
    trap(ledger, 0, 3 * wrap, 4 * wrap + 7);
    ledger_end_region(ledger, 5 * wrap);
    ck_assert_uint_eq(ledger_totals(ledger)->pauses.max, wrap + 7);
    ck_assert_uint_eq(most_paused(ledger, 1000000000), 1000000000);
}
END_TEST

START_TEST(open_windows_are_bounded_however_many_pauses_there_are)
{
    struct mmu mmu = {0};
    for (uint64_t start = 0; start < 2000000000; start += 2000)
        mmu_add_pause(&mmu, start, start + 100);
    for (unsigned size = 0; size < MMU_WINDOW_SIZES; size++)
        ck_assert_uint_le(mmu.queues[size].capacity, 1024);
    ck_assert_uint_eq(mmu_most_paused_cycles(&mmu, MMU_WINDOW_SIZES - 1), 1000000000 / 20);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, silent_strands_are_idle);
    tcase_add_test(tests, an_unbroken_run_is_one_pause_of_the_kind_that_took_longest);
    tcase_add_test(tests, a_collector_thread_has_no_pauses);
    tcase_add_test(tests, the_region_has_its_edges_at_the_strand_furthest_ahead);
    tcase_add_test(tests, percentiles_are_nearest_ranks);
    tcase_add_test(tests, windows_lie_within_one_thread);
    tcase_add_test(tests, a_pause_that_fills_a_window_leaves_nothing_of_it);
    tcase_add_test(tests, times_may_exceed_32_bits);
    tcase_add_test(tests, open_windows_are_bounded_however_many_pauses_there_are);
}
