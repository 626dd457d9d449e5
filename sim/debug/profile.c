#include "sim/debug/profile.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "models/support/allocation.h"
#include "sim/debug/delay_line.h"

/* A delay line's value is a row's index times 2, plus 1 if asleep. Function i has row i + 1. */
enum {
    IDLE_ROW = 0
};

struct row {
    const char *name;
    uint64_t cycles, asleep_cycles;
};

struct account {
    struct delay_line line;
    struct change billed; /* up to its cycle, and what has held since */
    size_t function;
    bool is_busy;
};

struct profile {
    struct symbols *symbols;
    struct row *rows;
    size_t row_count;
    bool has_ended;
    unsigned strand_count;
    struct account accounts[];
};

struct profile *profile_create(struct symbols *symbols, unsigned strand_count)
{
    struct profile *profile = must_allocate(1, sizeof *profile + strand_count * sizeof profile->accounts[0]);
    profile->symbols = symbols;
    profile->strand_count = strand_count;
    profile->rows = must_allocate(1, sizeof *profile->rows);
    profile->rows[profile->row_count++].name = "(idle)";
    return profile;
}

void profile_destroy(struct profile *profile)
{
    if (!profile)
        return;
    for (unsigned i = 0; i < profile->strand_count; i++)
        free(profile->accounts[i].line.changes);
    free(profile->rows);
    free(profile);
}

static void bill(struct profile *profile, struct account *account, uint64_t cycle)
{
    if (cycle <= account->billed.cycle)
        return;
    struct row *row = &profile->rows[account->billed.value / 2];
    row->cycles += cycle - account->billed.cycle;
    if (account->billed.value % 2)
        row->asleep_cycles += cycle - account->billed.cycle;
    account->billed.cycle = cycle;
}

static void bill_changes(struct profile *profile, struct account *account, uint64_t until_cycle)
{
    while (delay_line_next_cycle(&account->line) < until_cycle) {
        struct change change = delay_line_take(&account->line);
        bill(profile, account, change.cycle);
        account->billed.value = change.value;
    }
}

static void note(struct profile *profile, const struct strand *strand)
{
    struct account *account = &profile->accounts[strand->number];
    uint64_t value = account->is_busy ? 2 * (account->function + 1) + (strand->status != STRAND_RUNNING) : IDLE_ROW;
    if (!profile->has_ended)
        delay_line_put(&account->line, strand->cycle, value);
}

static void enter_function(struct profile *profile, const struct strand *strand)
{
    profile->accounts[strand->number].function = symbols_find(profile->symbols, strand->pc);
    for (; profile->row_count <= profile->symbols->count; profile->row_count++) {
        profile->rows = required(reallocarray(profile->rows, profile->row_count + 1, sizeof *profile->rows));
        profile->rows[profile->row_count] =
            (struct row){.name = profile->symbols->functions[profile->row_count - 1].name};
    }
}

void profile_run(struct profile *profile, const struct strand *strand)
{
    enter_function(profile, strand);
    note(profile, strand);
}

void profile_end_turn(struct profile *profile, const struct strand *strand)
{
    note(profile, strand);
    if (!profile->has_ended)
        bill_changes(profile, &profile->accounts[strand->number], strand->context->scheduler->now);
}

void profile_set_idle(struct profile *profile, const struct strand *strand, bool is_idle)
{
    profile->accounts[strand->number].is_busy = !is_idle;
    profile_run(profile, strand);
}

static void bill_all(struct profile *profile, uint64_t cycle)
{
    for (struct account *account = profile->accounts; account < profile->accounts + profile->strand_count; account++) {
        bill_changes(profile, account, cycle);
        bill(profile, account, cycle);
    }
}

void profile_begin_region(struct profile *profile, uint64_t cycle)
{
    bill_all(profile, cycle);
    for (struct row *row = profile->rows; row < profile->rows + profile->row_count; row++)
        row->cycles = row->asleep_cycles = 0;
}

void profile_end_region(struct profile *profile, uint64_t cycle)
{
    bill_all(profile, cycle);
    profile->has_ended = true;
}

static int compare_rows(const void *left, const void *right)
{
    const struct row *a = left, *b = right;
    return a->cycles == b->cycles ? strcmp(a->name, b->name) : a->cycles < b->cycles ? 1 : -1;
}

static void write_row(FILE *out, const struct row *row, uint64_t busy_cycles)
{
    fprintf(out, "%14" PRIu64 " %14" PRIu64, row->cycles, row->asleep_cycles);
    if (busy_cycles)
        fprintf(out, " %7.2f  %s\n", 100.0 * (double)row->cycles / (double)busy_cycles, row->name);
    else
        fprintf(out, " %7s  %s\n", "-", row->name);
}

void profile_write(struct profile *profile, FILE *out)
{
    struct row *functions = profile->rows + 1, *end = profile->rows + profile->row_count;
    qsort(functions, (size_t)(end - functions), sizeof *functions, compare_rows);
    struct row total = {.name = "(total)"};
    for (const struct row *row = profile->rows; row < end; row++) {
        total.cycles += row->cycles;
        total.asleep_cycles += row->asleep_cycles;
    }
    fprintf(out, "# mxsim profile, version 1\n#%13s %14s %7s  function\n", "cycles", "asleep", "percent");
    for (const struct row *row = functions; row < end && row->cycles; row++)
        write_row(out, row, total.cycles - profile->rows[IDLE_ROW].cycles);
    write_row(out, &profile->rows[IDLE_ROW], 0);
    write_row(out, &total, 0);
}
