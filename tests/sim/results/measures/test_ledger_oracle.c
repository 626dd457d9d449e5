/*
 * Seeded random schedules, given to the ledger and also painted cycle by cycle on a tape for each strand, from which
 * every total is counted by brute force. The seed is the loop index that Check prints with a failure.
 */
#include <stdlib.h>

#include "sim/results/measures/ledger.h"
#include "tests/support/test.h"

enum {
    SEEDS = 120,
    STRANDS = 3,
    TAPE_CYCLES = 150000,
    MAX_QUANTUM = 500,
};

struct tape {
    struct cell {
        enum activity activity;
        unsigned thread; /* 0 while the strand runs no mutator */
    } cells[TAPE_CYCLES], current;
    uint64_t painted, next_report;
    unsigned threads;
};

struct pause {
    uint64_t length;
    unsigned kind;
};

static struct tape tapes[STRANDS];
static unsigned short random_state[3];

static struct {
    uint64_t start, end;
    uint64_t activity_cycles[ACTIVITY_COUNT];
    uint64_t threads, thread_cycles, longest_thread_cycles;
    uint64_t most_paused_cycles[MMU_WINDOW_SIZES];
    struct pause pauses[STRANDS * TAPE_CYCLES];
    size_t pause_count;
} expected;

static uint64_t below(uint64_t limit)
{
    return (uint64_t)nrand48(random_state) % limit;
}

static void paint(struct tape *tape, uint64_t until)
{
    while (tape->painted < until)
        tape->cells[tape->painted++] = tape->current;
}

struct style {
    uint64_t least_gap, gap_range, reports_per_long_gap, reports_per_thread;
};

static void report(struct ledger *ledger, unsigned strand, const struct style *style)
{
    struct tape *tape = &tapes[strand];
    paint(tape, tape->next_report);
    if (below(tape->current.thread ? style->reports_per_thread : 3) == 0) {
        bool is_mutator = below(2);
        ledger_set_mutator(ledger, strand, tape->next_report, is_mutator);
        if (is_mutator != (tape->current.thread != 0))
            tape->current.thread = is_mutator ? ++tape->threads : 0;
    } else {
        tape->current.activity = (enum activity)below(ACTIVITY_COUNT);
        ledger_set_activity(ledger, strand, tape->next_report, tape->current.activity);
    }
    tape->next_report += style->least_gap + below(below(style->reports_per_long_gap) ? style->gap_range : 9000);
}

static uint64_t furthest_ahead(uint64_t cycle)
{
    for (unsigned strand = 0; strand < STRANDS; strand++)
        if (tapes[strand].painted > cycle)
            cycle = tapes[strand].painted;
    return cycle;
}

/* Strands take turns to run a quantum. The region's edges come in mid-round, with some ahead and some behind. */
static uint64_t play(struct ledger *ledger, const struct style *style)
{
    uint64_t quantum = 1 + below(MAX_QUANTUM);
    uint64_t turns = STRANDS * (TAPE_CYCLES / quantum - 1);
    uint64_t begin_turn = below(4) ? below(turns / 5) : UINT64_MAX;
    uint64_t end_turn = turns - 1 - below(turns / 10);
    uint64_t length = 0;
    for (uint64_t turn = 0; turn < turns; turn++) {
        unsigned strand = turn % STRANDS;
        uint64_t round_start = turn / STRANDS * quantum;
        if (turn == begin_turn) {
            uint64_t cycle = round_start + below(quantum);
            ledger_begin_region(ledger, cycle);
            expected.start = furthest_ahead(cycle);
        }
        if (turn == end_turn) {
            uint64_t cycle = round_start + below(quantum);
            length = ledger_end_region(ledger, cycle);
            expected.end = furthest_ahead(cycle);
            for (unsigned i = 0; i < STRANDS; i++)
                paint(&tapes[i], expected.end);
        }
        while (tapes[strand].next_report < round_start + quantum)
            report(ledger, strand, style);
    }
    return length;
}

static void count_pauses(const struct cell *life, uint64_t cycles)
{
    for (uint64_t cycle = 0; cycle < cycles; cycle++) {
        if (!activity_is_pause(life[cycle].activity))
            continue;
        struct pause *pause = &expected.pauses[expected.pause_count++];
        uint64_t parts[ACTIVITY_COUNT] = {0};
        for (; cycle < cycles && activity_is_pause(life[cycle].activity); cycle++, pause->length++)
            parts[life[cycle].activity]++;
        for (unsigned kind = 0; kind < ACTIVITY_COUNT; kind++)
            if (parts[kind] > parts[pause->kind])
                pause->kind = kind;
    }
}

static void count_thread(const struct cell *life, uint64_t cycles)
{
    expected.threads++;
    for (uint64_t cycle = 0; cycle < cycles; cycle++)
        expected.thread_cycles += life[cycle].activity != ACTIVITY_IDLE;
    if (cycles > expected.longest_thread_cycles)
        expected.longest_thread_cycles = cycles;
    count_pauses(life, cycles);

    static uint64_t paused_before[TAPE_CYCLES + 1];
    for (uint64_t cycle = 0; cycle < cycles; cycle++)
        paused_before[cycle + 1] = paused_before[cycle] + activity_is_pause(life[cycle].activity);
    for (unsigned size = 0; size < MMU_WINDOW_SIZES; size++) {
        for (uint64_t end = mmu_window_cycles[size]; end <= cycles; end++) {
            uint64_t paused = paused_before[end] - paused_before[end - mmu_window_cycles[size]];
            if (paused > expected.most_paused_cycles[size])
                expected.most_paused_cycles[size] = paused;
        }
    }
}

static void count_tape(const struct cell *cells)
{
    uint64_t born = expected.start;
    for (uint64_t cycle = expected.start; cycle < expected.end; cycle++) {
        expected.activity_cycles[cells[cycle].activity]++;
        if (cycle + 1 < expected.end && cells[cycle + 1].thread == cells[cycle].thread)
            continue;
        if (cells[cycle].thread)
            count_thread(&cells[born], cycle + 1 - born);
        born = cycle + 1;
    }
}

static int compare_pauses(const void *left, const void *right)
{
    return (int)((const struct pause *)left)->length - (int)((const struct pause *)right)->length;
}

/* The pauses are sorted. ACTIVITY_COUNT stands for every kind. */
static void check_pauses(const struct histogram *histogram, unsigned kind)
{
    static uint64_t lengths[STRANDS * TAPE_CYCLES];
    uint64_t count = 0;
    uint64_t total = 0;
    for (size_t i = 0; i < expected.pause_count; i++) {
        if (kind == ACTIVITY_COUNT || kind == expected.pauses[i].kind) {
            lengths[count++] = expected.pauses[i].length;
            total += expected.pauses[i].length;
        }
    }
    ck_assert_uint_eq(histogram->count, count);
    ck_assert_uint_eq(histogram->total, total);
    ck_assert_uint_eq(histogram->max, count ? lengths[count - 1] : 0);
    static const unsigned shares[] = {1, 500, 900, 950, 990, 999};
    for (size_t i = 0; count && i < sizeof shares / sizeof shares[0]; i++) {
        uint64_t rank = 1;
        while (rank * 1000 < count * shares[i])
            rank++;
        ck_assert_uint_eq(histogram_percentile(histogram, shares[i]), lengths[rank - 1]);
    }
}

static void check_windows(const struct ledger_totals *totals, const struct style *style)
{
    for (unsigned size = 0; size < MMU_WINDOW_SIZES; size++) {
        uint64_t spacing = mmu_window_cycles[size] / MMU_RESOLUTION;
        uint64_t allowed_error = spacing <= 2 * style->least_gap ? 0 : spacing - 1;
        ck_assert_uint_le(totals->most_paused_cycles[size], expected.most_paused_cycles[size]);
        ck_assert_uint_ge(totals->most_paused_cycles[size] + allowed_error, expected.most_paused_cycles[size]);
    }
}

START_TEST(the_ledger_agrees_with_a_count_of_every_cycle)
{
    random_state[1] = (unsigned short)_i;
    struct style style = {.least_gap = _i % 2 ? 50 : 0};
    style.gap_range = UINT64_C(2) << below(9);
    style.reports_per_long_gap = UINT64_C(4) << below(14);
    style.reports_per_thread = UINT64_C(4) << below(18);

    struct ledger *ledger = ledger_create(STRANDS);
    uint64_t length = play(ledger, &style);
    for (unsigned strand = 0; strand < STRANDS; strand++)
        count_tape(tapes[strand].cells);
    qsort(expected.pauses, expected.pause_count, sizeof expected.pauses[0], compare_pauses);

    const struct ledger_totals *totals = ledger_totals(ledger);
    ck_assert_uint_eq(length, expected.end - expected.start);
    ck_assert_uint_eq(totals->threads, expected.threads);
    ck_assert_uint_eq(totals->thread_cycles, expected.thread_cycles);
    ck_assert_uint_eq(totals->longest_thread_cycles, expected.longest_thread_cycles);
    check_pauses(&totals->pauses, ACTIVITY_COUNT);
    for (unsigned activity = 0; activity < ACTIVITY_COUNT; activity++) {
        ck_assert_uint_eq(totals->activity_cycles[activity], expected.activity_cycles[activity]);
        check_pauses(&totals->pauses_by_kind[activity], activity);
    }
    check_windows(totals, &style);
    ledger_destroy(ledger);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_ledger_agrees_with_a_count_of_every_cycle, 0, SEEDS);
}
