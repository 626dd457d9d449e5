/*
 * The rules between DRAM's commands. A few cores each make one access, a cycle apart. A figure is the time from the
 * start of the first to the end of the last, less that of a lone row hit. Needs two ranks, no refresh and no batching
 * of writes.
 */
#include "workloads/microbenchmarks/dram_access.h"

SETTING(groups, "machine.dram.bank_groups");

enum {
    MAX_ACCESSES = 5,
    SETTLING_CYCLES = 5000,
};

/* Row 0 of every bank is open. Only the first access may be a write. */
static struct experiment {
    bool first_writes;
    uint64_t count;
    struct {
        uint64_t bank, row;
    } places[MAX_ACCESSES];
} experiment;

static uint64_t first_cycle;
static struct timed_access accesses[MAX_ACCESSES];

static void make_access(uint64_t index)
{
    uint64_t address = opaque(dram_address(experiment.places[index].bank, experiment.places[index].row, index));
    struct timed_access (*access)(uint64_t) =
        experiment.first_writes && index == 0 ? time_uncached_store : time_uncached_load;
    __asm__ volatile("" : "+r"(access));
    sleep_until(first_cycle + index);
    accesses[index] = access(address);
}

static uint64_t time_experiment(uint64_t unused)
{
    (void)unused;
    for (uint64_t i = 0; i < experiment.count; i++)
        uncached_load(dram_address(experiment.places[i].bank, 0, 0));
    first_cycle = current_cycle() + SETTLING_CYCLES;
    run_on_strands(make_access, experiment.count, 1, 1);
    return accesses[experiment.count - 1].end_cycle - accesses[0].start_cycle;
}

static uint64_t time_pair(bool first_writes, uint64_t first_row, uint64_t bank, uint64_t row)
{
    experiment.first_writes = first_writes;
    experiment.count = 2;
    experiment.places[0].row = first_row;
    experiment.places[1].bank = bank;
    experiment.places[1].row = row;
    return median(time_experiment, 0);
}

void measure(void)
{
    experiment.count = 1;
    uint64_t hit_cycles = median(time_experiment, 0);
    report("other_group", time_pair(false, 0, 1, 0) - hit_cycles, 1);
    report("same_group", time_pair(false, 0, groups.value, 0) - hit_cycles, 1);
    report("other_rank", time_pair(false, 0, banks.value, 0) - hit_cycles, 1);
    report("after_read", time_pair(false, 0, 0, 1) - hit_cycles, 1);
    report("written_other_group", time_pair(true, 0, 1, 0) - hit_cycles, 1);
    report("written_same_group", time_pair(true, 0, groups.value, 0) - hit_cycles, 1);
    report("after_write", time_pair(true, 0, 0, 1) - hit_cycles, 1);
    report("opened_other_group", time_pair(false, 1, 1, 1) - hit_cycles, 1);
    report("opened_same_group", time_pair(false, 1, groups.value, 1) - hit_cycles, 1);
    report("opened_same_bank", time_pair(false, 1, 0, 2) - hit_cycles, 1);

    experiment.count = MAX_ACCESSES;
    for (uint64_t i = 0; i < MAX_ACCESSES; i++) {
        experiment.places[i].bank = i;
        experiment.places[i].row = 1;
    }
    report("fifth", median(time_experiment, 0) - hit_cycles, 1);
}
