/*
 * Runs one channel of the DRAM model under the closed loop that docs/validation.md describes, with a cycle for each of
 * the device's clocks. Prints the share of peak bandwidth, the mean latency of a read in clocks, and the row hit rate.
 */
#include <stdlib.h>
#include <string.h>

#include "models/isa/object.h"
#include "models/memory/dram.h"
#include "sim/config/keys/lookup.h"
#include "sim/config/load.h"

#define USAGE "usage: dram_driver PATTERN OUTSTANDING BURST_CLOCKS VARIANT CONFIG|- [KEY=VALUE...]"

enum {
    FIRST_MEASURED = 3072,
    MEASURED = 49152,
    MAX_OUTSTANDING = 4096,
    STREAM_LINES = (1 << 21) + 144,
    /* DRAMsim3's controller, unless the config has its own. It starts a batch when more than 8 writes wait. */
    REFERENCE_QUEUE_ENTRIES = 32,
    REFERENCE_BATCH = 9,
};

static const struct pattern {
    const char *name;
    uint64_t streams;      /* 0 for random lines */
    uint64_t write_period; /* the last request of each period is a write; 0 for none */
} patterns[] = {
    {"sequential", 1, 0}, {"random", 0, 0}, {"copy", 2, 2}, {"streams8", 8, 0}, {"random-2r1w", 0, 3},
};

static _Noreturn void refuse(const char *what, const char *word)
{
    fprintf(stderr, "dram_driver: %s '%s'\n", what, word);
    exit(2);
}

static uint64_t count_of(const char *word)
{
    char *end = NULL;
    uint64_t count = strtoull(word, &end, 10);
    if (*end || count < 1 || count > MAX_OUTSTANDING)
        refuse("expected a count from 1 to 4096, and not", word);
    return count;
}

static const struct pattern *pattern_named(const char *name)
{
    for (size_t i = 0; i < sizeof patterns / sizeof *patterns; i++)
        if (strcmp(patterns[i].name, name) == 0)
            return &patterns[i];
    refuse("unknown pattern", name);
}

/* Whatever its units and its core clock, a config gives the length of the device's clock by that of a burst. */
static void count_in_clocks(struct config *config, uint64_t burst_clocks)
{
    uint64_t hz = config->machine.clock_hz;
    uint64_t burst_ticks = duration_ticks(config->machine.dram.burst, hz);
    FOR_EACH_KEY (key, &config_keys) {
        if (key->type != KEY_DURATION)
            continue;
        uint64_t clocks = (duration_ticks(key_get(key, config), hz) * burst_clocks + burst_ticks / 2) / burst_ticks;
        key_set(key, config, clocks * CYCLE_TICKS);
    }
}

static void take_reference_controller(struct machine_parameters *machine, const struct draft *draft)
{
    machine->dram.channels = 1;
    machine->dram.controller_latency = CYCLE_TICKS;
    machine->gcu.translator_latency_cycles = 0;
    if (!draft_place(draft, find_key("machine.dram.write_queue_entries")))
        machine->dram.write_queue_entries = REFERENCE_QUEUE_ENTRIES;
    if (!draft_place(draft, find_key("machine.dram.write_batch")))
        machine->dram.write_batch = REFERENCE_BATCH;
}

static void apply_variant(struct dram_parameters *p, const char *variant)
{
    bool is_bare = strcmp(variant, "bare") == 0;
    bool is_known = is_bare || strcmp(variant, "full") == 0;
    if (is_bare || strcmp(variant, "no-refresh") == 0) {
        p->refresh_interval = 0;
        is_known = true;
    }
    if (is_bare || strcmp(variant, "no-groups") == 0) {
        p->column_gap_in_group = p->activate_gap_in_group = p->write_to_read_in_group = 0;
        is_known = true;
    }
    if (is_bare || strcmp(variant, "no-faw") == 0) {
        p->four_activate_window = 0;
        is_known = true;
    }
    if (is_bare || strcmp(variant, "no-recovery") == 0) {
        p->row_active = p->activate + p->burst;
        p->read_to_precharge = p->burst;
        p->write_recovery = 0;
        is_known = true;
    }
    if (strcmp(variant, "two-ranks") == 0)
        p->ranks = 2;
    else if (!is_known)
        refuse("unknown variant", variant);
}

static uint64_t line_of(const struct pattern *pattern, uint64_t request, uint64_t *random_state)
{
    if (pattern->streams)
        return request % pattern->streams * STREAM_LINES + request / pattern->streams;
    *random_state = *random_state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return *random_state >> 40;
}

static void run(struct context *context, const struct pattern *pattern, uint64_t outstanding, uint64_t burst_clocks)
{
    static uint64_t free_cycles[MAX_OUTSTANDING];
    struct dram dram;
    dram_init(&dram, context);
    uint64_t random_state = 1;
    uint64_t cycle = 0;
    uint64_t start_cycle = 0;
    uint64_t latency_cycles = 0;
    for (uint64_t request = 0;; request++, cycle++) {
        uint64_t *place = earliest_of(free_cycles, outstanding);
        context->scheduler->now = cycle = later(cycle, *place);
        if (request == FIRST_MEASURED + MEASURED)
            break;
        if (request == FIRST_MEASURED) {
            start_cycle = cycle;
            latency_cycles = 0;
            context->counters = (struct counters){0};
        }
        uint64_t address = line_of(pattern, request, &random_state) * LINE_BYTES;
        if (pattern->write_period && (request + 1) % pattern->write_period == 0) {
            cycle = dram_posted(&dram, cycle, dram_write(&dram, address, LINE_BYTES, cycle));
        } else {
            uint64_t done = dram_read(&dram, address, LINE_BYTES, cycle);
            latency_cycles += done - cycle;
            *place = done + 1;
        }
    }
    printf("%f %f %f\n", (double)(burst_clocks * MEASURED) / (double)(cycle - start_cycle),
           (double)latency_cycles / (double)context->counters.dram_reads,
           (double)context->counters.dram_row_hits / MEASURED);
    dram_release(&dram);
}

int main(int count, char **words)
{
    enum {
        PATTERN = 1,
        OUTSTANDING,
        BURST_CLOCKS,
        VARIANT,
        CONFIG,
        SETTINGS
    };
    if (count < SETTINGS) {
        fputs(USAGE "\n", stderr);
        return 2;
    }
    struct config_request request = {
        .path = strcmp(words[CONFIG], "-") == 0 ? NULL : words[CONFIG],
        .settings = (const char *const *)words + SETTINGS,
        .setting_count = (size_t)(count - SETTINGS),
        .is_for_any_run = true,
    };
    static struct draft draft;
    struct config config;
    if (!config_load_draft(&request, &draft, &config, stderr))
        return 2;
    count_in_clocks(&config, count_of(words[BURST_CLOCKS]));
    take_reference_controller(&config.machine, &draft);
    apply_variant(&config.machine.dram, words[VARIANT]);

    struct scheduler scheduler = {0};
    struct context context = {.parameters = config.machine, .scheduler = &scheduler};
    run(&context, pattern_named(words[PATTERN]), count_of(words[OUTSTANDING]), count_of(words[BURST_CLOCKS]));
    return 0;
}
