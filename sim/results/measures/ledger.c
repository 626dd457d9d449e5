#include "sim/results/measures/ledger.h"

#include <stdlib.h>
#include <string.h>

#include "models/context.h"

struct strand_account {
    uint64_t cycle; /* all before this is in the books */
    enum activity activity;
    bool is_mutator;
    uint64_t thread_start;
    uint64_t untaken_cycles[ACTIVITY_COUNT];

    /* The pause that reaches up to `cycle`, if there is one. */
    uint64_t pause_cycles;
    uint64_t pause_parts[ACTIVITY_COUNT];

    struct mmu mmu;
};

struct ledger {
    bool is_closed;
    uint64_t start, end;
    struct ledger_totals totals;
    struct ledger_listener listener;
    struct strand_account strands[];
};

const char *const activity_names[ACTIVITY_COUNT] = {
#define X(identifier, name, is_pause, meaning) name,
    ACTIVITIES(X)
#undef X
};

bool activity_is_pause(enum activity activity)
{
    static const bool is_pause_by_activity[] = {
#define X(identifier, name, is_pause, meaning) is_pause,
        ACTIVITIES(X)
#undef X
    };
    return is_pause_by_activity[activity];
}

struct ledger *ledger_create(unsigned strand_count)
{
    _Static_assert(ACTIVITY_IDLE == 0, "a zeroed strand is idle");
    struct ledger *ledger = required(calloc(1, sizeof *ledger + strand_count * sizeof ledger->strands[0]));
    ledger->totals.strand_count = strand_count;
    return ledger;
}

static void forget(struct ledger *ledger)
{
    struct ledger_totals *totals = &ledger->totals;
    unsigned strand_count = totals->strand_count;
    histogram_clear(&totals->pauses);
    for (unsigned kind = 0; kind < ACTIVITY_COUNT; kind++)
        histogram_clear(&totals->pauses_by_kind[kind]);
    memset(totals, 0, sizeof *totals);
    totals->strand_count = strand_count;

    for (unsigned strand = 0; strand < strand_count; strand++) {
        struct strand_account *account = &ledger->strands[strand];
        mmu_clear(&account->mmu);
        account->pause_cycles = 0;
        memset(account->pause_parts, 0, sizeof account->pause_parts);
        memset(account->untaken_cycles, 0, sizeof account->untaken_cycles);
    }
}

void ledger_destroy(struct ledger *ledger)
{
    if (ledger)
        forget(ledger);
    free(ledger);
}

void ledger_listen(struct ledger *ledger, struct ledger_listener listener)
{
    ledger->listener = listener;
}

static void end_pause(struct ledger *ledger, struct strand_account *account)
{
    struct ledger_totals *totals = &ledger->totals;
    if (!account->pause_cycles)
        return;
    unsigned kind = 0;
    for (unsigned activity = 1; activity < ACTIVITY_COUNT; activity++)
        if (account->pause_parts[activity] > account->pause_parts[kind])
            kind = activity;
    histogram_add(&totals->pauses, account->pause_cycles);
    histogram_add(&totals->pauses_by_kind[kind], account->pause_cycles);
    mmu_add_pause(&account->mmu, account->cycle - account->pause_cycles, account->cycle);
    if (ledger->listener.paused)
        ledger->listener.paused(ledger->listener.context, (unsigned)(account - ledger->strands), (enum activity)kind,
                                account->cycle - account->pause_cycles, account->cycle);
    account->pause_cycles = 0;
    memset(account->pause_parts, 0, sizeof account->pause_parts);
}

static void end_thread(struct ledger *ledger, struct strand_account *account)
{
    struct ledger_totals *totals = &ledger->totals;
    end_pause(ledger, account);
    uint64_t life_cycles = account->cycle - account->thread_start;
    totals->threads += life_cycles > 0;
    totals->longest_thread_cycles = later(totals->longest_thread_cycles, life_cycles);
    for (unsigned size = 0; size < MMU_WINDOW_SIZES && mmu_window_cycles[size] <= life_cycles; size++)
        totals->most_paused_cycles[size] =
            later(totals->most_paused_cycles[size], mmu_most_paused_cycles(&account->mmu, size));
    mmu_clear(&account->mmu);
}

/* Bills the strand's current activity up to `cycle`. */
static void advance(struct ledger *ledger, struct strand_account *account, uint64_t cycle)
{
    if (cycle <= account->cycle)
        return;
    if (!ledger->is_closed) {
        uint64_t cycles = cycle - account->cycle;
        ledger->totals.activity_cycles[account->activity] += cycles;
        account->untaken_cycles[account->activity] += cycles;
        if (account->is_mutator && account->activity != ACTIVITY_IDLE)
            ledger->totals.thread_cycles += cycles;
        if (ledger->listener.billed)
            ledger->listener.billed(ledger->listener.context, (unsigned)(account - ledger->strands), account->activity,
                                    account->cycle, cycle);
        if (account->is_mutator && activity_is_pause(account->activity)) {
            account->pause_cycles += cycles;
            account->pause_parts[account->activity] += cycles;
        } else {
            end_pause(ledger, account);
        }
    }
    account->cycle = cycle;
}

void ledger_set_activity(struct ledger *ledger, unsigned strand, uint64_t cycle, enum activity activity)
{
    struct strand_account *account = &ledger->strands[strand];
    advance(ledger, account, cycle);
    account->activity = activity;
}

void ledger_set_mutator(struct ledger *ledger, unsigned strand, uint64_t cycle, bool is_mutator)
{
    struct strand_account *account = &ledger->strands[strand];
    advance(ledger, account, cycle);
    if (is_mutator == account->is_mutator)
        return;
    account->is_mutator = is_mutator;
    if (is_mutator)
        account->thread_start = account->cycle;
    else if (!ledger->is_closed)
        end_thread(ledger, account);
}

bool ledger_is_mutator(const struct ledger *ledger, unsigned strand)
{
    return ledger->strands[strand].is_mutator;
}

void ledger_take_strand_cycles(struct ledger *ledger, unsigned strand, uint64_t cycle, uint64_t totals[ACTIVITY_COUNT])
{
    struct strand_account *account = &ledger->strands[strand];
    advance(ledger, account, cycle);
    for (unsigned activity = 0; activity < ACTIVITY_COUNT; activity++)
        totals[activity] += account->untaken_cycles[activity];
    memset(account->untaken_cycles, 0, sizeof account->untaken_cycles);
}

/* An edge of the region can be no earlier: what a strand did before its last report is no longer known. */
static uint64_t latest_cycle(const struct ledger *ledger, uint64_t cycle)
{
    for (unsigned strand = 0; strand < ledger->totals.strand_count; strand++)
        cycle = later(cycle, ledger->strands[strand].cycle);
    return cycle;
}

void ledger_begin_region(struct ledger *ledger, uint64_t cycle)
{
    ledger->start = latest_cycle(ledger, cycle);
    ledger_end_region(ledger, ledger->start); /* so that the listener hears of all that came before */
    forget(ledger);
    ledger->is_closed = false;
    for (unsigned strand = 0; strand < ledger->totals.strand_count; strand++) {
        ledger->strands[strand].cycle = ledger->start;
        ledger->strands[strand].thread_start = ledger->start;
    }
}

uint64_t ledger_region_start(const struct ledger *ledger)
{
    return ledger->start;
}

uint64_t ledger_end_region(struct ledger *ledger, uint64_t cycle)
{
    if (!ledger->is_closed) {
        ledger->end = latest_cycle(ledger, cycle);
        for (unsigned strand = 0; strand < ledger->totals.strand_count; strand++) {
            struct strand_account *account = &ledger->strands[strand];
            advance(ledger, account, ledger->end);
            if (account->is_mutator)
                end_thread(ledger, account);
        }
        ledger->is_closed = true;
    }
    return ledger->end - ledger->start;
}

const struct ledger_totals *ledger_totals(const struct ledger *ledger)
{
    return &ledger->totals;
}
