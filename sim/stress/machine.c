/* Random machines. Most are far smaller than a real one, so that evictions and overflows happen all the time. */
#include <stdio.h>

#include "models/isa/object.h"
#include "sim/config/collectors/catalogue.h"
#include "sim/stress/trial.h"

/* A run that gets this far has hung. */
#define MAX_CYCLES UINT64_C(4000000000)

static void draw_cache(struct drawing *drawing, const char *name, uint64_t least_bytes, uint64_t most_bytes)
{
    uint64_t ways = skewed(drawing->dice, 1, 8);
    uint64_t sets = power_of_two(drawing->dice, least_bytes, most_bytes) / LINE_BYTES / ways;
    char key[MAX_KEY_NAME_BYTES];
    snprintf(key, sizeof key, "%s.ways", name);
    set_number(drawing, key, ways);
    snprintf(key, sizeof key, "%s.size", name);
    set_number(drawing, key, (sets ? power_of_two(drawing->dice, sets, sets) : 1) * ways * LINE_BYTES);
}

/* The few times that are drawn stand for a slow device. Times at their limits would only make the runs long. */
static void draw_dram(struct drawing *drawing)
{
    static const char *const times[] = {
        "machine.dram.precharge",
        "machine.dram.activate",
        "machine.dram.column",
        "machine.dram.write_column",
        "machine.dram.row_active",
        "machine.dram.read_to_precharge",
        "machine.dram.write_recovery",
        "machine.dram.column_gap",
        "machine.dram.column_gap_in_group",
        "machine.dram.activate_gap",
        "machine.dram.activate_gap_in_group",
        "machine.dram.four_activate_window",
        "machine.dram.write_to_read",
        "machine.dram.write_to_read_in_group",
        "machine.dram.turnaround",
        "machine.dram.refresh",
    };
    struct dice *dice = drawing->dice;
    set_number(drawing, "machine.dram.model", chance(dice, 15) ? DRAM_SIMPLE : DRAM_DETAILED);
    set_any(drawing, "machine.dram.device");
    set_any(drawing, "machine.dram.mapping");
    set_number(drawing, "machine.dram.channels", skewed(dice, 1, 8));
    set_number(drawing, "machine.dram.width", power_of_two(dice, 4, 32));
    set_number(drawing, "machine.dram.ranks", power_of_two(dice, 1, 4));
    uint64_t banks = power_of_two(dice, 1, 16);
    set_number(drawing, "machine.dram.banks", banks);
    set_number(drawing, "machine.dram.bank_groups", power_of_two(dice, 1, banks));
    uint64_t entries = skewed(dice, 1, 64);
    set_number(drawing, "machine.dram.write_queue_entries", entries);
    set_number(drawing, "machine.dram.write_batch", between(dice, 1, entries));
    for (size_t i = 0; i < sizeof times / sizeof *times; i++)
        if (chance(dice, 10))
            set_number(drawing, times[i], PICOSECONDS(between(dice, 0, 60000)));
    if (chance(dice, 30))
        set_number(drawing, "machine.dram.refresh_interval", PICOSECONDS(chance(dice, 50) ? 0 : 2000000));
}

static void draw_gc_hardware(struct drawing *drawing)
{
    set_any(drawing, "machine.address_encoding");
    set_number(drawing, "machine.gcu.count",
               chance(drawing->dice, 5) ? between(drawing->dice, 16, 64) : skewed(drawing->dice, 1, 15));
    set_number(drawing, "machine.gcu.requests_in_flight", skewed(drawing->dice, 1, 16));
    set_number(drawing, "machine.gcu.command_latency", skewed(drawing->dice, 1, 500));
    set_number(drawing, "machine.gcu.translator_latency", skewed(drawing->dice, 1, 64) - 1);
    set_any(drawing, "machine.gcu.mapping");
    set_number(drawing, "machine.gcu.mapping_block", power_of_two(drawing->dice, 4, 1024));
    set_number(drawing, "machine.gcu.table_cache_lines",
               chance(drawing->dice, 50) ? 0 : skewed(drawing->dice, 1, 1024));
}

static void draw_marking_hardware(struct drawing *drawing)
{
    set_number(drawing, "machine.gcu.queue_entries",
               chance(drawing->dice, 50) ? between(drawing->dice, 1, 2) : skewed(drawing->dice, 3, 256));
    set_number(drawing, "machine.gcu.filter_entries", chance(drawing->dice, 50) ? 0 : skewed(drawing->dice, 1, 1024));
    set_any(drawing, "machine.network.topology");
    set_number(drawing, "machine.network.latency", skewed(drawing->dice, 1, 2000));
    set_number(drawing, "machine.network.width", between(drawing->dice, 1, 8));
    set_number(drawing, "machine.network.buffer_entries", skewed(drawing->dice, 1, 16));
}

static void draw_accelerator(struct drawing *drawing)
{
    set_number(drawing, "machine.accelerator.mark_queue_entries", skewed(drawing->dice, 1, 1024));
    set_number(drawing, "machine.accelerator.trace_queue_entries", skewed(drawing->dice, 1, 128));
    set_number(drawing, "machine.accelerator.marker_requests", skewed(drawing->dice, 1, 32));
    set_number(drawing, "machine.accelerator.tracer_requests", skewed(drawing->dice, 1, 32));
    set_number(drawing, "machine.accelerator.relocation_requests", skewed(drawing->dice, 1, 32));
    set_number(drawing, "machine.accelerator.tlb_entries", skewed(drawing->dice, 1, 32));
    set_number(drawing, "machine.accelerator.command_latency", skewed(drawing->dice, 1, 255));
}

static void draw_fetching(struct drawing *drawing)
{
    set_number(drawing, "machine.l2.miss_buffers", chance(drawing->dice, 20) ? 0 : skewed(drawing->dice, 1, 64));
    set_any(drawing, "machine.l2.prefetcher");
    set_number(drawing, "machine.l2.prefetch_streams", skewed(drawing->dice, 1, 32));
    set_number(drawing, "machine.l2.prefetch_distance", skewed(drawing->dice, 1, 32));
    set_number(drawing, "machine.l2.prefetch_degree", skewed(drawing->dice, 1, 8));
    set_number(drawing, "machine.tlb.walkers", between(drawing->dice, 0, 3));
    set_number(drawing, "machine.accelerator.walkers", between(drawing->dice, 0, 3));
    /* Only small pages make walks common enough to race with anything. */
    if (chance(drawing->dice, 25)) {
        set_number(drawing, "machine.tlb.page_size", power_of_two(drawing->dice, 4 * KIB, 64 * KIB));
        set_number(drawing, "machine.tlb.data_entries", skewed(drawing->dice, 8, 64));
    }
}

void draw_machine(struct drawing *drawing)
{
    struct config config;
    drawing_resolve(drawing, &config);
    uint64_t threads = drawing->demand.mutators + config_collector_threads(&config);
    uint64_t strands_per_core = chance(drawing->dice, 40) ? 1 : skewed(drawing->dice, 2, 8);
    set_number(drawing, "machine.cores", (threads + strands_per_core - 1) / strands_per_core);
    set_number(drawing, "machine.strands_per_core", strands_per_core);
    if (chance(drawing->dice, 15))
        set_number(drawing, "machine.core.register_windows", between(drawing->dice, 3, 7));
    bool has_store_buffer = chance(drawing->dice, 90);
    set_number(drawing, "machine.core.store_buffer_entries", has_store_buffer ? skewed(drawing->dice, 1, 64) : 0);
    if (has_store_buffer)
        set_any(drawing, "machine.core.memory_model");
    set_any(drawing, "machine.core.block_init");
    set_number(drawing, "machine.lines_arrive", chance(drawing->dice, 85));

    /* Tiny caches race evictions against everything. Large ones keep stale lines from one collection to the next. */
    bool is_tiny = chance(drawing->dice, 25);
    draw_cache(drawing, "machine.l1d", is_tiny ? 256 : 4 * KIB, is_tiny ? 2 * KIB : 64 * KIB);
    draw_cache(drawing, "machine.l2", is_tiny ? 2 * KIB : 32 * KIB, is_tiny ? 16 * KIB : MIB);
    set_any(drawing, "machine.l2.replacement");
    draw_dram(drawing);

    set_number(drawing, "sim.quantum",
               chance(drawing->dice, 6) ? skewed(drawing->dice, 1, 63) : skewed(drawing->dice, 64, 8000));
    if (chance(drawing->dice, 85)) {
        set_number(drawing, "sim.jitter", true);
        set_number(drawing, "sim.seed", drawing->trial->seed);
    }
    set_number(drawing, "sim.max_cycles", MAX_CYCLES);
    set_number(drawing, "sim.check_invariants", true);

    /* What the collector does not use is left out afterwards. */
    draw_gc_hardware(drawing);
    draw_marking_hardware(drawing);
    draw_accelerator(drawing);
    set_number(drawing, "machine.tlb.shootdown_latency", skewed(drawing->dice, 1, 8191) - 1);
    draw_fetching(drawing);
}
